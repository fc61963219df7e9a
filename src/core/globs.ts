import { Minimatch, type MinimatchOptions } from 'minimatch';
import { listOf } from './collections';
import { lastName } from './paths';

export type Globs = string | readonly string[];

/** Tests a path that is relative to a workspace folder and uses `/`. */
export type PathTest = (path: string) => boolean;

/** A wildcard also matches names that begin with a dot, and a leading `!` or `#` is an ordinary character. */
export function matcherOf(glob: string, options?: Pick<MinimatchOptions, 'nocase' | 'noext'>): Minimatch {
  return new Minimatch(glob, { dot: true, nonegate: true, nocomment: true, ...options });
}

/**
 * For the globs of markers.json. A path passes if it matches a plain glob and no `!` glob; with no plain glob,
 * everything is included.
 */
export function compileGlobs(globs: Globs | undefined): PathTest {
  const all = listOf(globs);
  const include = all.filter((glob) => !glob.startsWith('!')).flatMap(matchersOfDeclared);
  const exclude = all.filter((glob) => glob.startsWith('!')).flatMap((glob) => matchersOfDeclared(glob.slice(1)));
  return (path) =>
    (include.length === 0 || include.some((glob) => glob.match(path))) && !exclude.some((glob) => glob.match(path));
}

/**
 * A glob of markers.json that names a folder also covers what is in it.
 * Letter case is ignored, so that a team gets one result on every file system.
 */
export function matchersOfDeclared(glob: string): Minimatch[] {
  const pattern = glob.replaceAll('\\', '/').replace(/^\.?\/|\/$/g, '');
  const patterns = lastName(pattern).includes('*') ? [pattern] : [pattern, `${pattern}/**`];
  return patterns.map((each) => matcherOf(each, { nocase: true }));
}

/** A glob for just this path. Braces cannot be escaped, so they match any character. */
export function globFor(path: string): string {
  return path
    .replace(/[*?[]/g, '[$&]')
    .replace(/[{}\\]|(?<=[+@!])\(/g, '?')
    .replace(/^!/, './!');
}
