import { readFileSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { decode } from '../../core/content/charset';
import { splitLines } from '../../core/text/lines';

const MAX_INCLUDES = 10;

/** What a repository's own folder and git's configuration say about it. */
export interface Repository {
  /** The ignore files that are not among its working files, weakest first. They need not exist. */
  readonly excludeFiles: readonly string[];
  readonly indexFile: string;
  readonly hashBytes: number;
  readonly ignoresCase: boolean;
  readonly composesUnicode: boolean;
}

export function repositoryAt(top: string): Repository {
  // In a linked worktree or a submodule, `.git` is a file that says where the real one is.
  const own = resolve(top, /^gitdir: (.+)/.exec(gitText(join(top, '.git')))?.[1] ?? '.git');
  const common = resolve(own, gitText(join(own, 'commondir')).trim());
  const { XDG_CONFIG_HOME, GIT_CONFIG_GLOBAL } = process.env;
  const userFolder = join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'git');
  const configs = GIT_CONFIG_GLOBAL ? [GIT_CONFIG_GLOBAL] : [join(userFolder, 'config'), join(homedir(), '.gitconfig')];
  const files = [...configs, join(common, 'config'), join(own, 'config.worktree')];
  const settings = new Map(files.flatMap((file) => settingsIn(file, new Set())));
  const isOn = (key: string): boolean => /^(?:true|yes|on|-?[1-9]\d*)$/i.test(settings.get(key) ?? '');
  const named = settings.get('core.excludesfile');
  return {
    excludeFiles: [
      named === undefined ? join(userFolder, 'ignore') : resolve(top, named),
      join(common, 'info', 'exclude'),
    ],
    indexFile: join(own, 'index'),
    hashBytes: settings.get('extensions.objectformat') === 'sha256' ? 32 : 20,
    ignoresCase: isOn('core.ignorecase'),
    composesUnicode: isOn('core.precomposeunicode'),
  };
}

/** Each key, in lower case, and its value. Read by hand, since git may be missing and the repository untrusted. */
function settingsIn(file: string, seen: Set<string>): [string, string][] {
  if (seen.has(file) || seen.add(file).size > MAX_INCLUDES) return [];
  let section = '';
  return splitLines(gitText(file)).flatMap((line): [string, string][] => {
    const [, header, name, written = 'true'] = /^\s*(?:\[([^\]]*)\]\s*)?(?:([\w-]+)\s*(?:=(.*))?)?/.exec(line) ?? [];
    section = header ?? section;
    if (name === undefined) return [];
    const key = `${section}.${name}`.toLowerCase();
    const value = valueIn(written);
    return key === 'include.path' ? settingsIn(resolve(dirname(file), value), seen) : [[key, value]];
  });
}

function valueIn(written: string): string {
  const withoutComment = /^(?:"(?:\\.|[^"\\])*"|\\.|[^"#;\\])*/.exec(written)?.[0] ?? '';
  return withoutComment
    .trim()
    .replace(/\\(.)|"/g, '$1')
    .replace(/^~(?=\/)/, homedir);
}

/** Empty for anything but a readable text file. */
export function gitText(file: string): string {
  try {
    return statSync(file, { throwIfNoEntry: false })?.isFile() ? decode(readFileSync(file)) : '';
  } catch {
    return '';
  }
}
