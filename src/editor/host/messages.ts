import * as vscode from 'vscode';
import { messageOf } from '../../core/unknownValues';

/** Notifications turn `[a](command:b)` into a link. A zero-width space keeps a user's text from doing that. */
export function withoutLinks(text: string): string {
  return text.replaceAll('](', ']\u200b(');
}

/** Quick picks and the status bar turn `$(name)` into an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll('$(', '\\$(');
}

export function inform<T extends string>(message: string, ...buttons: T[]): Thenable<T | undefined> {
  return vscode.window.showInformationMessage(withoutLinks(message), ...buttons);
}

export function warn<T extends string>(message: string, ...buttons: T[]): Thenable<T | undefined> {
  return vscode.window.showWarningMessage(withoutLinks(message), ...buttons);
}

/** For a command that was run in a window with no folder. */
export function askForFolder(): Thenable<unknown> {
  return inform('This command works on a workspace folder. Open a folder first.');
}

export function showError(error: unknown): void {
  void vscode.window.showErrorMessage(withoutLinks(messageOf(error)));
}

interface Choice {
  readonly id: string;
  readonly label: string;
  readonly icon?: string | false;
}

/** An id as the command's argument skips the question, which lets users bind a choice to a key. */
export async function choose(
  choices: readonly Choice[],
  placeHolder: string,
  argument: unknown,
): Promise<string | undefined> {
  if (typeof argument === 'string') return argument;
  const hasIcons = choices.some(({ icon }) => icon);
  const items = choices.map(({ id, label, icon }) => ({
    id,
    label: withoutIcons(label),
    iconPath: hasIcons ? new vscode.ThemeIcon(typeof icon === 'string' ? icon : 'blank') : undefined,
  }));
  return (await vscode.window.showQuickPick(items, { placeHolder }))?.id;
}
