import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { api, open } from '../../../support/editor';

it('Before a restart, a symbol is bookmarked as soon as its file opens', async () => {
  const markers = await api();
  const editor = await open('cart.ts', 'export class Cart {\n  total() {\n    return 1;\n  }\n}\n');
  editor.selection = new vscode.Selection(2, 4, 2, 4);
  await vscode.commands.executeCommand('markers.bookmarkSymbol');
  assert.equal(markers.findMarkers({ type: 'bookmark' })[0].attributes.symbol, 'class:Cart/method:total');
  await vscode.commands.executeCommand('workbench.action.closeAllEditors');
});
