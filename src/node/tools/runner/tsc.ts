import { createHash } from 'node:crypto';
import { existsSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type * as TypeScript from 'typescript';
import { groupBy, memoize } from '../../../core/collections';
import { FILES_READ } from '../../../core/sources/tools/catalogShorthands';
import { loadPackage } from './installedTools';

/**
 * Checks the folder's tsconfig.json and every project that it refers to, built or not. `tsc --build` has to write
 * for that. `--except` names a project that another check has; its files are not reported. `--cache` names a folder
 * for what makes the next run quicker.
 */
export async function runTsc(args: string[]): Promise<number> {
  const options = { except: { type: 'string', multiple: true }, cache: { type: 'string' } } as const;
  const { values } = parseArgs({ args, options });
  if (!existsSync(configAt('.'))) throw new Error(`There is no tsconfig.json in ${resolve()}.`);
  const compiler = await installedCompiler(values.cache);
  try {
    const others = new Set((values.except ?? []).map(configAt).filter((config) => existsSync(config)));
    const projects = [...projectsFrom(compiler, [configAt('.')])].filter((config) => !others.has(config));
    const filesOf = (configs: Iterable<string>): Set<string> =>
      new Set([...configs].flatMap((config) => compiler.read(config).files));
    const printed = new Set<string>();
    const foreign = filesOf(others);
    for (const config of projects) {
      const referenced = filesOf([...projectsFrom(compiler, [config])].slice(1));
      for (const text of compiler.check(config, (file) => !foreign.has(file) && !referenced.has(file))) {
        if (!printed.has(text)) process.stdout.write(text);
        printed.add(text);
      }
    }
    if (values.cache !== undefined)
      writeFileSync(join(values.cache, FILES_READ), JSON.stringify([...(compiler.filesRead ?? [])]));
    return printed.size > 0 ? 1 : 0;
  } finally {
    compiler.close();
  }
}

/** The projects and all that they refer to. A missing reference is left for the compiler to report. */
function projectsFrom(compiler: Compiler, configs: readonly string[]): Set<string> {
  const projects = new Set(configs.filter((config) => existsSync(config)));
  for (const config of projects) {
    for (const reference of compiler.read(config).references.map(configAt)) {
      if (existsSync(reference)) projects.add(reference);
    }
  }
  return projects;
}

function configAt(path: string): string {
  return resolve(path, path.endsWith('.json') ? '' : 'tsconfig.json');
}

async function installedCompiler(cache: string | undefined): Promise<Compiler> {
  const ts = await loadPackage<typeof TypeScript>('typescript', 'tsc');
  if (Number.parseInt(ts.version) < 7) return classicCompiler(ts, cache);
  const native = await loadPackage<NativeTypeScript>('typescript', 'tsc', 'typescript/sync').catch((cause: unknown) => {
    throw new Error(`TypeScript ${ts.version} cannot check references without writing. Version 7.1 can.`, { cause });
  });
  return nativeCompiler(native);
}

/** What checking a project needs of TypeScript, whose versions 6 and 7 have nothing in common. */
interface Compiler {
  /** Throws if the file cannot be read. */
  read(config: string): { readonly files: readonly string[]; readonly references: readonly string[] };
  /** A project's problems, each in tsc's words, with the sources of its references in place of their output. */
  check(config: string, isOwn: (file: string) => boolean): string[];
  /** The configurations and sources that it has read so far, if it can tell. */
  readonly filesRead?: ReadonlySet<string>;
  close(): void;
}

/** TypeScript 3.7 to 6. */
function classicCompiler(ts: typeof TypeScript, cache: string | undefined): Compiler {
  const filesRead = new Set<string>();
  const parse = memoize((config: string) => {
    filesRead.add(config);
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
    const host = ts.createIncrementalCompilerHost(options);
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
      // Only from version 5.6 does the build information hold the errors in declarations too.
      const isIncremental = cache !== undefined && ts.version.localeCompare('5.6', 'en', { numeric: true }) >= 0;
      const name = createHash('sha256').update(config).digest('hex').slice(0, 16);
      const options = Object.assign(
        parsed.options,
        { noEmit: true, emitDeclarationOnly: false, disableSourceOfProjectReferenceRedirect: false },
        isIncremental && {
          incremental: true,
          tsBuildInfoFile: join(cache, `${name}.tsbuildinfo`).replaceAll('\\', '/'),
        },
      );
      const host = hostFor(options);
      const setup = {
        host,
        options,
        rootNames: parsed.fileNames,
        projectReferences: parsed.projectReferences,
        configFileParsingDiagnostics: ts.getConfigFileParsingDiagnostics(parsed),
      };
      const builder = isIncremental ? ts.createIncrementalProgram(setup) : undefined;
      const program = builder?.getProgram() ?? ts.createProgram(setup);
      const hasDeclarations = options.declaration === true || options.composite === true;
      for (const { fileName } of program.getSourceFiles()) filesRead.add(fileName);
      const own = program.getSourceFiles().filter(({ fileName }) => isOwn(fileName));
      // A builder reuses its earlier results only when it is asked about all files at once.
      const semantic = builder && groupBy(builder.getSemanticDiagnostics(), ({ file }) => file?.fileName);
      const declared =
        builder && groupBy(hasDeclarations ? builder.getDeclarationDiagnostics() : [], ({ file }) => file.fileName);
      builder?.emit();
      const inFile = (file: TypeScript.SourceFile): readonly TypeScript.Diagnostic[] => {
        const syntactic = program.getSyntacticDiagnostics(file);
        if (syntactic.length > 0) return syntactic;
        const errors = semantic ? (semantic.get(file.fileName) ?? []) : program.getSemanticDiagnostics(file);
        if (errors.length > 0 || !hasDeclarations) return errors;
        return declared ? (declared.get(file.fileName) ?? []) : program.getDeclarationDiagnostics(file);
      };
      return [
        ...program.getConfigFileParsingDiagnostics(),
        ...program.getOptionsDiagnostics(),
        ...(own.length > 0 ? program.getGlobalDiagnostics() : []),
        ...own.flatMap(inFile),
      ].map((diagnostic) => ts.formatDiagnostic(diagnostic, host));
    },
    filesRead,
    close: () => undefined,
  };
}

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
interface NativeTypeScript {
  readonly API: new (options: { cwd: string }) => Api;
  formatDiagnostics(diagnostics: readonly NativeDiagnostic[], host: Api): string;
}

/** TypeScript 7.1 and later. It opens a project as an editor does, with the sources of its references. */
function nativeCompiler(ts: NativeTypeScript): Compiler {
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
