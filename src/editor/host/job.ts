import * as vscode from 'vscode';
import { formatNumber } from '../../core/text/wording';
import type { Host } from '../config/workbench';
import { QUIET_MILLISECONDS, type JobKind } from './jobs';
import { withoutLinks } from './messages';

/** Long work reports to this, and stops when it is cancelled. */
export interface Job {
  readonly signal: AbortSignal;
  /** `count` more things are dealt with, of `total` if that is known. */
  advance(count: number, total?: number): void;
}

export const UNATTENDED: Job = { signal: new AbortController().signal, advance: () => undefined };

/**
 * For work that the user waits for: `Jobs.run`, and a progress notification with its Cancel button.
 * Resolves to nothing if it is cancelled.
 */
export function runJob<T>(
  { jobs }: Host,
  kind: JobKind,
  title: string,
  work: (job: Job) => Promise<T>,
): Promise<T | undefined> {
  return jobs.run(kind, title, (job) => {
    let progress: vscode.Progress<{ message: string; increment?: number }> | undefined;
    let done = 0;
    let shownPercent = 0;
    let message = '';
    const advance = (count: number, total?: number): void => {
      job.advance(count, total);
      if (!total) return;
      done = Math.min(done + count, total);
      const percent = Math.floor((done / total) * 100);
      message = `${formatNumber(done)} of ${formatNumber(total)}`;
      if (!progress || (percent <= shownPercent && count > 0)) return;
      progress.report({ message, increment: percent - shownPercent });
      shownPercent = percent;
    };

    const result = work({ signal: job.signal, advance });
    const timer = setTimeout(() => {
      const options = { title: withoutLinks(title), location: vscode.ProgressLocation.Notification, cancellable: true };
      void vscode.window.withProgress(options, (reporter, token) => {
        progress = reporter;
        reporter.report({ message });
        token.onCancellationRequested(() => job.cancel());
        return result.catch(() => undefined);
      });
    }, QUIET_MILLISECONDS);
    return result.finally(() => clearTimeout(timer));
  });
}
