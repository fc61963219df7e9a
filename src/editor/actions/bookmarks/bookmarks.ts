import * as vscode from 'vscode';
import { isPlain, labelOf, listNameOf, noteOf } from '../../../core/bookmarks/bookmark';
import type { AttributeChanges } from '../../../core/model/markers/attributes';
import { isUserEditable, type Attributes, type Marker } from '../../../core/model/markers/marker';
import type { Resource } from '../../../core/model/markers/resource';
import { counted, oneLine } from '../../../core/model/text/wording';
import type { Workbench } from '../../config/workbench';
import { Lifetime } from '../../host/lifetime';
import type { UserMarkers } from '../../keeping/userMarkers';
import { namesMarkers, type Targets } from '../../views/commandTargets';
import type { Deletion } from '../editing/deletion';
import type { MarkerLocation } from '../editing/newMarkerLocations';
import { restoreAttributes } from '../editing/offerUndo';

const ACTIVE_LIST_KEY = 'bookmarks.activeList.v1';

/** The workspace's bookmarks, and the list that the user is working with. */
export class Bookmarks extends Lifetime {
  private readonly listChanged = this.own(new vscode.EventEmitter<void>());
  readonly onDidChangeActiveList = this.listChanged.event;

  constructor(
    private readonly workbench: Workbench,
    private readonly userMarkers: UserMarkers,
    private readonly deletion: Deletion,
    private readonly targets: Targets,
  ) {
    super();
  }

  /** Without an active list, new bookmarks join no list, and Next and Previous visit all bookmarks. */
  get activeList(): string | undefined {
    return this.workbench.context.workspaceState.get(ACTIVE_LIST_KEY);
  }

  async activate(list: string | undefined): Promise<void> {
    await this.workbench.context.workspaceState.update(ACTIVE_LIST_KEY, list);
    this.listChanged.fire();
  }

  all(resource?: Resource): Marker[] {
    return this.workbench.store.find({ resource, depth: 'zero', type: 'bookmark' });
  }

  /** Whether a bookmark is in the active list. Always true when no list is active. */
  isActive(bookmark: Marker): boolean {
    const list = this.activeList;
    return list === undefined || listNameOf(bookmark) === list;
  }

  /** The bookmarks to navigate to: placed, and in the active list. */
  reachable(resource?: Resource): Marker[] {
    return this.all(resource).filter((one) => !one.unplaced && this.isActive(one));
  }

  /**
   * The user's active bookmarks that start on a location's line or, for a location without a range, mark the whole
   * file.
   */
  at({ resource, range }: MarkerLocation): Marker[] {
    return this.reachable(resource).filter((one) => isUserEditable(one) && one.range?.startLine === range?.startLine);
  }

  /** The user's bookmarks that a command's arguments refer to. On a line, those of the active list take precedence. */
  meantBy(args: readonly unknown[]): Marker[] {
    const { types } = this.workbench.configuration.registry;
    const all = this.targets
      .markersOf(args)
      .filter((one) => types.isSubtype(one.type, 'bookmark') && isUserEditable(one));
    const active = all.filter((one) => this.isActive(one));
    return namesMarkers(args) || active.length === 0 ? all : active;
  }

  /** The new bookmark joins the active list. */
  add({ resource, range, details }: Omit<MarkerLocation, 'text'>, attributes: Attributes = {}): Promise<Marker> {
    const list = this.activeList;
    const draft = { type: 'bookmark', range, details, attributes: { ...(list && { list }), ...attributes } };
    return this.userMarkers.create(resource, draft);
  }

  async update(bookmarks: readonly Marker[], changes: AttributeChanges): Promise<void> {
    await Promise.all(bookmarks.map(({ id }) => this.userMarkers.update(id, changes)));
  }

  /** @param former the bookmarks as they were before a change */
  restore(former: readonly Marker[], attribute: string): Promise<void> {
    return restoreAttributes(this.workbench, this.userMarkers, former, [attribute]);
  }

  /** Deletes bookmarks, and offers Undo unless toggling again would restore them. */
  async toggleOff(bookmarks: readonly Marker[]): Promise<void> {
    if (bookmarks.every((one) => isPlain(one, this.activeList))) await this.deletion.deleteQuietly(bookmarks);
    else await this.deletion.delete(bookmarks, `Deleted ${nameOfBookmarks(bookmarks)}.`);
  }

  /** What to say when `reachable` is empty. */
  noBookmarksMessage(place = ''): string {
    const list = this.activeList;
    return `There are no bookmarks${list === undefined ? '' : ` of the list "${list}"`} to go to${place}.`;
  }
}

/** Such as `the bookmark "Start" of the list "bug"`, or `3 bookmarks`. */
export function nameOfBookmarks(bookmarks: readonly Marker[]): string {
  const [first] = bookmarks;
  if (!first || bookmarks.length > 1) return counted(bookmarks.length, 'bookmark');
  const [label, list] = [oneLine(labelOf(first), 60), oneLine(listNameOf(first) ?? '', 30)];
  const note = noteOf(first) && ' with a note';
  return `${label ? `the bookmark "${label}"` : 'a bookmark'}${list && ` of the list "${list}"`}${note}`;
}
