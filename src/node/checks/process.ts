import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { delimiter, dirname, join } from 'node:path';
import { argumentsFor, FILE_VARIABLE, shellCommandFor } from '../../core/reports/checkCommand';

const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;
const GRACE_MILLISECONDS = 2000;
const isWindows = process.platform === 'win32';

export interface Run {
  /** A shell command, or a program and its arguments. */
  readonly command: string | readonly string[];
  readonly cwd: string;
  /** What `${file}` stands for. */
  readonly file: string;
  readonly seconds: number;
  readonly signal: AbortSignal;
  readonly onOutput: (bytes: Buffer) => void;
}

export interface Finished {
  readonly exitCode: number;
  readonly stdout: Buffer;
  readonly stderr: Buffer;
}

/** Runs a command to its end. Rejects with the reason if it cannot start, or is stopped with all that it started. */
export function runProcess(run: Run): Promise<Finished> {
  const { seconds, signal, onOutput } = run;
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    const child = start(run);
    const output = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
    let size = 0;
    let failure: Error | undefined;
    const stop = (reason: string): void => {
      if (failure) return;
      failure = new Error(reason);
      endTree(child);
    };
    const cancel = (): void => stop('It was cancelled.');
    const timer = setTimeout(
      () => stop(`It was stopped after ${seconds} s; "timeout" allows it longer.`),
      seconds * 1000,
    );
    signal.addEventListener('abort', cancel);

    for (const name of ['stdout', 'stderr'] as const) {
      child[name]?.on('data', (bytes: Buffer) => {
        if ((size += bytes.length) > MAX_OUTPUT_BYTES) {
          stop('It printed more than 256 MB.');
          return;
        }
        output[name].push(bytes);
        onOutput(bytes);
      });
    }
    child.on('error', (error) => (failure ??= new Error(`It could not be started: ${error.message}.`)));
    // A daemon that it leaves behind, such as Gradle's, may hold the pipes open for ever.
    child.on('exit', () =>
      setTimeout(() => child.stdio.forEach((pipe) => pipe?.destroy()), GRACE_MILLISECONDS).unref(),
    );
    child.on('close', (exitCode, killedBy) => {
      clearTimeout(timer);
      signal.removeEventListener('abort', cancel);
      if (failure ?? exitCode === null) reject(failure ?? new Error(`It was ended by ${killedBy}.`));
      else resolve({ exitCode, stdout: Buffer.concat(output.stdout), stderr: Buffer.concat(output.stderr) });
    });
  });
}

function start({ command, cwd, file }: Run): ChildProcess {
  const pathName = Object.keys(process.env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
  const env = {
    ...process.env,
    [pathName]: [...toolFoldersOf(cwd), process.env[pathName]].join(delimiter),
    [FILE_VARIABLE]: file,
    NO_COLOR: '1',
    // The extension host has this set, and it would turn any Electron tool into plain Node.
    ELECTRON_RUN_AS_NODE: undefined,
  };
  // Detached, it leads a process group of its own, which can be ended as a whole.
  const options = {
    cwd,
    env,
    detached: !isWindows,
    windowsHide: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  } satisfies Parameters<typeof spawn>[2];
  if (typeof command === 'string')
    return spawn(shellCommandFor(command, isWindows ? 'cmd' : 'posix'), { ...options, shell: true });
  const [program = '', ...args] = argumentsFor(command, file);
  return spawn(program, args, options);
}

/** As in an npm script, the nearest first: a workspace's tools are installed at its top. */
function toolFoldersOf(folder: string): string[] {
  const parent = dirname(folder);
  return [join(folder, 'node_modules', '.bin'), ...(parent === folder ? [] : toolFoldersOf(parent))];
}

function endTree({ pid }: ChildProcess): void {
  if (pid === undefined) return;
  if (isWindows) return void execFile('taskkill', ['/pid', String(pid), '/t', '/f'], () => undefined);
  const send = (signal: NodeJS.Signals): void => {
    try {
      process.kill(-pid, signal);
    } catch {
      // It has already ended.
    }
  };
  send('SIGTERM');
  setTimeout(() => send('SIGKILL'), GRACE_MILLISECONDS / 2);
}
