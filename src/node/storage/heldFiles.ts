// Windows refuses to open, replace or delete a file while a virus scanner, an indexer or an editor holds it.
import { rm } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../core/unknownValues';

const PATIENCE_MILLISECONDS = 3000;
const LONGEST_PAUSE = 200;
/**
 * Outside Windows, EPERM and EACCES only mean missing permission. VS Code's errors have the code only in the message.
 */
const HELD = process.platform === 'win32' ? /\b(EBUSY|EPERM|EACCES): / : /\b(EBUSY): /;

export class HeldFileError extends Error {
  constructor(
    path: string,
    readonly code: string,
    cause: unknown,
  ) {
    const why = code === 'EBUSY' ? '' : ', or there is no permission to change it';
    super(`Another program is using ${path}${why} (${code}).`, { cause });
  }
}

/** Tries again for a few seconds while the file is held. So `action` must do all of its work or none. */
export async function whenFree<T>(path: string, action: () => PromiseLike<T>): Promise<T> {
  for (let waited = 0, pause = 5; ; waited += pause, pause = Math.min(2 * pause, LONGEST_PAUSE)) {
    try {
      return await action();
    } catch (error) {
      const code = HELD.exec(messageOf(error))?.[1];
      if (code === undefined) throw error;
      if (waited >= PATIENCE_MILLISECONDS) throw new HeldFileError(path, code, error);
    }
    await sleep(pause);
  }
}

/** The path need not exist. */
export function remove(path: string, { recursive = false } = {}): Promise<void> {
  return whenFree(path, () => rm(path, { recursive, force: true }));
}

/** A `catch` handler for clean-up that can wait: ignores a held file, and rethrows other errors. */
export function unlessHeld(error: unknown): void {
  if (!(error instanceof HeldFileError)) throw error;
}
