import * as vscode from 'vscode';
import { columnStates, moved, showing } from '../../../core/presentation/table/columns';
import { isObject } from '../../../core/unknownValues';
import { columnsOf, type ColumnState } from '../../../core/views/viewState';
import { registerCommands, type CommandHandler } from '../../host/commands';
import { withoutIcons } from '../../host/messages';
import type { Pane } from '../panes/pane';
import type { ViewModel } from '../panes/viewModel';

type Columns = readonly ColumnState[];

export function changeColumns(model: ViewModel, change: (columns: Columns) => Columns): void {
  model.update({ columns: change(columnStates(model.plainListing.plan.view, model.state)) });
}

/** The header's context menu, which sends `{ column }`. */
export function registerColumnCommands(pane: Pane): vscode.Disposable {
  const onColumn =
    (change: (columns: Columns, field: string) => Columns): CommandHandler =>
    (context) => {
      if (isObject(context)) changeColumns(pane.model, (columns) => change(columns, String(context.column)));
    };
  return registerCommands({
    'table.chooseColumns': () => chooseColumns(pane.model),
    'table.resetColumns': () => pane.model.update({ columns: undefined }),
    'table.hideColumn': onColumn((all, hidden) => showing(all, ({ field, visible }) => visible && field !== hidden)),
    'table.moveColumnLeft': onColumn((all, field) => moved(all, field, -1)),
    'table.moveColumnRight': onColumn((all, field) => moved(all, field, 1)),
  });
}

async function chooseColumns(model: ViewModel): Promise<void> {
  const { view } = model.plainListing.plan;
  const items = columnsOf(view, model.state).map(({ field, visible }) => ({
    id: field.id,
    label: withoutIcons(field.name),
    picked: visible,
  }));
  const picked = await vscode.window.showQuickPick(items, {
    canPickMany: true,
    placeHolder: `Columns of ${view.name}`,
  });
  if (picked) changeColumns(model, (all) => showing(all, ({ field }) => picked.some(({ id }) => id === field)));
}
