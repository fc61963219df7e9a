import * as vscode from 'vscode';
import type { Listing } from '../../../core/listings/listing';
import type { Delta } from '../../../core/markers/deltas';
import { focusPartOf, type Focus } from '../../../core/views/scope';
import type { ViewState } from '../../../core/views/viewState';
import type { Workbench } from '../../config/workbench';
import { Lifetime } from '../../host/lifetime';

/** One view as the user has set it up, shared by all that show it: a tree, the table, the status bar. */
export class ViewModel extends Lifetime {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  private readonly key: string;
  private current: Listing | undefined;

  state: ViewState;
  /** Whether the listing has ever been read. */
  isListed = false;
  /** Fires at once and often, so presenters debounce it. Not while nobody has read the listing. */
  readonly onDidChange = this.changed.event;

  constructor(
    readonly id: string,
    private readonly workbench: Workbench,
    private readonly list: (state: ViewState) => Listing,
  ) {
    super();
    this.key = `view.v1:${id}`;
    this.state = workbench.context.workspaceState.get<ViewState>(this.key, {});
  }

  /** Always current. Built when first asked for, and kept up to date from then on. */
  get listing(): Listing {
    const { store } = this.workbench;
    store.settle();
    store.flush();
    this.isListed = true;
    return (this.current ??= this.list(this.state));
  }

  update(changes: ViewState): void {
    this.state = { ...this.state, ...changes };
    // A search that was still there the next morning would look like lost markers.
    const remembered = { ...this.state, search: undefined };
    this.workbench.activity.run(this.workbench.context.workspaceState.update(this.key, remembered));
    if (Object.keys(changes).join() === 'columns' && !this.state.search) this.changed.fire();
    else this.invalidate();
  }

  /** Switches these filters on and all others off. Only departures from the declarations are remembered. */
  enableFilters(ids: readonly string[]): void {
    const departures = this.listing.plan.view.filters
      .filter(({ id, enabledByDefault }) => ids.includes(id) !== enabledByDefault)
      .map(({ id, enabledByDefault }) => [id, !enabledByDefault] as const);
    this.update({ filters: Object.fromEntries(departures) });
  }

  invalidate(): void {
    this.current = undefined;
    this.changed.fire();
  }

  onDeltas(deltas: readonly Delta[]): void {
    if (this.current?.apply(deltas)) this.changed.fire();
  }

  onFocus(part: keyof Focus): void {
    if (this.current?.plan.filters.some(({ scope }) => focusPartOf(scope) === part)) this.invalidate();
  }
}
