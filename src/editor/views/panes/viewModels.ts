import * as vscode from 'vscode';
import { getOrCreate } from '../../../core/collections';
import { ourId } from '../../../core/eclipse/builtInIds';
import type { Resource } from '../../../core/model/markers/resource';
import { Listing } from '../../../core/presentation/listings/listing';
import { lookUp, planView, type PlanOptions } from '../../../core/presentation/listings/viewPlan';
import type { View } from '../../../core/views/view';
import type { ViewState } from '../../../core/views/viewState';
import type { Workbench } from '../../config/workbench';
import { Lifetime } from '../../host/lifetime';
import { GitHistory } from '../history/gitHistory';
import { FocusTracker } from './focusTracker';
import { ViewModel } from './viewModel';

interface QueryOptions {
  readonly grouping?: string | undefined;
  readonly filters?: readonly string[] | undefined;
  readonly selection?: readonly Resource[] | undefined;
}

/** The models of all views, kept in step with the store, the registry and the user's focus. */
export class ViewModels extends Lifetime {
  private readonly models = new Map<string, ViewModel>();
  readonly focusTracker: FocusTracker;
  readonly history: GitHistory;

  constructor(private readonly workbench: Workbench) {
    super();
    this.focusTracker = this.own(new FocusTracker(workbench));
    const invalidateAll = (): void => this.models.forEach((model) => model.invalidate());
    this.own(workbench.store.onDidChange((deltas) => this.models.forEach((model) => model.onDeltas(deltas))));
    this.own(this.focusTracker.onDidChange((part) => this.models.forEach((model) => model.onFocus(part))));
    this.history = this.own(new GitHistory(workbench, this.focusTracker));
    this.own(this.history.onDidChange((question) => this.models.forEach((model) => model.onHistory(question))));
    this.own(this.focusTracker.onDidPick(invalidateAll));
    this.own(workbench.configuration.onDidChange(invalidateAll));
    this.own(
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration('markers.showHints')) invalidateAll();
      }),
    );
  }

  model(id: string): ViewModel {
    return getOrCreate(this.models, id, () => {
      const list = (state: ViewState, isTree: boolean): Listing => {
        const { views } = this.workbench.configuration.registry;
        // The view may just have been removed from markers.json, before its presenters have switched.
        return this.list(lookUp('view', views, views.has(id) ? id : 'all'), state, { isTree });
      };
      return this.own(new ViewModel(id, this.workbench, list));
    });
  }

  /** A view's listing with some of the user's choices replaced. Throws on an unknown id. */
  query(id: string, { grouping, filters, selection }: QueryOptions): Listing {
    const { registry } = this.workbench.configuration;
    const view = lookUp('view', registry.views, ourId('views', id));
    const model = this.model(view.id);
    if (!(grouping ?? filters ?? selection)) return model.plainListing;

    const regrouped = grouping && {
      grouping: lookUp('grouping', registry.groupings, ourId('groupings', grouping)).id,
      thenBy: undefined,
    };
    const { focus } = this.focusTracker;
    const everywhere = (filters ?? selection) && { hidden: undefined, only: undefined };
    return this.list(
      view,
      { ...model.state, ...everywhere, ...(regrouped || undefined) },
      {
        focus: { ...focus, selection: selection ?? focus.selection },
        ...((filters ?? selection) && { isSelectionPicked: false }),
        filters: filters?.map((filter) => lookUp('filter', registry.filters, ourId('filters', filter))),
      },
    );
  }

  private list(view: View, state: ViewState, options: Partial<PlanOptions>): Listing {
    const { configuration, store } = this.workbench;
    const showHints = vscode.workspace.getConfiguration('markers').get('showHints', false);
    const { focus, isSelectionPicked } = this.focusTracker;
    const plan = planView(configuration.registry, view, state, { focus, isSelectionPicked, showHints, ...options });
    store.settle();
    store.flush();
    return new Listing(plan, store.findOfTypes(view.hasType));
  }
}
