import { symbolOf } from '../../core/keeping/elements/markerElement';
import type { Marker } from '../../core/model/markers/marker';
import type { Resource } from '../../core/model/markers/resource';
import { columnsOf } from '../../core/views/viewState';
import type { Workbench } from '../config/workbench';
import type { Debounced } from '../host/backgroundActivity';
import { Lifetime } from '../host/lifetime';
import type { ElementModel } from '../keeping/elements/elementModel';
import type { ViewModel } from './panes/viewModel';
import type { ViewModels } from './panes/viewModels';

/** Loading a file makes every language extension process it, and VS Code keeps only 60 such documents. */
const MAX_FOR_VIEWS = 30;
const MAX_FOR_BOOKMARKS = 20;

/**
 * Loads the few closed files whose elements are needed: for a view that shows elements, and for bookmarks on a symbol
 * that text tracking has lost. A file is loaded once, and again only when it changes.
 */
export class ClosedFileSymbols extends Lifetime {
  private readonly forViews = new Set<Resource>();
  private readonly forBookmarks = new Set<Resource>();
  private readonly due = new Set<Resource>();
  private readonly loading: Debounced;
  private readonly watched = new Set<ViewModel>();

  constructor(
    private readonly workbench: Workbench,
    private readonly model: ElementModel,
    private readonly views: ViewModels,
  ) {
    super();
    const { store, activity, configuration, fileEvents } = workbench;
    this.loading = this.own(activity.debounce(500, () => this.load()));
    this.own(configuration.onDidChange(() => this.watchViews()));
    this.own(store.onDidChange((deltas) => deltas.forEach(({ marker }) => this.loadIfUnplaced(marker))));
    this.own(
      fileEvents.onDidChange((changes) => {
        for (const resource of [...this.forViews, ...this.forBookmarks]) {
          if (changes.has(resource)) this.request(resource);
        }
      }),
    );
    this.watchViews();
    for (const bookmark of store.find({ type: 'bookmark' })) this.loadIfUnplaced(bookmark);
  }

  private watchViews(): void {
    for (const id of this.workbench.configuration.registry.views.keys()) {
      const view = this.views.model(id);
      const onChange = (): void => {
        if (this.forViews.size > 0 || this.showsElements(view)) this.loading.schedule();
      };
      if (!this.watched.has(view)) this.own(view.onDidChange(onChange));
      this.watched.add(view);
      onChange();
    }
  }

  private showsElements({ id, state }: ViewModel): boolean {
    const view = this.workbench.configuration.registry.views.get(id);
    if (!view) return false;
    const isShown = columnsOf(view, state).some(({ field, visible }) => visible && field.id === 'element');
    return isShown || [state.grouping ?? view.defaultGrouping, state.thenBy].includes('element');
  }

  private loadIfUnplaced(marker: Marker): void {
    if (marker.unplaced && symbolOf(marker))
      this.requestWithinLimit(marker.resource, this.forBookmarks, MAX_FOR_BOOKMARKS);
  }

  private requestWithinLimit(resource: Resource, loaded: Set<Resource>, limit: number): void {
    const { texts, log } = this.workbench;
    if (loaded.size >= limit || loaded.has(resource) || texts.documentOf(resource)) return;
    if (loaded.add(resource).size === limit)
      log.info(`${limit} closed files were loaded for their symbols. Those of others are known once they are opened.`);
    this.request(resource);
  }

  private request(resource: Resource): void {
    this.due.add(resource);
    this.loading.schedule();
  }

  private async load(): Promise<void> {
    const showing = [...this.watched].filter((view) => this.showsElements(view));
    if (showing.length === 0) this.forViews.clear();
    for (const view of showing) {
      if (this.forViews.size >= MAX_FOR_VIEWS) break;
      for (const { resource, range, element } of view.listing.groups.flatMap((group) => group.markers())) {
        if (range && element === undefined) this.requestWithinLimit(resource, this.forViews, MAX_FOR_VIEWS);
      }
    }
    for (const resource of this.due) {
      this.due.delete(resource);
      await this.model.load(resource);
    }
  }
}
