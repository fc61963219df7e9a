import * as vscode from 'vscode';
import { likelyPanes } from '../../../core/views/paneChoice';
import { isContextSet, registerCommands } from '../../host/commands';
import { choose, inform } from '../../host/messages';
import type { Presenter } from './navigator';

type CanAct = (pane: string) => boolean;

const always: CanAct = () => true;
const has = (pane: string, key: string): boolean => isContextSet(`${pane}.${key}`);

/** Whether each command applies in a pane. The manifest shows a command in the palette if it applies in any. */
const COMMANDS: Readonly<Record<string, CanAct>> = {
  switchView: (pane) => pane === 'all' || pane === 'table',
  search: always,
  filters: always,
  clearFilters: (pane) => has(pane, 'narrowed'),
  groupBy: always,
  thenBy: always,
  sortBy: always,
  newFilter: always,
  matchAll: (pane) => has(pane, 'filtered') && !has(pane, 'matchesAll'),
  matchAny: (pane) => has(pane, 'filtered') && has(pane, 'matchesAll'),
  showSuppressed: (pane) => pane !== 'bookmarks' && !has(pane, 'showsSuppressed'),
  hideSuppressed: (pane) => has(pane, 'showsSuppressed'),
  next: always,
  previous: always,
  export: always,
};
/** Commands that need not reveal their pane. */
const NEED_NO_PANE = ['next', 'previous', 'export'];

/** The palette has one entry for each pane command. It forwards to the pane last used, or asks for a pane. */
export function registerPaletteCommands(presenters: readonly Presenter[]): vscode.Disposable {
  const run = async (name: string, canAct: CanAct, args: readonly unknown[]): Promise<unknown> => {
    const likely = likelyPanes(
      presenters.map(({ pane, isVisible }) => ({
        pane,
        isVisible,
        view: pane.model.id,
        lastUse: pane.lastUse,
        canAct: canAct(pane.id),
      })),
    );
    if (likely.length === 0) return void inform('There is no view in which this would change anything.');
    const choices = likely.map(({ pane: { id, viewName } }) => ({
      id,
      label: id === 'table' ? `Marker Table: ${viewName}` : viewName,
    }));
    const id = await choose(choices, 'In which view?', likely.length === 1 ? likely[0]?.pane.id : undefined);
    const chosen = likely.find(({ pane }) => pane.id === id);
    if (!chosen) return undefined;
    if (!chosen.isVisible && !NEED_NO_PANE.includes(name))
      await vscode.commands.executeCommand(`markers.${id}.focus`, { preserveFocus: true });
    return vscode.commands.executeCommand(`markers.${id}.${name}`, ...args);
  };
  return registerCommands(
    Object.fromEntries(Object.entries(COMMANDS).map(([name, canAct]) => [name, (...args) => run(name, canAct, args)])),
  );
}
