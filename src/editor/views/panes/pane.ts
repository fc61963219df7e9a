import * as vscode from 'vscode';
import type { Listing } from '../../../core/presentation/listings/listing';
import type { Workbench } from '../../config/workbench';
import { setContext } from '../../host/commands';
import { Lifetime } from '../../host/lifetime';
import type { ViewModel } from './viewModel';
import type { ViewModels } from './viewModels';

let uses = 0;

/** A place that shows a view: one of the four trees, or the table. It remembers which view that is. */
export class Pane extends Lifetime {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  private readonly key: string;
  private subscription: vscode.Disposable | undefined;
  private subscribed: ViewModel | undefined;
  private chosenView: string;

  /** Higher for a pane that was used more recently. */
  lastUse = 0;

  /** The view, its state or its markers have changed. */
  readonly onDidChange = this.changed.event;

  /** @param id the pane is `markers.<id>` in VS Code, and its commands are `markers.<id>.…` */
  constructor(
    readonly id: string,
    private readonly defaultView: string,
    private readonly views: ViewModels,
    private readonly workbench: Workbench,
  ) {
    super();
    this.key = `pane.v1:${id}`;
    this.chosenView = workbench.context.workspaceState.get(this.key, defaultView);
    this.own(workbench.configuration.onDidChange(() => this.subscribe()));
    this.own({ dispose: () => void this.subscription?.dispose() });
    this.subscribe();
  }

  get model(): ViewModel {
    const isDeclared = this.workbench.configuration.registry.views.has(this.chosenView);
    return this.views.model(isDeclared ? this.chosenView : this.defaultView);
  }

  /** As this pane arranges its view. */
  get listing(): Listing {
    return this.id === 'table' ? this.model.plainListing : this.model.listing;
  }

  get viewName(): string {
    return this.workbench.configuration.registry.views.get(this.model.id)?.name ?? this.id;
  }

  noteUse(): void {
    this.lastUse = ++uses;
  }

  show(view: string): void {
    this.chosenView = view;
    this.workbench.activity.run(this.workbench.context.workspaceState.update(this.key, view));
    this.subscribe();
  }

  private subscribe(): void {
    const { model } = this;
    if (model === this.subscribed) return;
    this.subscription?.dispose();
    this.subscription = model.onDidChange(() => this.changed.fire());
    this.subscribed = model;
    this.changed.fire();
  }
}

const KEYS = ['allHidden', 'filtered', 'narrowed', 'matchesAll', 'showsSuppressed'];

/** Even a first `false` redraws every title bar, so set the keys at activation and not when the pane opens. */
export function resetPaneContext({ id }: Pane): void {
  for (const key of KEYS) setContext(`${id}.${key}`, false);
}

/** Tells the manifest's `when` clauses how a pane is set up. */
export function publishPaneContext({ id, model, listing }: Pane): void {
  const { plan, root, total } = listing;
  const hidesPlaces = plan.hidden.length + plan.only.length > 0;
  setContext(`${id}.allHidden`, total > 0 && root.size === 0);
  setContext(`${id}.filtered`, plan.filters.length > 0);
  setContext(
    `${id}.narrowed`,
    plan.filters.length > 0 || plan.search !== '' || plan.within !== undefined || hidesPlaces,
  );
  setContext(`${id}.matchesAll`, plan.matchAll);
  setContext(`${id}.showsSuppressed`, model.state.showSuppressed === true);
}
