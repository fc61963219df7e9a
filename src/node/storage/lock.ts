import { randomUUID } from 'node:crypto';
import { mkdir, readdir, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf } from '../../core/unknownValues';
import { remove, unlessHeld } from './heldFiles';

/** A claim this old is void even if its process id is in use, since ids are reused. */
const STALE_MILLISECONDS = 20_000;

/** This process's live claims. Any other claim with its process id is left from a failed removal. */
const ownClaims = new Set<string>();

/**
 * Runs `work` while no other process that uses the same folder does. Each contender files a claim under its own name
 * and goes ahead only if it then finds no other. So the claim of a killed process can be removed at once, with no
 * risk of removing a new one, where lock-file libraries must wait for it to age.
 */
export async function withLock<T>(folder: string, work: () => Promise<T>): Promise<T> {
  await mkdir(folder, { recursive: true });
  for (;;) {
    // A new name each time: Windows deletes a file only when the last rival has stopped looking at it.
    const name = `${process.pid}.${randomUUID()}`;
    const claim = join(folder, name);
    const heartbeat = setInterval(() => void utimes(claim, new Date(), new Date()).catch(() => undefined), 2000);
    ownClaims.add(name);
    try {
      await writeFile(claim, '');
      if (!(await hasRival(folder, name))) return await work();
    } finally {
      clearInterval(heartbeat);
      ownClaims.delete(name);
      await remove(claim).catch(unlessHeld);
    }
    await sleep(2 + Math.random() * 20);
  }
}

async function hasRival(folder: string, own: string): Promise<boolean> {
  for (const name of await readdir(folder)) {
    if (name === own) continue;
    const claim = join(folder, name);
    const modified = (await stat(claim).catch(() => undefined))?.mtimeMs;
    if (modified === undefined) continue;
    const pid = Number.parseInt(name);
    const isHeld = pid === process.pid ? ownClaims.has(name) : isRunning(pid);
    if (isHeld && Date.now() - modified < STALE_MILLISECONDS) return true;
    // It is void whether or not it can be removed now.
    await rm(claim, { force: true }).catch(() => undefined);
  }
  return false;
}

export function isRunning(pid: number): boolean {
  try {
    // Signal 0 only asks.
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}
