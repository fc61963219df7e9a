// VS Code's watcher says nothing of a file that comes and goes between two of its reports. The folder is there from the
// start, because a second watcher covers the top level and new folders.
import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { eventually, open, uriOf } from '../../../support/editor';
import { NO_VAR, ruleMarkers, writeRules } from '../../../support/rules';

function apply(build) {
  const edit = new vscode.WorkspaceEdit();
  build(edit);
  return vscode.workspace.applyEdit(edit);
}

const marked = async (way) =>
  (await ruleMarkers()).map(({ resource }) => resource.path).filter((path) => path.includes(`/sub/${way}`));

const WAYS = {
  async renamed(uri) {
    const former = uriOf('sub/former.txt');
    writeFileSync(former.fsPath, 'var a');
    await apply((edit) => edit.renameFile(former, uri));
  },
  created: (uri) => apply((edit) => edit.createFile(uri, { contents: Buffer.from('var a') })),
  async opened(uri) {
    writeFileSync(uri.fsPath, 'var a');
    await vscode.workspace.openTextDocument(uri);
  },
  async shown(uri) {
    await open(uri, 'var a');
  },
  async scanned(uri) {
    writeFileSync(uri.fsPath, 'var a');
    await vscode.commands.executeCommand('markers.rebuild');
  },
};

before(() => writeRules([NO_VAR]));

for (const [way, make] of Object.entries(WAYS)) {
  it(`drops the markers of a file that is ${way}, and deleted at once by another program`, async () => {
    // Several, because the watcher's report may fall between the two steps.
    for (let round = 0; round < 8; round++) {
      const uri = uriOf(`sub/${way}${round}.txt`);
      await make(uri);
      assert.ok((await marked(way)).includes(uri.path));
      rmSync(uri.fsPath);
    }
    await eventually(async () => assert.deepEqual(await marked(way), []));
  });
}
