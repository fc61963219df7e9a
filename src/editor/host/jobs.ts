import * as vscode from 'vscode';
import { getOrCreate } from '../../core/collections';
import { formatNumber, oneLine } from '../../core/model/text/wording';
import { registerCommands, setContext } from './commands';
import { Lifetime } from './lifetime';
import { withoutIcons, withoutLinks } from './messages';

/** Progress and cancellation for long work. */
export interface Job {
  readonly signal: AbortSignal;
  /** Reports `count` more items as done, out of `total` if that is known. */
  advance(count: number, total?: number): void;
  /** Called when another extension has not answered, so that an empty result is not taken for "there is none". */
  onNoAnswer?(): void;
}

export const SILENT_JOB: Job = { signal: new AbortController().signal, advance: () => undefined };

const KINDS = {
  scan: { icon: 'search', name: 'Scans' },
  fix: { icon: 'lightbulb-autofix', name: 'Fixes' },
  checkFiles: { icon: 'tasklist', name: 'File Checks' },
  report: { icon: 'output', name: 'Reports' },
  check: { icon: 'terminal', name: 'Checks' },
} as const;
type JobKind = keyof typeof KINDS;

/** Work that ends sooner than this shows nothing. */
const QUIET_MILLISECONDS = 400;
const REFRESH_MILLISECONDS = 200;

export interface RunningJob extends Job {
  cancel(): void;
}

interface Entry {
  readonly kind: JobKind;
  readonly title: string;
  readonly controller: AbortController;
  readonly startedAt: number;
  done: number;
  total: number | undefined;
}

/** Shows running work in the status bar, one item for each kind. A click cancels it. */
export class Jobs extends Lifetime {
  private readonly running = new Set<Entry>();
  private readonly items = new Map<JobKind, vscode.StatusBarItem>();
  private timer: NodeJS.Timeout | undefined;

  constructor() {
    super();
    this.own(registerCommands({ cancelJobs: (kind) => this.cancel(typeof kind === 'string' ? kind : undefined) }));
  }

  override dispose(): void {
    this.cancel(undefined);
    this.running.clear();
    clearInterval(this.timer);
    super.dispose();
  }

  /** Resolves to undefined if the work throws after it was cancelled. */
  async run<T>(kind: JobKind, title: string, work: (job: RunningJob) => Promise<T>): Promise<T | undefined> {
    const controller = new AbortController();
    const entry: Entry = { kind, title, controller, startedAt: performance.now(), done: 0, total: undefined };
    const advance = (count: number, total?: number): void => {
      entry.done += count;
      entry.total = total;
    };
    this.running.add(entry);
    this.timer ??= setInterval(() => this.show(), REFRESH_MILLISECONDS);
    try {
      return await work({ signal: controller.signal, advance, cancel: () => controller.abort() });
    } catch (error) {
      if (controller.signal.aborted) return undefined;
      throw error;
    } finally {
      this.running.delete(entry);
    }
  }

  private cancel(kind: string | undefined): void {
    for (const entry of this.running) if (entry.kind === (kind ?? entry.kind)) entry.controller.abort();
  }

  private show(): void {
    const visible = [...this.running].filter(({ startedAt }) => performance.now() - startedAt > QUIET_MILLISECONDS);
    setContext('hasJobs', visible.length > 0);
    for (const kind of new Set([...this.items.keys(), ...visible.map((entry) => entry.kind)])) {
      const item = getOrCreate(this.items, kind, () => this.own(createItem(kind)));
      const labels = visible.filter((entry) => entry.kind === kind).map(labelOf);
      if (labels[0] === undefined) {
        item.hide();
        continue;
      }
      const others = labels.length > 1 ? ` (+${labels.length - 1})` : '';
      item.text = `$(${KINDS[kind].icon}) ${withoutIcons(labels[0])}${others}`;
      // A tooltip that changes closes itself, so it has no figures.
      item.tooltip = `Markers: ${KINDS[kind].name}. Click to cancel.`;
      item.accessibilityInformation = { label: `${labels.join(', ')}. Cancel`, role: 'button' };
      item.show();
    }
    if (this.running.size > 0) return;
    clearInterval(this.timer);
    this.timer = undefined;
  }
}

/**
 * For work that the user waits for: `Jobs.run`, and a progress notification with its Cancel button.
 * Resolves to nothing if it is cancelled.
 */
export function runJob<T>(
  { jobs }: { readonly jobs: Jobs },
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

function createItem(kind: JobKind): vscode.StatusBarItem {
  const item = vscode.window.createStatusBarItem(`jobs.${kind}`, vscode.StatusBarAlignment.Left, 48);
  item.name = `Markers: Running ${KINDS[kind].name}`;
  item.command = { title: 'Cancel', command: 'markers.cancelJobs', arguments: [kind] };
  return item;
}

function labelOf({ title, done, total }: Entry): string {
  const progress = total ? `${Math.floor(Math.min(done / total, 1) * 100)}%` : formatNumber(done);
  return oneLine(title, 50) + (done > 0 ? `: ${progress}` : '…');
}
