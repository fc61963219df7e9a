import * as vscode from 'vscode';
import { messageOf } from '../../core/unknowns';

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
