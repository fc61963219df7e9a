import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { mkdir } from 'node:fs/promises';
import { delimiter, join, relative } from 'node:path';
import {
  argumentsFor,
  batchesOf,
  expanded,
  FILE_VARIABLE,
  plainPath,
  RUNNER,
  shellCommandFor,
  usesVariable,
  type Variables,
} from '../../core/sources/tools/checkCommand';
import { WITHOUT_HOOK_VARIABLES } from '../git/git';
import { looseFoldersOf } from './pythonEnvironments';
import { temporaryFolderOf } from './temporaryFolder';
import { cacheFolderOf, nameIn, toolFoldersOf } from './toolFolders';
import { startProgram, startShell } from './windows';

const isWindows = process.platform === 'win32';
/** cmd.exe takes 8,191 characters with what a .cmd file adds, and macOS 256 KB with the environment. */
const MAX_LINE = isWindows ? 7000 : 150_000;
/** For a pointer to each argument, or the quotes around it. */
const ARGUMENT_OVERHEAD = 10;

/** The working folder and the cache of a check that runs in a copy of the project. */
export interface CopyPlace {
  readonly cwd: string;
  readonly cache: string;
}

export interface LaunchSpec {
  /** A shell command, or a program and its arguments. */
  readonly command: string | readonly string[];
  readonly cwd: string;
  readonly copy?: CopyPlace | undefined;
  /** What `${cache}` stands for outside a copy. Default: a folder that lasts. */
  readonly cache?: string | undefined;
  /** The workspace folder. Default: `cwd`. */
  readonly root?: string;
  /** What `${file}` stands for. */
  readonly file: string;
  /** What `${files}` stands for, from `cwd`. */
  readonly files?: readonly string[];
  /** The Python that the user has chosen. */
  readonly interpreter?: string | undefined;
  readonly env?: Readonly<Record<string, string>> | undefined;
}

export type Launch = () => ChildProcess;

/** One process, or for `${files}` as many as the files need, which may be none. */
export async function launchesOf(run: LaunchSpec): Promise<Launch[]> {
  const { command, cwd, copy, root = cwd, file, files = [], env = {} } = run;
  const cache = copy?.cache ?? run.cache ?? cacheFolderOf(cwd);
  const variables = { file, relativeFile: file && plainPath(relative(cwd, file)), cache };
  if (usesVariable(command, 'cache') || usesVariable(Object.values(env), 'cache'))
    await mkdir(variables.cache, { recursive: true });

  const options = {
    cwd: copy?.cwd ?? cwd,
    env: environmentOf(run, variables),
    // A detached child leads its own process group, which can be ended as a whole.
    detached: !isWindows,
    windowsHide: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  } satisfies SpawnOptions;
  if (typeof command === 'string') {
    return isWindows
      ? [() => startShell(shellCommandFor(command, 'cmd'), options)]
      : [() => spawn(shellCommandFor(command, 'posix'), { ...options, shell: true })];
  }

  const fixed = lengthOf(argumentsFor(command, variables, []));
  const addedBy = (name: string): number => lengthOf(argumentsFor(command, variables, [name])) - fixed;
  const batches = usesVariable(command, 'files') ? batchesOf(files.map(plainPath), MAX_LINE - fixed, addedBy) : [[]];
  return batches.map((batch) => () => {
    const [program = '', ...args] = argumentsFor(command, variables, batch);
    if (program !== RUNNER) return (isWindows ? startProgram : spawn)(program, args, options);
    const runnerEnv = { ...options.env, ELECTRON_RUN_AS_NODE: '1', MARKERS_ROOT: root };
    return spawn(process.execPath, [join(__dirname, 'toolRunner.js'), ...args], { ...options, env: runnerEnv });
  });
}

function environmentOf(
  { cwd, copy, root = cwd, file, interpreter, env = {} }: LaunchSpec,
  variables: Variables,
): NodeJS.ProcessEnv {
  // The extension host has ELECTRON_RUN_AS_NODE set, and it would turn any Electron tool into plain Node.
  const all: NodeJS.ProcessEnv = { ...process.env, NO_COLOR: '1', ELECTRON_RUN_AS_NODE: undefined };
  for (const [name, value] of Object.entries(env)) all[nameIn(all, name)] = expanded(value, variables);
  // In a shared folder, Cargo would take what it built from the copy for the project's own.
  if (copy) Object.assign(all, { MARKERS_ORIGINAL: cwd, CARGO_TARGET_DIR: join(cacheFolderOf(cwd), 'cargo-copy') });
  else if (temporaryFolderOf(cwd) !== undefined)
    Object.assign(all, WITHOUT_HOOK_VARIABLES, { CARGO_TARGET_DIR: join(cacheFolderOf(cwd), 'cargo') });
  const path = nameIn(all, 'PATH');
  // The interpreter's folders come last, because one such as /usr/bin has much besides Python.
  const folders = [...toolFoldersOf(cwd, root, interpreter), ...looseFoldersOf(interpreter)];
  return { ...all, [path]: [...folders, all[path]].join(delimiter), [FILE_VARIABLE]: file };
}

/** For cmd.exe, a percent sign is written with eight characters. */
function lengthOf(args: readonly string[]): number {
  const text = args.join('');
  return Buffer.byteLength(isWindows ? text.replaceAll('%', '%%cd:~,%') : text) + args.length * ARGUMENT_OVERHEAD;
}
