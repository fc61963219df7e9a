import * as vscode from 'vscode';
import { isObject } from '../../core/unknownValues';

/** Anyone can run a command with anything, so handlers narrow their own arguments. */
export type CommandHandler = (...args: unknown[]) => unknown;

/** Keyed by the webview's id, which its context menu adds to a command's argument. */
const menuHolds = new Map<unknown, () => Promise<unknown>>();
/** Keyed by the pane's id, which its key bindings add to a command's argument. */
const keyPreparers = new Map<unknown, (argument: unknown) => Promise<unknown>>();

/** Registers each handler as `markers.<name>`. */
export function registerCommands(handlers: Readonly<Record<string, CommandHandler>>): vscode.Disposable {
  return vscode.Disposable.from(
    ...Object.entries(handlers).map(([name, handler]) =>
      vscode.commands.registerCommand(`markers.${name}`, (...args: unknown[]) => {
        const prepare = keyPreparers.get(paneOfKey(args[0]));
        if (prepare) return prepare(args[0]).then(handler);
        const hold = isObject(args[0]) ? menuHolds.get(args[0].webview) : undefined;
        return hold ? hold().then(() => handler(...args)) : handler(...args);
      }),
    ),
  );
}

/** Makes the commands of a webview's context menu wait for `hold` before they start. */
export function holdMenuCommands(webview: string, hold: () => Promise<unknown>): vscode.Disposable {
  menuHolds.set(webview, hold);
  return new vscode.Disposable(() => menuHolds.delete(webview));
}

/** Passes the argument of a pane's key bindings through `prepare` before their commands run. */
export function prepareKeyCommands(pane: string, prepare: (argument: unknown) => Promise<unknown>): vscode.Disposable {
  keyPreparers.set(pane, prepare);
  return new vscode.Disposable(() => keyPreparers.delete(pane));
}

/** A key sends `{ pane }` or `[row, { pane }]`. */
function paneOfKey(argument: unknown): unknown {
  const last: unknown = Array.isArray(argument) ? argument[1] : argument;
  return isObject(last) && Object.keys(last).length === 1 ? last.pane : undefined;
}

const contextValues = new Map<string, string>();

export function isContextSet(key: string): boolean {
  return contextValues.get(key) === 'true';
}

/** Sets `markers.<key>` for the manifest's `when` clauses. */
export function setContext(key: string, value: unknown): void {
  const serialized = JSON.stringify(value);
  if (contextValues.get(key) === serialized) return;
  contextValues.set(key, serialized);
  void vscode.commands.executeCommand('setContext', `markers.${key}`, value);
}
