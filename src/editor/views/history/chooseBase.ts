import { basename } from 'node:path';
import * as vscode from 'vscode';
import type { Git } from '../../../node/git/git';
import { defaultBranchOf, refsOf, shortNameOf } from '../../../node/git/mergeBase';
import { choose, inform, showError, withoutIcons } from '../../host/messages';
import type { GitHistory } from './gitHistory';

/**
 * Sets what "On This Branch" compares with. The arguments skip the questions: a ref, which is empty for the default
 * branch, and the URI of a repository's folder. A ref alone applies to every repository.
 */
export async function chooseBase(history: GitHistory, given: unknown, folder: unknown): Promise<void> {
  await history.refresh();
  const { repositories } = history;
  const { current } = repositories;
  const outers = await Promise.all(current.all.map((one) => current.superprojectOf(one)));
  // A submodule has no base of its own.
  const independent = current.all.filter((_, index) => !outers[index]);
  let chosen = folder instanceof vscode.Uri ? [await current.of(folder.fsPath)].filter((one) => !!one) : independent;
  if (chosen.length > 1 && typeof given !== 'string') {
    const choices = chosen.map(({ top }) => ({ id: top, label: `${basename(top)} (${top})` }));
    const top = await choose(choices, 'For which repository?', undefined);
    if (top === undefined) return;
    chosen = chosen.filter((one) => one.top === top);
  }
  const [first] = chosen;
  if (!first) return void inform('This command takes Git, a repository and a trusted workspace.');
  const ref = typeof given === 'string' ? given : await askRef(current.git, first.top, repositories.baseOf(first.top));
  if (ref === undefined) return;
  for (const repository of chosen) {
    await repositories.setBase(repository.top, ref || undefined);
    // Keep the base even if it is not found, since a fetch may bring it.
    await repository.mergeBaseWith(ref || undefined).catch(showError);
  }
}

async function askRef(git: Git, top: string, current = ''): Promise<string | undefined> {
  const [refs, usual] = await Promise.all([refsOf(git, top), defaultBranchOf(git, top)]);
  const item = (ref: string | undefined, label: string, description?: string) => ({
    ref,
    label: withoutIcons(label),
    description,
    iconPath: new vscode.ThemeIcon(ref === current ? 'check' : 'blank'),
  });
  const isTyped = current !== '' && !refs.includes(current);
  const picked = await vscode.window.showQuickPick(
    [
      item('', 'Default Branch', usual ? withoutIcons(shortNameOf(usual)) : 'none found'),
      item(undefined, 'Another Commit…'),
      ...(isTyped ? [item(current, current)] : []),
      ...refs
        .filter((ref) => !ref.endsWith('/HEAD'))
        .map((ref) => item(ref, shortNameOf(ref), ref.startsWith('refs/tags/') ? 'tag' : undefined)),
    ],
    { placeHolder: '“On This Branch” shows what was added or changed since the branch left…' },
  );
  if (!picked) return undefined;
  return picked.ref ?? (await vscode.window.showInputBox({ prompt: 'A commit, such as HEAD~3 or 1a2b3c4' }))?.trim();
}
