import { mkdir } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import { memoize } from '../../../core/collections';
import type { Marker } from '../../../core/markers/marker';
import type { Resource } from '../../../core/markers/resource';
import {
  markerOf,
  recordOf,
  textsOf,
  type JournalEntry,
  type MarkerRecord,
  type StoredPlace,
} from '../../../core/storage/record';
import { contentRange, type Lines } from '../../../core/text/lines';
import { rangeOf } from '../../../core/text/range';
import { anchorAmong, type Anchor } from '../../../core/tracking/anchor';
import { Journal, NewerFormatError, type News } from '../../../node/storage/journal';
import { forEachSliced } from '../../host/activity';
import { warn } from '../../host/messages';
import { storageFolderOf } from '../../host/storageFolder';
import { BlockedError, Shelf, type ShelfContext } from './shelf';

/** The user's own markers in one workspace folder. */
export class JournalShelf extends Shelf {
  private readonly journal: Journal;

  readonly path: string;
  readonly isShared = false;

  constructor(folder: Resource | undefined, context: ShelfContext) {
    super(folder, context);
    this.journal = new Journal(storageFolderOf(context.workbench, folder));
    this.path = this.journal.path;
  }

  async watch(onChange: () => void): Promise<vscode.Disposable> {
    const folder = dirname(this.path);
    await mkdir(folder, { recursive: true });
    const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(folder, basename(this.path)));
    watcher.onDidCreate(onChange);
    watcher.onDidChange(onChange);
    return watcher;
  }

  async sync(): Promise<void> {
    try {
      await this.writing((take) =>
        this.journal.exchange(async (news) => {
          await this.takeIn(news);
          return { entries: await this.entriesFor((await take()).keys()), liveCount: this.ids.size };
        }),
      );
    } catch (error) {
      if (!(error instanceof NewerFormatError)) throw error;
      throw new BlockedError(
        `${error.message} It is left untouched; update to see those markers and to save new ones.`,
      );
    }
  }

  private async takeIn({ records, extent, setAside }: News): Promise<void> {
    if (setAside !== undefined) {
      const message = `The stored markers were damaged. What could be read is restored, and the file is kept as ${setAside}`;
      this.context.workbench.log.warn(message);
      void warn(message);
    }
    if (extent !== 'additions') {
      for (const id of this.ids) {
        if (records.has(id)) continue;
        if (extent === 'complete') records.set(id, undefined);
        else this.put(id, 'changed');
      }
    }

    const texts = new Map<string | undefined, Lines | undefined>();
    for (const record of records.values()) {
      for (const hash of record ? textsOf(record) : [])
        if (!texts.has(hash)) texts.set(hash, await this.journal.texts.read(hash));
    }
    await forEachSliced(records, ([id, record]) => {
      if (this.isAhead(id)) return;
      if (record) this.restoreRecord(record, texts);
      else this.release(id);
    });
  }

  private restoreRecord(record: MarkerRecord, texts: ReadonlyMap<string | undefined, Lines | undefined>): void {
    const marker = markerOf(record, this.folder);
    if (record.seen) this.context.tracker.sightings.recall(marker.resource, record.seen);
    const anchor = anchorOf(marker, texts.get(record.text));
    const lines = texts.get(record.saved?.text);
    const saved = record.saved && lines && { lines, range: rangeOf(...record.saved.range) };
    this.restore(marker, anchor && { ...anchor, saved });
  }

  private async entriesFor(ids: Iterable<string>): Promise<JournalEntry[]> {
    const { tracker } = this.context;
    const sightingOf = memoize((resource: Resource) => tracker.sightings.look(resource));
    const texts = new Set<Lines>();
    const placeOf = ({ lines, range, saved }: Anchor): StoredPlace => {
      texts.add(lines);
      return { range, text: this.journal.texts.hashOf(lines), saved: saved && placeOf(saved) };
    };
    const entries: JournalEntry[] = [];
    await forEachSliced(ids, (id) => {
      const marker = this.markerToWrite(id);
      if (!marker) return void entries.push({ delete: id });
      const anchor = tracker.anchorOf(marker);
      const place = anchor && placeOf(anchor);
      entries.push({ put: { ...recordOf(marker, this.folder, place), seen: sightingOf(marker.resource) } });
    });
    for (const lines of texts) await this.journal.texts.write(lines);
    return entries;
  }
}

/** If the old text is lost, the marker's own line may still find it. */
function anchorOf({ range, details }: Marker, lines: Lines | undefined): Anchor | undefined {
  if (!range) return undefined;
  if (lines) return { lines, range };
  // The excerpt has lost its indentation, so the columns no longer fit.
  return details?.excerpt
    ? anchorAmong([details.excerpt], range.startLine, contentRange(range.startLine, details.excerpt))
    : undefined;
}
