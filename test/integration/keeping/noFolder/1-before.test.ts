import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { api, eventually, open, uriOf } from '../../../support/editor';
import { bookmarkLine, current, lineOf, messages, replace } from '../../../support/markers';

describe('In a window with no folder', () => {
  it('the tasks of an open file are listed, by the user’s tags', async () => {
    const settings = vscode.workspace.getConfiguration('markers.tasks');
    await settings.update('tags', [{ name: 'LATER' }], true);
    await open('loose.py', '# LATER one\n# TODO two\n');
    await eventually(async () => assert.deepEqual(await messages({ type: 'task' }), ['LATER one']));
    await vscode.commands.executeCommand('workbench.action.closeAllEditors');
    await settings.update('tags', undefined, true);
  });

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
