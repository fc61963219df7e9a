import { compileGlobs, globFor, type PathTest } from '../../../text/globs';
import { childPath, parentPath } from '../../../text/paths';
import { isObject } from '../../../unknowns';
import { jsonOf, stringsOf } from '../configText';
import { resolved } from '../folders';
import type { Project } from '../project';

/** What a tsconfig says with those that it extends by path. Paths are from the workspace folder. */
export interface Tsconfig {
  readonly options: Record<string, unknown>;
  readonly files?: readonly string[];
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
}

export function tsconfigAt(project: Project, path: string, seen = new Set<string>()): Tsconfig {
  if (seen.has(path)) return { options: {} };
  seen.add(path);
  const folder = parentPath(path);
  const json = jsonOf(project.textOf(path));
  const bases = stringsOf(json.extends)
    .filter((base) => base.startsWith('.'))
    .map((base) => tsconfigAt(project, resolved(folder, base.endsWith('.json') ? base : `${base}.json`), seen));
  const lists = ['files', 'include', 'exclude']
    .filter((key) => Array.isArray(json[key]))
    .map((key): [string, string[]] => [key, stringsOf(json[key]).map((item) => resolved(folder, item))]);
  const own = { ...Object.fromEntries(lists), options: isObject(json.compilerOptions) ? json.compilerOptions : {} };
  return [...bases, own].reduce((base, next) => ({ ...base, ...next, options: { ...base.options, ...next.options } }));
}

/** A project and all that it refers to. */
export function projectsFrom(project: Project, path: string): Set<string> {
  const projects = new Set([path]);
  for (const config of projects) {
    for (const reference of [jsonOf(project.textOf(config)).references].flat()) {
      if (!isObject(reference) || typeof reference.path !== 'string') continue;
      const target = resolved(parentPath(config), reference.path);
      projects.add(target.endsWith('.json') ? target : childPath(target, 'tsconfig.json'));
    }
  }
  return projects;
}

/** Whether the tsconfig of a folder takes in a file. */
export function inclusionOf({ files, include, exclude = [] }: Tsconfig, folder: string): PathTest {
  const homeOf = (glob: string): string => glob.replace(/^(?:.*\/)?\$\{configDir\}/s, () => folder || '.');
  const taken = [...(files ?? []).map(globFor), ...(include ?? (files ? [] : [globFor(folder)]))].map(homeOf);
  const left = exclude.map(homeOf).flatMap((glob) => [`!${glob}`, `!${glob}/**`]);
  return taken.length === 0
    ? () => false
    : compileGlobs([...taken.map((glob) => (/^\.?$/.test(glob) ? '**' : glob)), ...left]);
}
