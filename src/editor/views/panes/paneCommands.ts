import type * as vscode from 'vscode';
import type { View } from '../../../core/views/view';
import type { Workbench } from '../../config/workbench';
import { registerCommands, type CommandHandler } from '../../host/commands';
import { choose } from '../../host/messages';
import type { FilterForm } from '../filters/filterForm';
import { askSearch, pickFilters } from '../filters/filterPickers';
import { exportView } from './exportView';
import { Navigator, type Presenter } from './navigator';
import type { Pane } from './pane';
import type { ViewModels } from './viewModels';

interface PaneServices {
  readonly workbench: Workbench;
  readonly views: ViewModels;
  readonly filterForm: FilterForm;
}

/** A view's title bar does not tell a command which view it is, so each pane has commands of its own. */
export function registerPaneCommands(
  presenter: Presenter,
  { workbench, views, filterForm }: PaneServices,
): vscode.Disposable {
  const { pane } = presenter;
  const navigator = new Navigator(workbench);
  const handlers: Record<string, CommandHandler> = {
    switchView: (id) => chooseView(pane, workbench.configuration.registry.views.values(), id),
    groupBy: (id) => chooseGrouping(pane, 'grouping', id),
    thenBy: (id) => chooseGrouping(pane, 'thenBy', id),
    sortBy: (id) => chooseSorting(pane, id),

    filters: (ids) => (isStringList(ids) ? pane.model.enableFilters(ids) : pickFilters(pane.model, filterForm)),
    // The same command under another icon, for while a filter is on.
    changeFilters: () => pickFilters(pane.model, filterForm),
    newFilter: () => filterForm.create(pane.model),
    matchAll: () => pane.model.update({ matchAll: true }),
    matchAny: () => pane.model.update({ matchAll: false }),
    search: (text) => (typeof text === 'string' ? pane.model.update({ search: text }) : askSearch(pane.model)),
    clearFilters: () => {
      views.focusTracker.pick(undefined);
      pane.model.enableFilters([]);
      pane.model.update({ search: undefined, hidden: undefined, only: undefined });
    },
    showAllPlaces: () => pane.model.update({ hidden: undefined, only: undefined }),
    showSuppressed: () => pane.model.update({ showSuppressed: true }),
    hideSuppressed: () => pane.model.update({ showSuppressed: false }),

    next: () => navigator.go(presenter, 1, undefined),
    previous: () => navigator.go(presenter, -1, undefined),
    nextError: () => navigator.go(presenter, 1, 'error'),
    previousError: () => navigator.go(presenter, -1, 'error'),
    export: (format, uri) => exportView(workbench, views.history, pane.model, format, uri),
  };
  const asUse =
    (handler: CommandHandler): CommandHandler =>
    (...args) => {
      pane.noteUse();
      return handler(...args);
    };
  return registerCommands(
    Object.fromEntries(Object.entries(handlers).map(([name, handler]) => [`${pane.id}.${name}`, asUse(handler)])),
  );
}

/** Tells ids from the selected rows, which the title bar passes as an argument. */
function isStringList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === 'string');
}

async function chooseView(pane: Pane, views: Iterable<View>, argument: unknown): Promise<void> {
  const choices = [...views].map(({ id, name }) => ({ id, label: name, icon: id === pane.model.id && 'check' }));
  const id = await choose(choices, 'Which view should show here?', argument);
  if (id !== undefined) pane.show(id);
}

async function chooseSorting({ model, listing }: Pane, argument: unknown): Promise<void> {
  const [current] = model.state.sort ?? [];
  const choices = listing.plan.view.columns.map(({ field: { id, name } }) => ({
    id,
    label: name,
    icon: id === current?.field && (current.reversed ? 'arrow-down' : 'arrow-up'),
  }));
  const all = [...choices, { id: '', label: 'Default Order', icon: !current && 'check' }];
  const id = await choose(all, `Sort ${listing.plan.view.name} by. Choose a field again to reverse it.`, argument);
  if (id !== undefined) model.sortBy(id === '' ? undefined : id);
}

async function chooseGrouping(
  { model, listing }: Pane,
  level: 'grouping' | 'thenBy',
  argument: unknown,
): Promise<void> {
  const { view, groupings } = listing.plan;
  const [first, second] = groupings;
  const current = (level === 'grouping' ? first : second)?.id ?? 'none';
  const choices = view.groupings
    .filter((grouping) => level === 'grouping' || grouping !== first)
    .sort((a, b) => Number(!a.classify) - Number(!b.classify) || a.label.localeCompare(b.label))
    .map(({ id, label }) => ({ id, label, icon: id === current && 'check' }));
  const question = level === 'grouping' || !first ? `Group ${view.name} by` : `Within each ${first.label}, group by`;
  const id = await choose(choices, question, argument);
  // With no first level, a second would not show.
  if (id !== undefined)
    model.update(first && level === 'thenBy' ? { grouping: first.id, thenBy: id } : { grouping: id });
}
