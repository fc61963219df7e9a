import * as vscode from 'vscode';
import { listNameOf } from '../../../core/bookmarks/bookmark';
import type { AttributeChanges } from '../../../core/markers/attributes';
import { isUserEditable, type Attributes, type Marker } from '../../../core/markers/marker';
import type { Resource } from '../../../core/markers/resource';
import type { Workbench } from '../../config/workbench';
import { Lifetime } from '../../host/lifetime';
import type { UserMarkers } from '../../keeping/userMarkers';
import type { Spot } from '../editing/spots';

const ACTIVE_LIST_KEY = 'bookmarks.activeList.v1';

/** The workspace's bookmarks, and the list that the user is working with. */
export class Bookmarks extends Lifetime {
  private readonly listChanged = this.own(new vscode.EventEmitter<void>());
  readonly onDidChangeActiveList = this.listChanged.event;

  constructor(
    private readonly workbench: Workbench,
    private readonly userMarkers: UserMarkers,
  ) {
    super();
  }

  /** With none, new bookmarks join no list and all are walked. */
  get activeList(): string | undefined {
    return this.workbench.context.workspaceState.get(ACTIVE_LIST_KEY);
  }

  async activate(list: string | undefined): Promise<void> {
    await this.workbench.context.workspaceState.update(ACTIVE_LIST_KEY, list);
    this.listChanged.fire();
  }

  /** Those of a file, or all. */
  all(resource?: Resource): Marker[] {
    return this.workbench.store.find({ resource, depth: 'zero', type: 'bookmark' });
  }

  /** Those that can be gone to: placed, and in the active list. */
  reachable(resource?: Resource): Marker[] {
    const list = this.activeList;
    return this.all(resource).filter((one) => !one.unplaced && (list === undefined || listNameOf(one) === list));
  }

  /** The user's bookmarks that start on a spot's line, or are on its whole file. */
  at({ resource, range }: Spot): Marker[] {
    return this.all(resource).filter(
      (one) => isUserEditable(one) && !one.unplaced && one.range?.startLine === range?.startLine,
    );
  }

  /** The new bookmark joins the active list. */
  add({ resource, range, details }: Omit<Spot, 'text'>, attributes: Attributes = {}): Promise<Marker> {
    const list = this.activeList;
    const draft = { type: 'bookmark', range, details, attributes: { ...(list && { list }), ...attributes } };
    return this.userMarkers.create(resource, draft);
  }

  async update(bookmarks: readonly Marker[], changes: AttributeChanges): Promise<void> {
    await Promise.all(bookmarks.map(({ id }) => this.userMarkers.update(id, changes)));
  }

  /** What to say when `reachable` is empty. */
  absence(place = ''): string {
    const list = this.activeList;
    return `There are no bookmarks${list === undefined ? '' : ` of the list "${list}"`} to go to${place}.`;
  }
}
