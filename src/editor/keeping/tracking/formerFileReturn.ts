import { memoize } from '../../../core/collections';
import { isSameFile, mayJoin, movedTo, ownFileOf, withoutFormerFile } from '../../../core/keeping/tracking/formerFiles';
import { mayHaveReplaced } from '../../../core/keeping/tracking/renameGuess';
import { Owner, type FormerFile, type Marker } from '../../../core/model/markers/marker';
import { fileOf, wholeTextOf } from '../../../core/model/markers/notebookCells';
import { rebase, type Resource } from '../../../core/model/markers/resource';
import { splitLines, type Lines } from '../../../core/model/text/lines';
import type { Workbench } from '../../config/workbench';
import type { MarkerStorage } from '../storage/markerStorage';
import type { Tracker } from './tracker';

interface FileText {
  readonly stamp?: string | undefined;
  readonly lines?: Lines;
}

/** Moves markers back to their former files when those return. */
export class FormerFileReturn {
  /** The stamp of each file that turned out to be another file of the same name. */
  private readonly refused = new WeakMap<FormerFile, string | undefined>();

  constructor(
    private readonly workbench: Workbench,
    private readonly tracker: Tracker,
    private readonly storage: MarkerStorage,
  ) {}

  /** Returns markers to their real files, even if the files that they are in now still exist. */
  toOwnFiles(): Promise<void> {
    return this.moveAll((marker) => [ownFileOf(marker) ?? []].flat());
  }

  /** Returns markers to their other former files, but only where one has replaced the marker's current file. */
  toOtherFiles(): Promise<void> {
    const { workbench, tracker } = this;
    const lastSeenOf = memoize((resource: Resource) => tracker.fileIdentities.observe(resource));
    return this.moveAll(({ resource, details }) => {
      // Observe existing files too, so that a file created beside one is not later taken for its replacement.
      const seen = lastSeenOf(resource);
      const hasTakenItsPlace = ({ file }: FormerFile): boolean => {
        const facts = workbench.resources.factsOf(file);
        // The same file under its old name is a real rename, which `FileRenames` handles.
        if (seen?.identity && seen.identity === facts?.identity) return false;
        return mayHaveReplaced(facts?.bornAt ?? 0, seen) && mayJoin(fileOf(resource), tracker.userMarkersIn(file));
      };
      return tracker.isMissing(resource) ? (details?.formerFiles ?? []).filter(hasTakenItsPlace).reverse() : [];
    });
  }

  private async moveAll(candidatesFor: (marker: Marker) => readonly FormerFile[]): Promise<void> {
    const { store } = this.workbench;
    const read = memoize((text: Resource) => this.read(text));
    const all = store.resourcesOf(Owner.user).flatMap((resource) => store.at(resource));
    for (const marker of all.filter(({ details }) => details?.formerFiles)) {
      for (const former of candidatesFor(marker)) {
        if (!(await this.isBack(former, marker, read))) continue;
        // It may have been moved or deleted during the reading.
        const current = store.get(marker.id);
        if (current && candidatesFor(current).includes(former)) this.moveBack(current, former);
        break;
      }
    }
  }

  private moveBack(marker: Marker, { file, anchor }: FormerFile): void {
    const [from, here] = [fileOf(marker.resource), this.tracker.anchorOf(marker)];
    const moved = movedTo(marker, here, file, 'guessed');
    this.storage.expectCheckout(marker);
    // If both files exist, neither is a rename of the other, so forget the one being left.
    this.tracker.restore(
      this.workbench.resources.factsOf(from) ? withoutFormerFile(moved, from) : moved,
      anchor ?? here,
    );
  }

  private async isBack(
    former: FormerFile,
    { resource }: Marker,
    read: (text: Resource) => Promise<FileText>,
  ): Promise<boolean> {
    const { resources, texts } = this.workbench;
    const { file, anchor } = former;
    // Skip reading a file that is still gone, or unchanged since it was refused.
    if (file.startsWith('file:') && resources.factsOf(file)?.stamp === this.refused.get(former)) return false;
    if (!anchor) return (await texts.presenceOf(file)) !== 'missing';
    const { stamp, lines } = await read(wholeTextOf(rebase(resource, fileOf(resource), file)));
    if (lines && isSameFile(anchor, lines)) return true;
    this.refused.set(former, stamp);
    return false;
  }

  private async read(resource: Resource): Promise<FileText> {
    const stamp = this.workbench.resources.factsOf(resource)?.stamp;
    const text = await this.workbench.texts.readFile(resource);
    return typeof text === 'string' ? { stamp, lines: splitLines(text) } : {};
  }
}
