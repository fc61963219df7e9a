import { memoize } from '../../../core/collections';
import { fileOf, wholeOf } from '../../../core/markers/cells';
import { Owner, type FormerFile, type Marker } from '../../../core/markers/marker';
import { rebase, type Resource } from '../../../core/markers/resource';
import { splitLines, type Lines } from '../../../core/text/lines';
import { forgetting, isSameFile, mayJoin, movedTo, ownFileOf } from '../../../core/tracking/formerFiles';
import { mayHaveReplaced } from '../../../core/tracking/successor';
import type { Workbench } from '../../config/workbench';
import type { Storage } from '../storage/storage';
import type { Tracker } from './tracker';

/** Takes markers back to the files that they have left, when those return. */
export class Returns {
  /** The stamp of each file when it was found to be another of the same name. */
  private readonly refused = new WeakMap<FormerFile, string>();

  constructor(
    private readonly workbench: Workbench,
    private readonly tracker: Tracker,
    private readonly storage: Storage,
  ) {}

  /** A marker's own file gets it back, whatever has become of the file that it is in. */
  toOwnFiles(): Promise<void> {
    return this.moveAll((marker) => [ownFileOf(marker) ?? []].flat());
  }

  /** Another file that it was in does only if that has taken the place of the one that it is in. */
  toOtherFiles(): Promise<void> {
    const { workbench, tracker } = this;
    const sightingOf = memoize((resource: Resource) => tracker.sightings.look(resource));
    return this.moveAll(({ resource, details }) => {
      // Also of a file that is there, so that one which comes beside it is not later taken for its successor.
      const seen = sightingOf(resource);
      return (tracker.isMissing(resource) ? (details?.formerFiles ?? []) : [])
        .filter(({ file }) => mayHaveReplaced(workbench.resources.factsOf(file)?.bornAt ?? 0, seen))
        .filter(({ file }) => mayJoin(fileOf(resource), tracker.userMarkersIn(file)))
        .reverse();
    });
  }

  private async moveAll(candidatesFor: (marker: Marker) => readonly FormerFile[]): Promise<void> {
    const { store, resources } = this.workbench;
    const texts = new Map<Resource, Lines | undefined>();
    const all = store.resourcesOf(Owner.user).flatMap((resource) => store.at(resource));
    for (const { id } of all.filter(({ details }) => details?.formerFiles)) {
      let marker = store.get(id);
      for (const former of marker ? candidatesFor(marker) : []) {
        if (!marker || !(await this.isBack(former, marker, texts))) continue;
        // It may have been moved or deleted during the reading.
        marker = store.get(id);
        if (!marker || !candidatesFor(marker).includes(former)) break;
        const from = fileOf(marker.resource);
        const moved = movedTo(marker, this.tracker.anchorOf(marker), former.file, 'guessed');
        this.storage.expectCheckout(marker);
        // Files that are there side by side are not names of one another.
        this.tracker.restore(
          resources.factsOf(from) ? forgetting(moved, from) : moved,
          former.anchor ?? this.tracker.anchorOf(marker),
        );
        break;
      }
    }
  }

  private async isBack(former: FormerFile, marker: Marker, known: Map<Resource, Lines | undefined>): Promise<boolean> {
    const { resources, texts } = this.workbench;
    const { file, anchor } = former;
    const stamp = resources.factsOf(file)?.stamp;
    // Only a disk has stamps.
    if (file.startsWith('file:') && (stamp === undefined || stamp === this.refused.get(former))) return false;
    if (!anchor) return (await texts.presenceOf(file)) !== 'missing';

    const whole = wholeOf(rebase(marker.resource, fileOf(marker.resource), file));
    if (!known.has(whole)) {
      const text = await texts.readFile(whole);
      known.set(whole, typeof text === 'string' ? splitLines(text) : undefined);
    }
    const lines = known.get(whole);
    const isBack = lines !== undefined && isSameFile(anchor, lines);
    if (lines && !isBack && stamp !== undefined) this.refused.set(former, stamp);
    return isBack;
  }
}
