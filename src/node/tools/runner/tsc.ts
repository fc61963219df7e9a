import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type * as TypeScript from 'typescript';
import { classicCompiler } from './classicCompiler';
import type { Compiler } from './compiler';
import { loadPackage } from './installedPackage';
import { nativeCompiler, type NativeTypeScript } from './nativeCompiler';

/**
 * Checks the folder's tsconfig.json and every project that it refers to, built or not. `tsc --build` has to write
 * for that. `--except` names a project that another check has; its files are not reported.
 */
export async function runTsc(args: string[]): Promise<number> {
  const { values } = parseArgs({ args, options: { except: { type: 'string', multiple: true } } });
  if (!existsSync(configAt('.'))) throw new Error(`There is no tsconfig.json in ${resolve()}.`);
  const compiler = await installedCompiler();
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

async function installedCompiler(): Promise<Compiler> {
  const ts = await loadPackage<typeof TypeScript>('typescript', 'tsc');
  if (Number.parseInt(ts.version) < 7) return classicCompiler(ts);
  const native = await loadPackage<NativeTypeScript>('typescript', 'tsc', 'typescript/sync').catch((cause: unknown) => {
    throw new Error(`TypeScript ${ts.version} cannot check references without writing. Version 7.1 can.`, { cause });
  });
  return nativeCompiler(native);
}
