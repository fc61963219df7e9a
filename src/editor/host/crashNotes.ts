import { createHash } from 'node:crypto';
import { mkdir, readdir, readFile, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import type * as z from 'zod';
import { serialQueue } from '../../core/concurrency';
import { writeAtomically } from '../../node/storage/atomicWrite';
import { remove } from '../../node/storage/heldFiles';
import { isRunning } from '../../node/storage/lock';
import { flushWindowEvents } from './waiting';

const RENEWAL_MILLISECONDS = 500;
const MAX_MISSED_RENEWALS = 10;

/** Notes of temporary changes, from which the next start undoes them if this window is killed first. */
export class CrashNotes<T> {
  private readonly folder: string;
  private readonly path: string;
  private readonly inTurn = serialQueue();

  /**
   * @param name says what the notes are about, and the version of their format
   * @param format `isRenewed` if their window calls `keepRenewing`
   */
  constructor(
    context: vscode.ExtensionContext,
    name: string,
    private readonly schema: z.ZodType<T>,
    private readonly format = { isRenewed: false },
  ) {
    this.folder = join(context.globalStorageUri.fsPath, 'leftovers', name);
    this.path = join(this.folder, `${workspaceKey()}.${process.pid}.json`);
  }

  /** Replaces this window's notes, and resolves once they would survive a crash. */
  write(notes: readonly T[]): Promise<void> {
    const { path } = this;
    return this.inTurn(async () => {
      if (notes.length === 0) return remove(path);
      await mkdir(this.folder, { recursive: true, mode: 0o700 });
      await writeAtomically(path, JSON.stringify(notes));
    });
  }

  /** Touches the notes whenever the window answers. In a browser, the extension host outlives its window. */
  keepRenewing(): { dispose(): void } {
    const touch = (): Promise<void> => this.inTurn(() => utimes(this.path, new Date(), new Date()));
    const timer = setInterval(
      () =>
        void flushWindowEvents()
          .then(touch)
          .catch(() => undefined),
      RENEWAL_MILLISECONDS,
    );
    return { dispose: () => clearInterval(timer) };
  }

  /** At start-up, passes each window's notes to `putBack`, and then removes those whose window is gone. */
  async recover(
    from: 'thisWorkspace' | 'anyWorkspace',
    putBack: (notes: T[], isAbandoned: Promise<boolean>) => Promise<void>,
  ): Promise<void> {
    for (const name of await readdir(this.folder).catch(() => [])) {
      const [, workspace, pid] = /^(\w+)\.(\d+)\.json$/.exec(name) ?? [];
      if (pid === undefined || (from === 'thisWorkspace' && workspace !== workspaceKey())) continue;
      const path = join(this.folder, name);
      // A live window may just have removed them.
      const json = await readFile(path, 'utf8').catch(() => '[]');
      const isAbandoned = this.isAbandoned(path, Number(pid));
      await putBack(this.schema.array().parse(JSON.parse(json)), isAbandoned);
      if (await isAbandoned) await remove(path);
    }
  }

  private async isAbandoned(path: string, pid: number): Promise<boolean> {
    // A note with our own process id must be from an earlier process.
    if (pid === process.pid || !isRunning(pid)) return true;
    if (!this.format.isRenewed) return false;
    const timeOf = async (): Promise<number | undefined> => (await stat(path).catch(() => undefined))?.mtimeMs;
    const first = await timeOf();
    for (let missed = 0; missed < MAX_MISSED_RENEWALS; missed++) {
      await sleep(RENEWAL_MILLISECONDS);
      if (first === undefined || (await timeOf()) !== first) return false;
    }
    return true;
  }
}

function workspaceKey(): string {
  const { workspaceFile, workspaceFolders } = vscode.workspace;
  const name = (workspaceFile ?? workspaceFolders?.[0]?.uri)?.toString() ?? '';
  return createHash('sha256').update(name).digest('hex').slice(0, 16);
}
