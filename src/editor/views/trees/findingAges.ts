import * as vscode from 'vscode';
import { tally } from '../../../core/model/markers/deltas';
import type { Marker } from '../../../core/model/markers/marker';
import { ago } from '../../../core/model/text/wording';
import type { Workbench } from '../../config/workbench';
import { Lifetime } from '../../host/lifetime';

const MINUTE = 60_000;

/** Knows when a check, or Check Files, has last run. */
export class FindingAges extends Lifetime {
  /** The number of markers for each `foundAt` time. */
  private readonly counts = new Map<number, number>();
  private readonly ticked = this.own(new vscode.EventEmitter<void>());

  /** Fires every minute while there are such markers. */
  readonly onDidChange = this.ticked.event;

  constructor({ store }: Workbench) {
    super();
    store.flush();
    for (const marker of store.find()) this.count(marker, 1);
    this.own(store.onDidChange((deltas) => tally(deltas, (marker, change) => this.count(marker, change))));
    const timer = setInterval(() => this.counts.size > 0 && this.ticked.fire(), MINUTE);
    this.own({ dispose: () => clearInterval(timer) });
  }

  /** "Checked 3 hours ago". Undefined within a minute of the last run. */
  get label(): string | undefined {
    const age = Date.now() - [...this.counts.keys()].reduce((a, b) => Math.max(a, b), 0);
    return this.counts.size > 0 && age >= MINUTE ? `Checked ${ago(age)}` : undefined;
  }

  private count({ details }: Marker, change: number): void {
    if (details?.foundAt === undefined) return;
    const count = (this.counts.get(details.foundAt) ?? 0) + change;
    if (count > 0) this.counts.set(details.foundAt, count);
    else this.counts.delete(details.foundAt);
  }
}
