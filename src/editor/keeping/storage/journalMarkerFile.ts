import { mkdir } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import { memoize } from '../../../core/collections';
import {
  recordOf,
  type JournalEntry,
  type MarkerRecord,
  type StoredTexts,
} from '../../../core/keeping/storage/markerRecord';
import type { Resource } from '../../../core/model/markers/resource';
import type { Lines } from '../../../core/model/text/lines';
import { forEachSliced } from '../../../node/forEachSliced';
import type { Journal, JournalChanges } from '../../../node/storage/journal';
import { NewerFormatError } from '../../../node/storage/journalFile';
import { BlockedError, MarkerFile, type MarkerFileContext } from './markerFile';
import { fromJournal, isOnCellUri, textsFor } from './storedMarkers';

/** The user's own markers in one workspace folder. */
export class JournalMarkerFile extends MarkerFile {
  private readonly journal: Journal;
  private hasSynced = false;

  readonly path: string;
  readonly isShared = false;

  constructor(folder: Resource | undefined, context: MarkerFileContext) {
    super(folder, context);
    this.journal = context.journals.open(folder);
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
    const isNoteDue = this.hasUnwritten || !this.hasSynced;
    try {
      await this.writing((take) =>
        this.journal.exchange(async (changes) => {
          await this.load(changes);
          return { entries: await this.entriesFor((await take()).keys()), liveCount: this.ids.size };
        }),
      );
    } catch (error) {
      if (!(error instanceof NewerFormatError)) throw error;
      throw new BlockedError(
        `${error.message} It is left untouched; update to see those markers and to save new ones.`,
      );
    }
    this.hasSynced = true;
    if (isNoteDue) await this.context.journals.updateNote(this.folder);
  }

  private async load({ records, extent }: JournalChanges): Promise<void> {
    if (extent !== 'additions') {
      for (const id of this.ids) {
        if (records.has(id)) continue;
        if (extent === 'complete') records.set(id, undefined);
        else this.put(id, 'changed');
      }
    }

    const texts = await textsFor(records.values(), this.journal.texts);
    await forEachSliced(records, ([id, record]) => {
      if (this.isAhead(id)) return;
      if (record) this.restoreRecord(record, texts);
      else this.release(id);
    });
  }

  private restoreRecord(record: MarkerRecord, texts: StoredTexts): void {
    const { marker: stored, anchor } = fromJournal(record, this.folder, texts);
    const marker = { ...stored, resource: this.context.workbench.resources.respelled(stored.resource) };
    if (record.seen) this.context.tracker.fileIdentities.restore(marker.resource, record.seen);
    this.restore(marker, anchor);
    if (isOnCellUri(record) || marker.resource !== stored.resource) this.put(marker.id, 'shifted');
  }

  private async entriesFor(ids: Iterable<string>): Promise<JournalEntry[]> {
    const { tracker } = this.context;
    const lastSeenOf = memoize((resource: Resource) => tracker.fileIdentities.observe(resource));
    const texts = new Set<Lines>();
    const hashOf = (lines: Lines): string => {
      texts.add(lines);
      return this.journal.texts.hashOf(lines);
    };
    const entries: JournalEntry[] = [];
    await forEachSliced(ids, (id) => {
      const marker = this.markerToWrite(id);
      if (!marker) return void entries.push({ delete: id });
      const record = recordOf(marker, this.folder, tracker.anchorOf(marker), hashOf);
      entries.push({ put: { ...record, seen: lastSeenOf(marker.resource) } });
    });
    for (const lines of texts) await this.journal.texts.write(lines);
    return entries;
  }
}
