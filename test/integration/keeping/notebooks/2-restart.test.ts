import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { appendFileSync, realpathSync, renameSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import * as vscode from 'vscode';
import { eventually, until, uriOf, write } from '../../../support/editor';
import { ipynb } from '../../../support/notebooks';
import { placesIn, show } from './cells';

const CELLS = ['fit(train)\nscore(train)', 'fit(holdout)\nscore(holdout)'];
const isAt = (path, place) =>
  eventually(async () => assert.deepEqual(await placesIn(uriOf(path), 'bookmark'), [`${place} score(holdout)`]));

describe('After a restart, a bookmark in a notebook', () => {
  // A browser may bring back a tab, with its unsaved edits, that was closed at the last moment.
  before(() =>
    until(async () => {
      await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
      return vscode.window.tabGroups.all.every(({ tabs }) => tabs.length === 0);
    }),
  );

  it('is in its cell', () => isAt('model.ipynb', '3:3'));

  it('follows a change on the disk, and a rename by another tool', async () => {
    await write('model.ipynb', ipynb('a', 'b', CELLS[0], `c\n${CELLS[1]}`));
    await isAt('model.ipynb', '4:3');
    renameSync(uriOf('model.ipynb').fsPath, uriOf('moved.ipynb').fsPath);
    await isAt('moved.ipynb', '4:3');
  });

  it('follows a rename in VS Code while it is open', async () => {
    await show(uriOf('moved.ipynb'));
    const edit = new vscode.WorkspaceEdit();
    edit.renameFile(uriOf('moved.ipynb'), uriOf('renamed.ipynb'));
    await vscode.workspace.applyEdit(edit);
    await isAt('renamed.ipynb', '4:3');
  });

  it('that version 0.1 stored by the URI of its cell finds that cell by its text', async () => {
    const uri = await write('old.ipynb', ipynb('import x', ...CELLS));
    const name = createHash('sha256').update(realpathSync.native(uriOf().fsPath)).digest('hex').slice(0, 24);
    const storage = uriOf(`../data/User/globalStorage/marker-workbench.marker-workbench/folders/${name}`).fsPath;
    const resource = uri.with({ scheme: 'vscode-notebook-cell', fragment: 'W1sZmlsZQ==' }).toString();
    writeFileSync(`${storage}/texts/abc.gz`, gzipSync(CELLS[1]));
    const put = {
      id: 'old',
      type: 'bookmark',
      resource,
      range: [1, 0, 1, 14],
      text: 'abc',
      attributes: {},
      createdAt: 1,
    };
    appendFileSync(`${storage}/markers.jsonl`, `${JSON.stringify({ put })}\n`);
    await isAt('old.ipynb', '3:2');
  });
});
