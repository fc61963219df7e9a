import { readFileSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { decodeUnicode } from '../../core/content/decoding';
import { splitLines } from '../../core/text/lines';

const MAX_INCLUDES = 10;

/** The ignore files of a repository that are not among its working files, weakest first. They need not exist. */
export function excludeFilesOf(top: string): string[] {
  const gitFolder = gitFolderOf(top);
  const { XDG_CONFIG_HOME, GIT_CONFIG_GLOBAL } = process.env;
  const userFolder = join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'git');
  const configs = GIT_CONFIG_GLOBAL ? [GIT_CONFIG_GLOBAL] : [join(userFolder, 'config'), join(homedir(), '.gitconfig')];
  const named = [...configs, join(gitFolder, 'config')].flatMap((file) => excludesFilesIn(file, new Set())).at(-1);
  return [named === undefined ? join(userFolder, 'ignore') : resolve(top, named), join(gitFolder, 'info', 'exclude')];
}

/** In a linked worktree or a submodule, `.git` is a file that says where the real one is. */
function gitFolderOf(top: string): string {
  const own = resolve(top, /^gitdir: (.+)/.exec(gitText(join(top, '.git')))?.[1] ?? '.git');
  return resolve(own, gitText(join(own, 'commondir')).trim());
}

/** Each value of `core.excludesFile`. Read by hand, since git may be missing and the repository untrusted. */
function excludesFilesIn(file: string, seen: Set<string>): string[] {
  if (seen.has(file) || seen.add(file).size > MAX_INCLUDES) return [];
  let section = '';
  return splitLines(gitText(file)).flatMap((line) => {
    const [, header, name = '', written] = /^\s*(?:\[([^\]]*)\]\s*)?(?:([\w-]+)\s*=(.*))?/.exec(line) ?? [];
    section = header ?? section;
    if (written === undefined) return [];
    const key = `${section}.${name}`.toLowerCase();
    if (key === 'include.path') return excludesFilesIn(resolve(dirname(file), pathIn(written)), seen);
    return key === 'core.excludesfile' ? [pathIn(written)] : [];
  });
}

function pathIn(written: string): string {
  const withoutComment = /^(?:"(?:\\.|[^"\\])*"|\\.|[^"#;\\])*/.exec(written)?.[0] ?? '';
  return withoutComment
    .trim()
    .replace(/\\(.)|"/g, '$1')
    .replace(/^~(?=\/)/, homedir);
}

/** Empty for anything but a readable text file. */
export function gitText(file: string): string {
  try {
    return statSync(file, { throwIfNoEntry: false })?.isFile() ? (decodeUnicode(readFileSync(file)) ?? '') : '';
  } catch {
    return '';
  }
}
