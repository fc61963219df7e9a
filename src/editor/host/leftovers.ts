import { createHash } from 'node:crypto';
import { mkdir, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as vscode from 'vscode';
import type * as z from 'zod';
import { takingTurns } from '../../core/turns';
import { writeAtomically } from '../../node/storage/atomicWrite';
import { remove } from '../../node/storage/heldFiles';
import { isRunning } from '../../node/storage/lock';

/** Notes of what must be put back, for the next start in case this window is killed before it can do that itself. */
export class Leftovers<T> {
  private readonly folder: string;
  private readonly inTurn = takingTurns();

  /** @param name says what the notes are about, and the version of their format */
  constructor(
    context: vscode.ExtensionContext,
    name: string,
    private readonly schema: () => z.ZodType<T>,
  ) {
    this.folder = join(context.globalStorageUri.fsPath, 'leftovers', name);
  }

  /** Replaces this window's notes, and resolves once they would survive a crash. */
  write(notes: readonly T[]): Promise<void> {
    const path = join(this.folder, `${workspaceKey()}.${process.pid}.json`);
    return this.inTurn(async () => {
      if (notes.length === 0) return remove(path);
      await mkdir(this.folder, { recursive: true, mode: 0o700 });
      await writeAtomically(path, JSON.stringify(notes));
    });
  }

  /** Hands over what killed windows left, and then forgets it. */
  async recover(from: 'thisWorkspace' | 'anyWorkspace', putBack: (notes: T[]) => Promise<void>): Promise<void> {
    for (const name of await readdir(this.folder).catch(() => [])) {
      const [, workspace, pid] = /^(\w+)\.(\d+)\.json$/.exec(name) ?? [];
      if (pid === undefined || Number(pid) === process.pid) continue;
      // The extension host of a browser window outlives the window.
      if (workspace !== workspaceKey() && (from === 'thisWorkspace' || isRunning(Number(pid)))) continue;
      const path = join(this.folder, name);
      await putBack(
        this.schema()
          .array()
          .parse(JSON.parse(await readFile(path, 'utf8'))),
      );
      await remove(path);
    }
  }
}

function workspaceKey(): string {
  const { workspaceFile, workspaceFolders } = vscode.workspace;
  const name = (workspaceFile ?? workspaceFolders?.[0]?.uri)?.toString() ?? '';
  return createHash('sha256').update(name).digest('hex').slice(0, 16);
}
