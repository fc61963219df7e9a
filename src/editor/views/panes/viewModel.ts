import * as vscode from 'vscode';
import { getOrCreate } from '../../../core/collections';
import type { Delta } from '../../../core/model/markers/deltas';
import { isNote } from '../../../core/presentation/listings/folderNote';
import type { Listing } from '../../../core/presentation/listings/listing';
import { hasDefaultLayout } from '../../../core/presentation/listings/treeLayout';
import { focusPartOf, type Focus } from '../../../core/views/filterScope';
import { columnsOf, sortingBy, type ViewState } from '../../../core/views/viewState';
import type { Workbench } from '../../config/workbench';
import { Lifetime } from '../../host/lifetime';
import type { GitQuestion } from '../history/gitHistory';

/** One view as the user has set it up, shared by all that show it: a tree, the table, the status bar. */
export class ViewModel extends Lifetime {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  private readonly key: string;
  /** The cached listings, keyed by `isTree`. */
  private readonly current = new Map<boolean, Listing>();

  state: ViewState;
  /** Whether the listing has ever been read. */
  isListed = false;
  /** Fires synchronously and often, so presenters debounce it. Deltas fire it only once the listing has been read. */
  readonly onDidChange = this.changed.event;

  constructor(
    readonly id: string,
    private readonly workbench: Workbench,
    private readonly list: (state: ViewState, isTree: boolean) => Listing,
  ) {
    super();
    this.key = `view.v1:${id}`;
    this.state = workbench.context.workspaceState.get<ViewState>(this.key, {});
  }

  /** The listing as a tree shows it. Built on first use, and kept up to date from then on. */
  get listing(): Listing {
    return this.listingFor(true);
  }

  /** The same markers as the table, exports and `queryView` arrange them. */
  get plainListing(): Listing {
    return this.listingFor(false);
  }

  update(changes: ViewState): void {
    this.state = { ...this.state, ...changes };
    // Do not store the search: in the next session it would look as if markers were lost.
    const remembered = { ...this.state, search: undefined };
    this.workbench.activity.run(this.workbench.context.workspaceState.update(this.key, remembered));
    if (Object.keys(changes).join() === 'columns' && !this.state.search) this.changed.fire();
    else this.invalidate();
  }

  /** Sorts by a field, or reverses the order if it already leads. Undefined restores the view's own order. */
  sortBy(field: string | undefined): void {
    const view = this.workbench.configuration.registry.views.get(this.id);
    const sortsWithinStart = (field !== undefined && view && hasDefaultLayout(view, this.state)) || undefined;
    this.update({ sort: field === undefined ? undefined : sortingBy(this.state, field), sortsWithinStart });
  }

  /** Enables these filters and disables all others. Only differences from the declared defaults are stored. */
  enableFilters(ids: readonly string[]): void {
    const differences = this.listing.plan.view.filters
      .filter(({ id, enabledByDefault }) => ids.includes(id) !== enabledByDefault)
      .map(({ id, enabledByDefault }) => [id, !enabledByDefault] as const);
    this.update({ filters: Object.fromEntries(differences) });
  }

  invalidate(): void {
    this.current.clear();
    this.changed.fire();
  }

  onDeltas(deltas: readonly Delta[]): void {
    const listings = [...this.current.values()];
    const isAffected = listings.map((listing) => listing.apply(deltas)).includes(true);
    // An empty view counts the problems that are hidden.
    const changesNotes = ({ total, plan }: Listing): boolean =>
      deltas.some(({ marker }) => isNote(marker) || (total === 0 && plan.view.hasType(marker.type)));
    if (isAffected || (this.id === 'problems' && listings.some(changesNotes))) this.changed.fire();
  }

  onFocus(part: keyof Focus): void {
    const [listing] = this.current.values();
    if (listing?.plan.filters.some(({ scope }) => focusPartOf(scope) === part)) this.invalidate();
  }

  onHistory(question: GitQuestion): void {
    const plans = [...this.current.values()].map(({ plan }) => plan);
    const scope = question === 'branch' ? 'branch' : 'mine';
    if (plans.some(({ filters }) => filters.some((filter) => filter.scope === scope))) this.invalidate();
    else if (question === 'authors' && plans[0]) {
      const columns = columnsOf(plans[0].view, this.state).filter(({ field }) => field.isFromGit);
      const isShown = columns.some(({ visible }) => visible);
      const isSorted = columns.some(({ field }) => this.state.sort?.some((key) => key.field === field.id));
      const isGrouped = plans.some(({ groupings }) => groupings.some(({ isFromGit }) => isFromGit));
      if (isSorted || isGrouped || (isShown && this.state.search)) this.invalidate();
      else if (isShown) this.changed.fire();
    }
  }

  private listingFor(isTree: boolean): Listing {
    const { store } = this.workbench;
    store.settle();
    store.flush();
    this.isListed = true;
    return getOrCreate(this.current, isTree, () => this.list(this.state, isTree));
  }
}
