import type * as vscode from 'vscode';
import type { Attributes, Marker } from '../../../core/model/markers/marker';
import type { Resource } from '../../../core/model/markers/resource';
import type { Anchor } from '../../../core/model/text/anchor';
import type { Workbench } from '../../config/workbench';
import type { Tracker } from '../tracking/tracker';
import type { Journals } from './journals';

/**
 * Why a marker is to be written, weakest first: its text changed; its file was saved in this window; it was changed
 * on purpose. Only the last wins over what another window or a teammate wrote meanwhile.
 */
const REASONS = ['shifted', 'saved', 'changed'] as const;
export type WriteReason = (typeof REASONS)[number];

export interface MarkerFileContext {
  readonly workbench: Workbench;
  readonly tracker: Tracker;
  readonly journals: Journals;
  /** Called when a marker is no longer in this marker file. Another may still hold it. */
  readonly onGone: (id: string) => void;
}

/** A failure that retrying will not fix. The file's watcher triggers the next attempt. */
export class BlockedError extends Error {
  constructor(
    message: string,
    readonly remedies: Readonly<Record<string, () => unknown>> = {},
  ) {
    super(message);
  }
}

/** Keeps one file of stored markers and the store in step, in both directions. */
export abstract class MarkerFile {
  /** The markers that belong here, whether written yet or not. */
  protected readonly ids = new Set<string>();
  private unwritten = new Map<string, WriteReason>();
  /** The attribute objects of markers just read from the file. Their deltas must not be written back. */
  private readonly echoes = new WeakSet<Attributes>();

  /** For messages. */
  abstract readonly path: string;
  /** Whether it is the team's file, not the user's own. */
  abstract readonly isShared: boolean;

  /** @param folder absent in a window with no folder */
  constructor(
    readonly folder: Resource | undefined,
    protected readonly context: MarkerFileContext,
  ) {}

  /** Reads what others wrote, then writes the local changes. After a failure those remain unwritten. */
  abstract sync(): Promise<void>;

  /** Calls `onChange` when someone else writes the file. */
  abstract watch(onChange: () => void): Promise<vscode.Disposable>;

  get hasUnwritten(): boolean {
    return this.unwritten.size > 0;
  }

  get markers(): Marker[] {
    return [...this.ids].flatMap((id) => this.context.workbench.store.get(id) ?? []);
  }

  has(id: string): boolean {
    return this.ids.has(id);
  }

  /** Whether a change made on purpose has yet to be written. */
  isAhead(id: string): boolean {
    return this.unwritten.get(id) === 'changed';
  }

  /** Marks the marker's next delta as one that must not be written. */
  expectEcho(marker: Marker): void {
    this.echoes.add(marker.attributes);
  }

  /** True once, for the delta of a marker that was just read from here. */
  takeEcho(marker: Marker): boolean {
    return this.echoes.delete(marker.attributes);
  }

  put(id: string, reason: WriteReason): void {
    this.ids.add(id);
    this.note(id, reason);
  }

  remove(id: string): void {
    if (this.ids.delete(id)) this.note(id, 'changed');
  }

  /** Takes the markers out of the window and leaves them in the file. */
  unload(): void {
    for (const id of this.ids) this.release(id);
  }

  protected restore(marker: Marker, anchor: Anchor | undefined): void {
    this.ids.add(marker.id);
    this.expectEcho(marker);
    this.context.tracker.restore(marker, anchor);
  }

  protected release(id: string): void {
    this.unwritten.delete(id);
    if (this.ids.delete(id)) this.context.onGone(id);
  }

  /** Runs `write`, which calls `take` to get the unwritten changes. If it fails, they count as unwritten again. */
  protected async writing(
    write: (take: () => Promise<ReadonlyMap<string, WriteReason>>) => Promise<void>,
  ): Promise<void> {
    const { workbench, tracker } = this.context;
    let taken = new Map<string, WriteReason>();
    try {
      await write(async () => {
        workbench.store.flush();
        [taken, this.unwritten] = [this.unwritten, taken];
        await tracker.whenRead(new Set([...taken.keys()].flatMap((id) => workbench.store.get(id)?.resource ?? [])));
        return taken;
      });
    } catch (error) {
      for (const [id, reason] of taken) this.note(id, reason);
      throw error;
    }
  }

  /** The marker to write, or nothing if its id is to be deleted. */
  protected markerToWrite(id: string): Marker | undefined {
    return this.ids.has(id) ? this.context.workbench.store.get(id) : undefined;
  }

  private note(id: string, reason: WriteReason): void {
    if (REASONS.indexOf(reason) >= REASONS.indexOf(this.unwritten.get(id) ?? reason)) this.unwritten.set(id, reason);
  }
}
