import * as vscode from 'vscode';
import { messageOf } from '../../../core/unknownValues';
import type { Workbench } from '../../config/workbench';
import { Lifetime } from '../../host/lifetime';
import { withoutLinks } from '../../host/messages';
import { BlockedError, type MarkerFile } from './markerFile';

const RETRY_MILLISECONDS = 3000;

/** Syncs marker files one after another, reports each failure once, and retries. */
export class SyncQueue extends Lifetime {
  /** Marker files that someone else may have written to. */
  private readonly stale = new Set<MarkerFile>();
  private readonly failures = new Map<MarkerFile, Error>();
  private retry: NodeJS.Timeout | undefined;
  private lastRound = Promise.resolve();
  private nextRound: Promise<void> | undefined;

  /** @param afterRound returns whether there is more to write now */
  constructor(
    private readonly workbench: Workbench,
    private readonly files: () => Iterable<MarkerFile>,
    private readonly afterRound: () => boolean,
  ) {
    super();
    this.own({ dispose: () => clearTimeout(this.retry) });
  }

  /** Starts a round that reads `toRead`, and writes every marker file that has changes. */
  request(toRead: Iterable<MarkerFile> = []): void {
    for (const file of toRead) this.stale.add(file);
    if (this.nextRound) return;
    // All requests made during a round share the next one.
    this.nextRound = this.lastRound = this.lastRound.then(() => this.round());
    this.workbench.activity.run(this.nextRound);
  }

  /** Waits for the rounds requested so far, and rejects if one of `files` failed. */
  async whenSynced(files: readonly MarkerFile[] = []): Promise<void> {
    await this.lastRound;
    const [failure] = files.flatMap((file) => this.failures.get(file) ?? []);
    if (failure) throw failure;
  }

  private async round(): Promise<void> {
    this.nextRound = undefined;
    do {
      for (const file of this.files()) if (this.stale.delete(file) || file.hasUnwritten) await this.sync(file);
    } while (this.afterRound());
  }

  private async sync(file: MarkerFile): Promise<void> {
    try {
      await file.sync();
      if (this.failures.delete(file)) this.workbench.log.info(`${file.path} is in order again.`);
    } catch (error) {
      const message = `Markers cannot be saved to ${file.path}, and will be as soon as that works. ${messageOf(error)}`;
      const failure = error instanceof BlockedError ? error : new Error(message);
      if (!this.failures.has(file)) void this.report(file, failure);
      this.failures.set(file, failure);
      if (failure instanceof BlockedError) return;
      clearTimeout(this.retry);
      this.retry = setTimeout(() => this.request(this.failures.keys()), RETRY_MILLISECONDS);
    }
  }

  private async report(file: MarkerFile, failure: Error): Promise<void> {
    this.workbench.log.error(failure.message);
    const remedies = failure instanceof BlockedError ? failure.remedies : {};
    const chosen = await vscode.window.showErrorMessage(withoutLinks(failure.message), ...Object.keys(remedies));
    if (chosen === undefined) return;
    await remedies[chosen]?.();
    this.request([file]);
  }
}
