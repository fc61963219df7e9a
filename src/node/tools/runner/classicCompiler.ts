import type * as TypeScript from 'typescript';
import { memoize } from '../../../core/collections';
import type { Compiler } from './compiler';

/** TypeScript 3.7 to 6. */
export function classicCompiler(ts: typeof TypeScript): Compiler {
  const parse = memoize((config: string) => {
    const parsed = ts.getParsedCommandLineOfConfigFile(config, undefined, {
      ...ts.sys,
      onUnRecoverableConfigFileDiagnostic: () => undefined,
    });
    if (!parsed) throw new Error(`Cannot read ${config}.`);
    return parsed;
  });

  // As in `tsc --build`, projects share the declaration files that they have parsed.
  const declarationFiles = new Map<string, TypeScript.SourceFile | undefined>();
  function hostFor(options: TypeScript.CompilerOptions): TypeScript.CompilerHost {
    const host = ts.createCompilerHost(options);
    const read = host.getSourceFile.bind(host);
    host.getSourceFile = (name, version, ...rest) => {
      if (!name.endsWith('.d.ts')) return read(name, version, ...rest);
      const key = `${name} ${JSON.stringify(version)}`;
      if (!declarationFiles.has(key)) declarationFiles.set(key, read(name, version, ...rest));
      return declarationFiles.get(key);
    };
    // What the language service sets, so that nothing has to be built first.
    return Object.assign(host, { useSourceOfProjectReferenceRedirect: () => true });
  }

  return {
    read(config) {
      const { fileNames, projectReferences = [] } = parse(config);
      return { files: fileNames, references: projectReferences.map(({ path }) => path) };
    },
    check(config, isOwn) {
      const parsed = parse(config);
      const options = Object.assign(parsed.options, {
        noEmit: true,
        emitDeclarationOnly: false,
        disableSourceOfProjectReferenceRedirect: false,
      });
      const host = hostFor(options);
      const program = ts.createProgram({
        host,
        options,
        rootNames: parsed.fileNames,
        projectReferences: parsed.projectReferences,
        configFileParsingDiagnostics: ts.getConfigFileParsingDiagnostics(parsed),
      });
      const inFile = (file: TypeScript.SourceFile): readonly TypeScript.Diagnostic[] => {
        const syntactic = program.getSyntacticDiagnostics(file);
        if (syntactic.length > 0) return syntactic;
        const semantic = program.getSemanticDiagnostics(file);
        const hasDeclarations = options.declaration === true || options.composite === true;
        return semantic.length > 0 || !hasDeclarations ? semantic : program.getDeclarationDiagnostics(file);
      };
      const own = program.getSourceFiles().filter(({ fileName }) => isOwn(fileName));
      return [
        ...program.getConfigFileParsingDiagnostics(),
        ...program.getOptionsDiagnostics(),
        ...(own.length > 0 ? program.getGlobalDiagnostics() : []),
        ...own.flatMap(inFile),
      ].map((diagnostic) => ts.formatDiagnostic(diagnostic, host));
    },
    close: () => undefined,
  };
}
