// What the files of the catalog have in common.
import type { ProjectDisk } from './detection/project';

export const SCRIPT_ENDINGS = 'js jsx mjs cjs ts tsx mts cts vue svelte astro';
export const SCRIPT_FILE = /\.(?:[cm]?[jt]sx?|vue|svelte|astro)$/i;
export const SCRIPT_LANGUAGES = ['typescript', 'typescriptreact', 'javascript', 'javascriptreact'];
/** The JSON files that a script may import. */
export const JSON_MODULES = ['**/*.json', '!.vscode/**', '!**/markers*.json'];
export const PYTHON_FILE = /\.(?:py[iw]?|ipynb)$/i;
/** Plug-ins are imported from the project. */
export const PYTHON_ENV = { PYTHONDONTWRITEBYTECODE: '1' };
/** The last line of ESLint's layout, which other tools have taken over. */
export const PROBLEM_COUNT = /^(?:[✖⚠×] )?\d+ problems?(?: \(|$)/;

/** An exit code of `markers-run eslint-dependence`, which no crash gives. */
export const DEPENDS_ON_NAMES = 30;

/** Where in `${cache}` `markers-run tsc` lists the files that it has read. */
export const FILES_READ = 'files-read.json';

export const UNPARSED = 'It could not read or parse a file, and so did not check it.';
export const BAD_CONFIG = 'It could not use all of its configuration.';

/** `words('a b')` is `['a', 'b']`. */
export function words(text: string): string[] {
  return text.split(' ');
}

export function when(condition: boolean, text: string): string[] {
  return condition ? words(text) : [];
}

/** `endings('a.', 'js ts')` is `['a.js', 'a.ts']`. */
export function endings(start: string, list: string): string[] {
  return words(list).map((ending) => start + ending);
}

/** The glob for all files with one of some endings, such as `py pyi`. */
export function filesEnding(list: string): string {
  return list.includes(' ') ? `**/*.{${words(list).join()}}` : `**/*.${list}`;
}

/** Compares the version of an npm package that a folder uses. A package that is not installed counts as new. */
export function isAtLeast(
  { project, folder }: { readonly project: ProjectDisk; readonly folder: string },
  name: string,
  version: string,
): boolean {
  return (project.versionOf(folder, name) ?? version).localeCompare(version, 'en', { numeric: true }) >= 0;
}

/** Whether a command has an option, with or without a value. */
export function hasOption(command: readonly string[], ...names: string[]): boolean {
  return command.some((word) => names.includes(word.replace(/=.*/s, '')));
}

/** The command with more options after its program. */
export function withOptions([program = '', ...rest]: readonly string[], options: readonly string[]): string[] {
  return [program, ...options, ...rest];
}

/** Globs for a Python tool's exclude pattern, which the tool itself ignores for files that it is given. */
export function exclusionsFor(pattern: string): string[] {
  const path = pattern.replace(/^\.\//, '').replace(/\/\*{0,2}$/, '');
  // In these patterns a star also stands for slashes.
  const glob = pattern.includes('/') ? path.replace(/(?<=^|\/)\*(?=\/)/g, '**') : `**/${path}`;
  if (path === '' || path.length > 1000) return [];
  return /\*[^/]{0,200}$/.test(glob) ? [`!${glob}`, `!${glob}/**`] : [`!${glob}`];
}
