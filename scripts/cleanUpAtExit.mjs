// Ties temporary folders and child processes to the life of this process, however it ends.
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';

const pending = new Set();

process.on('exit', () => [...pending].reverse().forEach((cleanUp) => cleanUp()));
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}

/** Runs a synchronous action once: when the returned function is called, or else at exit, newest first. */
export function atExit(action) {
  const cleanUp = () => {
    if (pending.delete(cleanUp)) action();
  };
  pending.add(cleanUp);
  return cleanUp;
}

export function temporaryFolder(parent = tmpdir()) {
  mkdirSync(parent, { recursive: true });
  const path = realpathSync(mkdtempSync(join(parent, 'markers-')));
  return { path, remove: atExit(() => rmSync(path, { recursive: true, force: true, maxRetries: 10 })) };
}

/** Ends a child that was spawned `detached`, with everything that it started. */
export function killGroup(child) {
  try {
    process.kill(process.platform === 'win32' ? child.pid : -child.pid, 'SIGKILL');
  } catch (error) {
    if (child.pid !== undefined && error.code !== 'ESRCH') throw error;
  }
}

export function withDeadline(promise, milliseconds, what) {
  let timer;
  const late = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error(`Waited ${milliseconds / 1000} s for ${what}.`)), milliseconds);
  });
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}
