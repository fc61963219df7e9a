import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { api, eventually, uriOf, write } from '../../../support/editor';
import { skipUnderWine } from '../../../support/wine';
import { problems } from './project';

describe('After a restart', () => {
  // A browser may bring back tabs that were closed at the last moment.
  before(() => vscode.commands.executeCommand('workbench.action.closeAllEditors'));

  it('the findings, the failure and the problems of checked files are back, but not what was fixed', async () => {
    assert.deepEqual(await problems(), [
      'lib/c.mjs:1 eslint no-var',
      'lib/c.mjs:2 link',
      'lib/c.mjs:2 scan R',
      'lib/d.mjs:1 eslint no-var',
      'lib/d.mjs:2 scan R',
      'markers.json:3 markers',
      'src/a.ts:1 tsc TS2322',
      'styles/e.css:1 css unknownProperties',
    ]);
  });

  it('each finding has its rule’s text again, which was stored once', async () => {
    for (const uri of [uriOf('lib/c.mjs'), uriOf('lib/d.mjs')]) {
      await vscode.workspace.openTextDocument(uri);
      const hovers = await vscode.commands.executeCommand(
        'vscode.executeHoverProvider',
        uri,
        new vscode.Position(1, 1),
      );
      assert.match(hovers.flatMap(({ contents }) => contents.map(({ value }) => value)).join(), /Injection/);
    }
  });

  it('a fixed finding returns with the text that its tool saw', async () => {
    await write('src/b.ts', 'export const b = later;\n');
    await eventually(async () => assert.ok((await problems()).includes('src/b.ts:1 tsc TS2304')));
  });

  it('Fix All still has the tool’s fixes, and the tool then lists none', async function () {
    skipUnderWine(this, 'links');
    const markers = await api();
    const found = markers.findMarkers({ resource: uriOf('lib') }).filter((one) => one.attributes.code === 'no-var');
    const [resolution] = await markers.getResolutions(found);
    const { fixed, skipped } = await resolution.apply(found);
    assert.deepEqual([fixed, ...skipped.map(({ reason }) => reason)], [2]);
    assert.equal(readFileSync(uriOf('lib/d.mjs').fsPath, 'utf8'), 'let d = 1;\nexport { d };\n');
    await markers.whenIdle();
    assert.doesNotMatch((await problems()).join(), /no-var/);
    await vscode.commands.executeCommand('markers.undoFix');
    assert.equal((await problems()).filter((one) => one.endsWith('no-var')).length, 2);
  });

  it('they can be forgotten', async () => {
    await vscode.commands.executeCommand('markers.forgetChecks');
    await vscode.commands.executeCommand('markers.forgetCheckedFiles');
    await eventually(async () => assert.deepEqual(await problems(), []));
  });
});
