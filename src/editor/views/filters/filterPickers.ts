import * as vscode from 'vscode';
import { countOf } from '../../../core/presentation/listings/labels';
import type { Filter } from '../../../core/views/filter';
import { withoutIcons } from '../../host/messages';
import type { ViewModel } from '../panes/viewModel';
import type { FilterForm } from './filterForm';
import { FILTER_PROPERTIES } from './filterProperties';

const button = (icon: string, tooltip: string): vscode.QuickInputButton => ({
  iconPath: new vscode.ThemeIcon(icon),
  tooltip,
});
const NEW = button('add', 'New Filter…');
const EDIT = button('edit', 'Edit Filter…');
const MATCH_ALL = button('combine', 'Require All Ticked Filters (AND)');
const MATCH_ANY = button('combine', 'Require Any Ticked Filter (OR)');

/** A checklist of the view's filters. Every tick applies at once, so that its effect can be seen. */
export async function pickFilters(model: ViewModel, form: FilterForm): Promise<void> {
  const { view, filters: enabled } = model.listing.plan;
  const picker = vscode.window.createQuickPick<vscode.QuickPickItem & { filter: Filter }>();
  picker.canSelectMany = true;
  picker.items = view.filters.map((filter) => ({
    filter,
    label: withoutIcons(filter.name),
    description: withoutIcons(
      FILTER_PROPERTIES.map((property) => property.show(filter.declared.value))
        .filter(Boolean)
        .join(' · '),
    ),
    buttons: [EDIT],
  }));
  picker.selectedItems = picker.items.filter(({ filter }) => enabled.includes(filter));

  const count = (): void => {
    picker.title = `Filter ${view.name}: ${countOf(model.listing)}`;
  };
  const describe = (): void => {
    const { matchAll } = model.state;
    count();
    picker.placeholder = `A marker shows if it passes ${matchAll ? 'all' : 'any'} of the ticked filters`;
    picker.buttons = [matchAll ? MATCH_ANY : MATCH_ALL, NEW];
  };
  // Update the title when Git answers, which happens after the tick.
  const counting = model.onDidChange(() => queueMicrotask(count));
  picker.onDidChangeSelection((ticked) => {
    model.enableFilters(ticked.map(({ filter }) => filter.id));
    describe();
  });

  const next = await new Promise<(() => Promise<void>) | undefined>((resolve) => {
    picker.onDidTriggerButton((clicked) => {
      if (clicked === NEW) {
        resolve(() => form.create(model));
        return;
      }
      model.update({ matchAll: !model.state.matchAll });
      describe();
    });
    picker.onDidTriggerItemButton(({ item }) => resolve(() => form.edit(model, item.filter)));
    picker.onDidAccept(() => resolve(undefined));
    picker.onDidHide(() => resolve(undefined));
    describe();
    picker.show();
  });
  counting.dispose();
  picker.dispose();
  await next?.();
}

/** Searches as the user types. Enter keeps the search; Escape puts back the one from before. */
export async function askSearch(model: ViewModel): Promise<void> {
  const before = model.state.search;
  const box = vscode.window.createInputBox();
  box.value = before ?? '';
  box.prompt = 'All words must match. !word excludes, "quotes" keep words together, * and ? are wildcards.';
  const describe = (): void => {
    box.title = `Search ${model.listing.plan.view.name}: ${countOf(model.listing)}`;
  };
  box.onDidChangeValue((search) => {
    model.update({ search });
    describe();
  });

  const isKept = await new Promise<boolean>((resolve) => {
    box.onDidAccept(() => resolve(true));
    box.onDidHide(() => resolve(false));
    // Clicking a result must not count as Escape.
    box.ignoreFocusOut = true;
    describe();
    box.show();
  });
  model.update({ search: isKept ? box.value : before });
  box.dispose();
}
