import { execFile, type ChildProcess } from 'node:child_process';
import { formatNumber } from '../../core/model/text/wording';
import { messageOf } from '../../core/unknownValues';
import { systemProgram } from '../windowsPrograms';
import { launchesOf, type Launch, type LaunchSpec } from './launch';
import { endWithFolder } from './temporaryFolder';

const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;
/** Refuses a flood of short lines before it exhausts memory. No real report has this many. */
const MAX_OUTPUT_LINES = 20_000_000;
const NEWLINE = 0x0a;
const CLOSE_PIPES_MILLISECONDS = 2000;
const GIVE_UP_MILLISECONDS = 15_000;

export interface ProcessRun extends LaunchSpec {
  readonly seconds: number;
  readonly signal: AbortSignal;
  readonly onOutput?: ((bytes: Buffer) => void) | undefined;
}

export interface Finished {
  readonly exitCode: number;
  readonly stdout: Buffer;
  readonly stderr: Buffer;
}

/** Runs a command. Rejects if it cannot start, or is cancelled or over a limit, which ends its process tree. */
export async function runProcess(run: ProcessRun): Promise<Finished> {
  run.signal.throwIfAborted();
  const deadline = performance.now() + run.seconds * 1000;
  const parts: Finished[] = [];
  let room = MAX_OUTPUT_BYTES;
  for (const launch of await launchesOf(run)) {
    const part = await runOnce(launch, run, deadline, room);
    room -= part.stdout.length + part.stderr.length;
    parts.push(part);
  }
  return {
    exitCode: Math.max(0, ...parts.map(({ exitCode }) => exitCode)),
    stdout: joined(parts.map(({ stdout }) => stdout)),
    stderr: joined(parts.map(({ stderr }) => stderr)),
  };
}

function joined(outputs: readonly Buffer[]): Buffer {
  const printed = outputs.filter((output) => output.length > 0);
  if (printed.length === 1 && printed[0]) return printed[0];
  return Buffer.concat(printed.flatMap((output, index) => (index === 0 ? [output] : [Buffer.from('\n'), output])));
}

function runOnce(
  launch: Launch,
  { cwd, copy, seconds, signal, onOutput }: ProcessRun,
  deadline: number,
  room: number,
): Promise<Finished> {
  return new Promise((resolve, reject) => {
    if (signal.aborted) throw new Error('It was cancelled.');
    const child = start(launch);
    endWithFolder(copy?.cwd ?? cwd, child);
    const output = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
    let [size, lines] = [0, 0];
    let failure: Error | undefined;
    const stop = (reason: string): void => {
      if (failure) return;
      failure = new Error(reason);
      endTree(child);
      // A process with higher rights cannot be ended, and must not hold up the other checks.
      setTimeout(reject, GIVE_UP_MILLISECONDS, failure).unref();
    };
    const cancel = (): void => stop('It was cancelled.');
    const timer = setTimeout(
      () => stop(`It was stopped after ${seconds} s; "timeout" allows it longer.`),
      Math.max(0, deadline - performance.now()),
    );
    signal.addEventListener('abort', cancel);

    for (const name of ['stdout', 'stderr'] as const) {
      child[name]?.on('data', (bytes: Buffer) => {
        if ((size += bytes.length) > room) stop('It printed more than 256 MB.');
        if (!failure && (lines += lineCountOf(bytes)) > MAX_OUTPUT_LINES)
          stop(`It printed more than ${formatNumber(MAX_OUTPUT_LINES)} lines.`);
        if (failure) return;
        output[name].push(bytes);
        onOutput?.(bytes);
      });
    }
    child.on('error', (error) => (failure ??= notStarted(error)));
    // A daemon that it leaves behind, such as Gradle's, may hold the pipes open for ever.
    child.on('exit', () =>
      setTimeout(() => child.stdio.forEach((pipe) => pipe?.destroy()), CLOSE_PIPES_MILLISECONDS).unref(),
    );
    child.on('close', (exitCode, killedBy) => {
      clearTimeout(timer);
      signal.removeEventListener('abort', cancel);
      if (failure ?? exitCode === null) reject(failure ?? new Error(`It was ended by ${killedBy}.`));
      else resolve({ exitCode, stdout: Buffer.concat(output.stdout), stderr: Buffer.concat(output.stderr) });
    });
  });
}

function lineCountOf(bytes: Buffer): number {
  let count = 0;
  for (let at = bytes.indexOf(NEWLINE); at >= 0; at = bytes.indexOf(NEWLINE, at + 1)) count++;
  return count;
}

function notStarted(error: unknown): Error {
  return new Error(`It could not be started: ${messageOf(error)}.`, { cause: error });
}

function start(launch: Launch): ChildProcess {
  try {
    return launch();
  } catch (error) {
    throw notStarted(error);
  }
}

const KILL_AFTER_MILLISECONDS = 1000;
const TASKKILL_MILLISECONDS = 10_000;

/** Ends a process and all its descendants. */
function endTree(child: ChildProcess): void {
  const { pid } = child;
  if (pid === undefined) return;
  if (process.platform === 'win32') {
    endOnWindows(child, pid);
    return;
  }
  const send = (signal: NodeJS.Signals): void => {
    try {
      process.kill(-pid, signal);
    } catch {
      // The process group has already ended.
    }
  };
  send('SIGTERM');
  setTimeout(() => send('SIGKILL'), KILL_AFTER_MILLISECONDS);
}

function endOnWindows(child: ChildProcess, pid: number): void {
  // The id of a process that has ended may belong to another program.
  if (child.exitCode !== null || child.signalCode !== null) return;
  const options = { timeout: TASKKILL_MILLISECONDS, windowsHide: true };
  // If taskkill is missing, forbidden or stuck, the process itself can still be ended.
  const endAlone = (): void => void child.kill();
  try {
    execFile(systemProgram('taskkill.exe'), ['/pid', String(pid), '/t', '/f'], options, endAlone);
  } catch {
    endAlone();
  }
}
