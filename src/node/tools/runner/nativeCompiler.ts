import type { Compiler } from './compiler';

interface NativeDiagnostic {
  readonly fileName?: string;
}

type Stage = 'ConfigFileParsing' | 'Program' | 'Global' | 'Syntactic' | 'Semantic' | 'Declaration';
type Program = Record<`get${Stage}Diagnostics`, () => readonly NativeDiagnostic[]>;

interface Api {
  parseConfigFile(file: string): {
    readonly fileNames: readonly string[];
    readonly options: { readonly declaration?: boolean; readonly composite?: boolean };
    readonly projectReferences?: readonly { readonly path: string }[];
  };
  createSnapshot(changes: { openProjects: string[] }): {
    getProjects(): readonly { readonly program: Program }[];
    dispose(): void;
  };
  close(): void;
}

/** The part of `typescript/sync` that is used here. */
export interface NativeTypeScript {
  readonly API: new (options: { cwd: string }) => Api;
  formatDiagnostics(diagnostics: readonly NativeDiagnostic[], host: Api): string;
}

/** TypeScript 7.1 and later. It opens a project as an editor does, with the sources of its references. */
export function nativeCompiler(ts: NativeTypeScript): Compiler {
  const api = new ts.API({ cwd: process.cwd() });
  return {
    read(config) {
      const { fileNames, projectReferences = [] } = api.parseConfigFile(config);
      return { files: fileNames, references: projectReferences.map(({ path }) => path) };
    },
    check(config, isOwn) {
      const { declaration, composite } = api.parseConfigFile(config).options;
      const snapshot = api.createSnapshot({ openProjects: [config] });
      const diagnostics = snapshot
        .getProjects()
        .flatMap(({ program }) => [
          ...program.getConfigFileParsingDiagnostics(),
          ...program.getProgramDiagnostics(),
          ...program.getGlobalDiagnostics(),
          ...[
            ...program.getSyntacticDiagnostics(),
            ...program.getSemanticDiagnostics(),
            ...(declaration === true || composite === true ? program.getDeclarationDiagnostics() : []),
          ].filter(({ fileName }) => fileName === undefined || isOwn(fileName)),
        ]);
      snapshot.dispose();
      return diagnostics.map((diagnostic) => ts.formatDiagnostics([diagnostic], api));
    },
    close: () => api.close(),
  };
}
