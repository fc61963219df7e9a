import { join } from 'node:path';
import { serialQueue } from '../../../core/concurrency';
import { asProduced, Owner, type MarkerDraft } from '../../../core/model/markers/marker';
import type { Resource } from '../../../core/model/markers/resource';
import { splitLines } from '../../../core/model/text/lines';
import { isAtOrUnder } from '../../../core/paths';
import { forEachSliced } from '../../../node/forEachSliced';
import { CacheFile } from '../../../node/storage/cacheFile';
import type { FolderChange } from '../../config/configuration';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/backgroundActivity';
import { Lifetime } from '../../host/lifetime';
import { storageFolderOf } from '../../host/storageFolder';
import type { Tracker } from '../../keeping/tracking/tracker';
import type { DiagnosticMirror } from '../diagnosticMirror';

const VERSION = 1;

interface CheckedFile {
  readonly resource: Resource;
  /** What the ranges refer to. Absent if there is no problem. */
  readonly text: string | undefined;
  readonly problems: readonly MarkerDraft[];
}

/** Stores what Check Files has found, and brings it back when its folder is next open. */
export class StoredProblems extends Lifetime {
  private readonly unsaved = new Set<Resource>();
  private readonly saving: Debounced;
  private readonly inTurn = serialQueue();

  constructor(
    private readonly workbench: Workbench,
    private readonly mirror: DiagnosticMirror,
    private readonly tracker: Tracker,
    private readonly onRestored: (file: Resource) => void,
  ) {
    super();
    const { activity, configuration, store } = workbench;
    this.saving = this.own(activity.debounce(5000, () => this.save()));
    this.own(mirror.onDidChangeChecked((file) => this.saveSoon(file)));
    this.own(
      store.onDidChange((deltas) => {
        for (const { kind, marker } of deltas)
          if (kind !== 'changed' && marker.owner === Owner.checked) this.saveSoon(marker.resource);
      }),
    );
    this.own(configuration.onDidChangeFolders((change) => activity.run(this.followFolders(change))));
    activity.run(this.followFolders({ added: configuration.folders, removed: [] }));
  }

  save(): Promise<void> {
    return this.inTurn(() => this.writeUnsaved());
  }

  private async writeUnsaved(): Promise<void> {
    for (const folder of [...this.unsaved]) {
      this.unsaved.delete(folder);
      // The folder may have just left the workspace.
      const files = this.mirror.checkedFiles.filter(
        (file) => isAtOrUnder(file, folder) && (this.folderOf(file) ?? folder) === folder,
      );
      await this.tracker.whenRead(files);
      const archive = this.archiveOf(folder);
      await (files.length > 0 ? archive.write(this.contentOf(files)) : archive.remove());
    }
  }

  private *contentOf(files: readonly Resource[]): Generator<CheckedFile> {
    for (const resource of files) {
      const markers = this.workbench.store.at(resource).filter(({ owner }) => owner === Owner.checked);
      const text = markers[0] && this.tracker.anchorOf(markers[0])?.lines.join('\n');
      const problems = markers.map(asProduced).map(({ type, range, attributes, details }) => ({
        type,
        range,
        attributes,
        details: { foundAt: Date.now(), ...details },
      }));
      yield { resource, text, problems };
    }
  }

  private followFolders({ added, removed }: FolderChange): Promise<void> {
    return this.inTurn(async () => {
      await this.writeUnsaved();
      this.mirror.forgetChecked(removed, new Set(this.mirror.checkedFiles.filter((file) => this.folderOf(file))));
      for (const folder of added) await this.restore(folder);
    });
  }

  private async restore(folder: Resource): Promise<void> {
    const { resources, store } = this.workbench;
    const files = await this.archiveOf(folder).read();
    const stored = new Set(files.map(({ resource }) => resource));
    await forEachSliced(files, ({ resource: before, text, problems }) => {
      const now = resources.orSpellingVariant(before);
      const resource = stored.has(now) ? before : now;
      const lines = text === undefined ? undefined : splitLines(text);
      for (const marker of this.mirror.restore(resource, problems))
        this.tracker.restore(marker, lines && marker.range && { lines, range: marker.range });
      this.onRestored(resource);
    });
    store.flush();
    this.unsaved.delete(folder);
  }

  private saveSoon(file: Resource): void {
    const folder = this.folderOf(file);
    if (folder === undefined) return;
    this.unsaved.add(folder);
    this.saving.schedule();
  }

  private folderOf(file: Resource): Resource | undefined {
    return this.workbench.resources.folders.folderOf(file)?.resource;
  }

  private archiveOf(folder: Resource): CacheFile<CheckedFile> {
    return new CacheFile(join(storageFolderOf(this.workbench, folder), 'checked-files.jsonl.gz'), VERSION);
  }
}
