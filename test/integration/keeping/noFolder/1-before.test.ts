import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { api, eventually, open, uriOf } from '../../../support/editor';
import { bookmarkLine, current, lineOf, replace } from '../../../support/markers';

describe('In a window with no folder', () => {
  it('a bookmark follows its line in a loose file', async () => {
    const editor = await open('loose.txt');
    const marker = await bookmarkLine(editor, 1);
    await replace(editor.document, 'first', 'zeroth\nfirst');
    await editor.document.save();
    assert.equal(await lineOf(marker), 'second');
  });

  it('a bookmark goes with an untitled file when that is saved', async () => {
    // With a path, so that saving asks no question.
    const editor = await open(uriOf('new.txt').with({ scheme: 'untitled' }));
    await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), 'one  \ntwo\n'));
    const marker = await bookmarkLine(editor, 1);
    await vscode.commands.executeCommand('workbench.action.files.save');
    await eventually(async () => {
      assert.equal((await current(marker)).resource.toString(), uriOf('new.txt').toString());
      assert.equal(await lineOf(marker), 'two');
    });
    await (await api()).whenIdle();
  });
});
