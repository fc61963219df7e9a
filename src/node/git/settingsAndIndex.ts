// What the ignore patterns do not tell: a repository's settings and its tracked files. Git is asked synchronously, and
// each thread keeps an answer until one of the files behind it changes.
import { readFileSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import { decode } from '../../core/model/text/charset';
import { parentPath } from '../../core/paths';
import { factsOf } from '../fileFacts';
import { gitOutputSync, recordsOf } from './git';

const PROGRAM_KEY = 'markerWorkbench.git';

/** Git's name or path, or false where no program may be started. */
export type GitProgram = string | false;

/** Applies to this thread, and to the workers that it starts from now on. */
export function setGitProgram(program: GitProgram): void {
  setEnvironmentData(PROGRAM_KEY, program);
}

export function gitProgram(): GitProgram {
  return (getEnvironmentData(PROGRAM_KEY) as GitProgram | undefined) ?? 'git';
}

export interface GitFacts {
  /** The ignore files that are not among the working files, weakest first. They need not exist. */
  readonly excludeFiles: readonly string[];
  readonly indexFile: string;
  readonly ignoresCase: boolean;
  /** Whether a path is tracked or, for a folder, anything in it. */
  tracks(path: string, isFolder: boolean): boolean;
}

/** If Git is missing or fails, the settings have their defaults and nothing is tracked. */
export function gitFactsAt(top: string, git: GitProgram): GitFacts {
  // In a linked worktree or a submodule, `.git` is a file that says where the real one is.
  const own = resolve(top, /^gitdir: (.+)/.exec(gitText(join(top, '.git')))?.[1] ?? '.git');
  const common = resolve(own, gitText(join(own, 'commondir')).trim());
  const indexFile = join(own, 'index');
  const userFolder = join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'git');
  const userConfig = process.env.GIT_CONFIG_GLOBAL || join(homedir(), '.gitconfig');
  const configs = [userConfig, join(userFolder, 'config'), join(common, 'config'), join(own, 'config.worktree')];
  const settings = cached(['config', top, git], configs, (sources) => readSettings(top, git, sources));

  const isOn = (key: string): boolean => /^(?:true|yes|on|-?[1-9]\d*)$/i.test(settings.get(key) ?? '');
  const ignoresCase = isOn('core.ignorecase');
  const composesUnicode = isOn('core.precomposeunicode');
  const userIgnores = settings.get('core.excludesfile')?.replace(/^~(?=\/)/, homedir) ?? join(userFolder, 'ignore');
  let tracked: ReadonlySet<string> | undefined;
  return {
    excludeFiles: [resolve(top, userIgnores), join(common, 'info', 'exclude')],
    indexFile,
    ignoresCase,
    tracks(path, isFolder) {
      tracked ??= cached(['index', top, git, ignoresCase], [indexFile, ...configs], () =>
        readTracked(top, git, ignoresCase),
      );
      const composed = composesUnicode ? path.normalize() : path;
      const name = ignoresCase ? composed.toLowerCase() : composed;
      return tracked.has(name) || (isFolder && tracked.has(`${name}/`));
    },
  };
}

/** Adds the files that the settings came from, such as included ones, to `sources`. */
function readSettings(top: string, git: GitProgram, sources: Set<string>): Map<string, string> {
  const settings = new Map<string, string>();
  const output = outputOf(top, git, ['config', '-z', '--show-origin', '--list']);
  for (const [, origin = '', key = '', value = 'true'] of output.matchAll(/([^\0]*)\0([^\0\n]*)(?:\n([^\0]*))?\0/g)) {
    if (origin.startsWith('file:')) sources.add(resolve(top, origin.slice('file:'.length)));
    settings.set(key, value);
  }
  return settings;
}

/** The tracked files, and their folders with a `/` at the end. */
function readTracked(top: string, git: GitProgram, ignoresCase: boolean): Set<string> {
  const output = outputOf(top, git, ['ls-files', '-z']);
  const files = recordsOf(ignoresCase ? output.toLowerCase() : output);
  const tracked = new Set(files);
  for (const file of files) {
    for (let folder = parentPath(file); folder && !tracked.has(`${folder}/`); folder = parentPath(folder))
      tracked.add(`${folder}/`);
  }
  return tracked;
}

function outputOf(top: string, git: GitProgram, args: readonly string[]): string {
  // If `.git` is damaged, Git must not answer for a repository further up.
  return git === false ? '' : gitOutputSync(git, top, args, { GIT_CEILING_DIRECTORIES: dirname(top) });
}

const answers = new Map<string, { readonly value: unknown; readonly stamps: Map<string, string | undefined> }>();

/** Calls `read` again only once one of `files`, or of those that it added to `sources`, has changed. */
function cached<T>(key: readonly unknown[], files: readonly string[], read: (sources: Set<string>) => T): T {
  const known = answers.get(key.join());
  if (known && [...known.stamps].every(([file, stamp]) => factsOf(file)?.stamp === stamp)) return known.value as T;
  const stamps = new Map(files.map((file) => [file, factsOf(file)?.stamp]));
  const sources = new Set<string>();
  const value = read(sources);
  for (const file of sources) if (!stamps.has(file)) stamps.set(file, factsOf(file)?.stamp);
  answers.set(key.join(), { value, stamps });
  return value;
}

/** Empty for anything but a readable text file. */
export function gitText(file: string): string {
  try {
    return statSync(file, { throwIfNoEntry: false })?.isFile() ? decode(readFileSync(file)) : '';
  } catch {
    return '';
  }
}
