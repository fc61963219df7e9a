import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import * as vscode from 'vscode';
import { api, open, uriOf } from '../../../support/editor';
import { messages, replace } from '../../../support/markers';

it('In an untrusted workspace rules apply, but no check runs: on opening, on saving or by hand', async () => {
  assert.equal(vscode.workspace.isTrusted, false);
  const { document } = await open('a.txt');
  await replace(document, 'word', 'a word');
  await document.save();
  await vscode.commands.executeCommand('markers.runCheck', 'plant');
  await (await api()).whenIdle();
  assert.deepEqual([await messages(), existsSync(uriOf('planted').fsPath)], [['word'], false]);
});
