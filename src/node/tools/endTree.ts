import { execFile, type ChildProcess } from 'node:child_process';
import { systemProgram } from '../systemPrograms';

const KILL_AFTER_MILLISECONDS = 1000;
const TASKKILL_MILLISECONDS = 10_000;

/** Ends a process and all its descendants. */
export function endTree(child: ChildProcess): void {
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
