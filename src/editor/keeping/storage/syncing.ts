import * as vscode from 'vscode';
import { messageOf } from '../../../core/unknowns';
import type { Workbench } from '../../config/workbench';
import { Lifetime } from '../../host/lifetime';
import { withoutLinks } from '../../host/messages';
import { BlockedError, type Shelf } from './shelf';

const RETRY_MILLISECONDS = 3000;

/** Syncs marker files one after another, reports each failure once, and retries. */
export class Syncing extends Lifetime {
  /** Marker files that someone else may have written to. */
  private readonly stale = new Set<Shelf>();
  private readonly failures = new Map<Shelf, Error>();
  private retry: NodeJS.Timeout | undefined;
  private lastRound = Promise.resolve();
  private nextRound: Promise<void> | undefined;

  /** @param afterRound returns whether there is more to write now */
  constructor(
    private readonly workbench: Workbench,
    private readonly shelves: () => Iterable<Shelf>,
    private readonly afterRound: () => boolean,
  ) {
    super();
    this.own({ dispose: () => clearTimeout(this.retry) });
  }

  /** Starts a round that reads `toRead`, and writes every marker file that has changes. */
  request(toRead: Iterable<Shelf> = []): void {
    for (const shelf of toRead) this.stale.add(shelf);
    if (this.nextRound) return;
    // All requests made during a round share the next one.
    this.nextRound = this.lastRound = this.lastRound.then(() => this.round());
    this.workbench.activity.run(this.nextRound);
  }

  /** Waits for the rounds requested so far, and rejects if one of `files` failed. */
  async whenSynced(shelves: readonly Shelf[] = []): Promise<void> {
    await this.lastRound;
    const [failure] = shelves.flatMap((shelf) => this.failures.get(shelf) ?? []);
    if (failure) throw failure;
  }

  private async round(): Promise<void> {
    this.nextRound = undefined;
    do {
      for (const shelf of this.shelves()) if (this.stale.delete(shelf) || shelf.hasUnwritten) await this.sync(shelf);
    } while (this.afterRound());
  }

  private async sync(shelf: Shelf): Promise<void> {
    try {
      await shelf.sync();
      if (this.failures.delete(shelf)) this.workbench.log.info(`${shelf.path} is in order again.`);
    } catch (error) {
      const message = `Markers cannot be saved to ${shelf.path}, and will be as soon as that works. ${messageOf(error)}`;
      const failure = error instanceof BlockedError ? error : new Error(message);
      if (!this.failures.has(shelf)) void this.report(shelf, failure);
      this.failures.set(shelf, failure);
      if (failure instanceof BlockedError) return;
      clearTimeout(this.retry);
      this.retry = setTimeout(() => this.request(this.failures.keys()), RETRY_MILLISECONDS);
    }
  }

  private async report(shelf: Shelf, failure: Error): Promise<void> {
    this.workbench.log.error(failure.message);
    const remedies = failure instanceof BlockedError ? failure.remedies : {};
    const chosen = await vscode.window.showErrorMessage(withoutLinks(failure.message), ...Object.keys(remedies));
    if (chosen === undefined) return;
    await remedies[chosen]?.();
    this.request([shelf]);
  }
}
