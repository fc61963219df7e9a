import * as vscode from 'vscode';
import { getOrCreate } from '../../../core/collections';
import { ourId } from '../../../core/eclipse/builtInIds';
import type { Resource } from '../../../core/model/markers/resource';
import { Listing } from '../../../core/presentation/listings/listing';
import { lookUp, planView, type PlanOptions } from '../../../core/presentation/listings/viewPlan';
import type { Filter } from '../../../core/views/filter';
import type { View } from '../../../core/views/view';
import { enabledFilters, type ViewState } from '../../../core/views/viewState';
import type { Workbench } from '../../config/workbench';
import { Lifetime } from '../../host/lifetime';
import type { FilterUse } from '../history/baseAnswers';
import type { BaseChecks } from '../history/baseChecks';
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
  /** Nothing tells when a client has stopped asking, so this stays true. */
  private hasBranchQuery = false;
  readonly focusTracker: FocusTracker;
  readonly history: GitHistory;

  constructor(
    private readonly workbench: Workbench,
    baseChecks: BaseChecks,
  ) {
    super();
    this.focusTracker = this.own(new FocusTracker(workbench));
    const invalidateAll = (): void => this.models.forEach((model) => model.invalidate());
    this.own(workbench.store.onDidChange((deltas) => this.models.forEach((model) => model.onDeltas(deltas))));
    this.own(this.focusTracker.onDidChange((part) => this.models.forEach((model) => model.onFocus(part))));
    this.history = this.own(new GitHistory(workbench, this.focusTracker, baseChecks, () => this.branchFilterUse()));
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
    const named = filters?.map((filter) => lookUp('filter', registry.filters, ourId('filters', filter)));
    this.hasBranchQuery ||= branchFiltersOf(view, named ?? []).length > 0;
    return this.list(
      view,
      { ...model.state, ...everywhere, ...(regrouped || undefined) },
      {
        focus: { ...focus, selection: selection ?? focus.selection },
        ...((filters ?? selection) && { isSelectionPicked: false }),
        filters: named,
      },
    );
  }

  private branchFilterUse(): FilterUse {
    const { views } = this.workbench.configuration.registry;
    const filters = [...this.models.values()].flatMap(({ id, state }) => {
      const view = views.get(id);
      return view ? branchFiltersOf(view, enabledFilters(view, state)) : [];
    });
    if (this.hasBranchQuery || filters.some(({ enabledByDefault }) => !enabledByDefault)) return 'user';
    return filters.length > 0 ? 'declaration' : undefined;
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

/** The filters that may need a tool to check the base. */
function branchFiltersOf(view: View, filters: readonly Filter[]): Filter[] {
  return view.hasType('problem') ? filters.filter(({ scope }) => scope === 'branch') : [];
}
