import * as vscode from 'vscode';
import { countOf } from '../../../core/listings/summary';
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
