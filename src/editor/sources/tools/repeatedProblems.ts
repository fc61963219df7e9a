import { groupBy } from '../../../core/collections';
import type { Delta } from '../../../core/model/markers/deltas';
import { isMirrored, isReported, Owner, type Marker } from '../../../core/model/markers/marker';
import type { Resource } from '../../../core/model/markers/resource';
import { repeatsAmong, twinsAmong } from '../../../core/sources/tools/duplicateProblems';
import { aliasesIn } from '../../../core/sources/tools/folderTools';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/backgroundActivity';
import type { TextSnapshot } from '../../host/fileTexts';
import { Lifetime } from '../../host/lifetime';
import { tabsOf } from '../../host/tabs';
import type { Tracker } from '../../keeping/tracking/tracker';

/** A finding that an extension has reported too. */
interface Twinned {
  readonly owner: string;
  /** The text when the tool and the extension first agreed. */
  readonly snapshot: TextSnapshot;
  /** The extension has since seen another text, and dropped the problem. */
  readonly isOverruled: boolean;
}

/**
 * Flags the markers that repeat another, so that a problem shows once, and links each to its twins. When an extension
 * shows that an edit fixed a finding, the finding stays hidden until the tool runs again or the edit is undone.
 */
export class RepeatedProblems extends Lifetime {
  /** By resource and id. */
  private readonly twinned = new Map<Resource, Map<string, Twinned>>();
  private readonly stale = new Set<Resource>();
  private readonly flagging: Debounced;

  constructor(
    private readonly workbench: Workbench,
    tracker: Tracker,
  ) {
    super();
    const { store, activity } = workbench;
    this.flagging = this.own(activity.debounce(100, () => this.flagStale()));
    this.own(store.onDidChange((deltas) => this.onDeltas(deltas)));
    this.own(store.onWillReplace(({ owner, resource }) => this.reconsider(resource, (one) => one.owner === owner)));
    // With no tab, no extension has seen the new text.
    this.own(tracker.onDidChangeText((resource) => this.reconsider(resource, () => !this.hasTab(resource))));
  }

  private onDeltas(deltas: readonly Delta[]): void {
    for (const delta of deltas) {
      const { marker } = delta;
      const mayMatter = isMirrored(marker) || isReported(marker) || marker.owner === Owner.config;
      // Twins move together, so only added, removed or reworded markers can change the result.
      if (mayMatter && (delta.kind !== 'changed' || marker.attributes !== delta.previous.attributes))
        this.stale.add(marker.resource);
    }
    this.flagStale();
  }

  private reconsider(resource: Resource, isOutdated: (twinned: Twinned) => boolean): void {
    const all = this.twinned.get(resource);
    for (const [id, one] of all ?? []) {
      if (!one.isOverruled) continue;
      if (isOutdated(one)) all?.delete(id);
      this.stale.add(resource);
      this.flagging.schedule();
    }
  }

  private flagStale(): void {
    const resources = [...this.stale];
    this.stale.clear();
    for (const resource of resources) this.flag(resource);
  }

  private flag(resource: Resource): void {
    const { store, configuration } = this.workbench;
    const markers = store.at(resource);
    const aliases = markers.every(isMirrored) ? undefined : aliasesIn(configuration.registry.tools.values());
    const liveOf = aliases && twinsAmong(markers, aliases);
    const repeats = aliases && repeatsAmong(markers, aliases, liveOf);
    const findingsOf = groupBy(liveOf?.keys() ?? [], (finding) => liveOf?.get(finding));
    const twinned = new Map<string, Twinned>();
    for (const marker of markers) {
      const hasTwin = repeats?.has(marker) ?? false;
      const state = isReported(marker) ? this.stateOf(marker, hasTwin) : undefined;
      if (state) twinned.set(marker.id, state);
      const isRepeat = hasTwin || state !== undefined;
      const live = liveOf?.get(marker);
      const twins = (live ? [live] : findingsOf.get(marker))?.map(({ attributes }) => attributes);
      const hasSameTwins =
        twins?.length === marker.twins?.length && (twins ?? []).every((twin, at) => twin === marker.twins?.[at]);
      if (isRepeat !== (marker.isRepeat ?? false) || !hasSameTwins) store.put({ ...marker, isRepeat, twins });
    }
    if (twinned.size > 0) this.twinned.set(resource, twinned);
    else this.twinned.delete(resource);
  }

  private stateOf({ id, owner, resource }: Marker, hasTwin: boolean): Twinned | undefined {
    const { texts } = this.workbench;
    const known = this.twinned.get(resource)?.get(id);
    const document = texts.documentOf(resource);
    if (hasTwin) {
      const snapshot = known?.snapshot ?? (document && texts.snapshotOf(document));
      return snapshot && { owner, snapshot, isOverruled: false };
    }
    if (!known || (document && !known.snapshot.differsFromDocument())) return undefined;
    // Extensions also drop their problems when a tab closes.
    return known.isOverruled || this.hasTab(resource) ? { ...known, isOverruled: true } : undefined;
  }

  private hasTab(resource: Resource): boolean {
    return tabsOf(this.workbench.texts.uriOf(resource)).length > 0;
  }
}
