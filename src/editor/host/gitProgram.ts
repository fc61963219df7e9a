import { existsSync } from 'node:fs';
import * as vscode from 'vscode';
import { listOf } from '../../core/collections';
import { setGitProgram } from '../../node/git/settingsAndIndex';

/** Keeps `gitProgram()` up to date with `git.path`, and false in Restricted Mode. */
export function followGitProgram(): vscode.Disposable {
  const update = (): void => {
    // The user's own value only: a workspace must not name the program.
    const named = vscode.workspace.getConfiguration('git').inspect<string | string[] | null>('path')?.globalValue;
    setGitProgram(vscode.workspace.isTrusted && (listOf(named ?? undefined).find(existsSync) ?? 'git'));
  };
  update();
  return vscode.Disposable.from(
    vscode.workspace.onDidGrantWorkspaceTrust(update),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('git.path') && update()),
  );
}
