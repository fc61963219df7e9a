import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { RehearsedDocuments } from '../../../src/editor/fixes/rehearsal/rehearsedDocuments';
import { BackgroundActivity } from '../../../src/editor/host/backgroundActivity';
import { FileTexts } from '../../../src/editor/host/fileTexts';
import { Resources } from '../../../src/editor/host/resources';
import { folderWith } from '../../support/disk';
import { open, reset } from '../../support/editor';
import { freshFolder, replace } from '../../support/markers';

after(reset);

it('A document that is saved just as it leaves a rehearsal is saved with its own text', async () => {
  const { document } = await open(`${freshFolder()}/a.txt`, 'one two three\n');
  const resources = new Resources();
  const texts = new FileTexts(resources, console);
  const context = { globalStorageUri: vscode.Uri.file(folderWith({})) };
  let leaving;
  // Listeners are called in order, so the stage hears of the save when it has begun to take the rehearsal back.
  const listener = vscode.workspace.onWillSaveTextDocument(() => void (leaving ??= stage.leave([take])));
  const stage = new RehearsedDocuments({ context, resources, texts, activity: new BackgroundActivity(assert.ifError) });
  const take = stage.enter(document);
  try {
    await stage.record(take, undefined, () => replace(document, 'two ', ''));
    await document.save();
    await leaving;
    assert.deepEqual(
      [readFileSync(document.uri.fsPath, 'utf8'), document.getText()],
      ['one two three\n', 'one two three\n'],
    );
  } finally {
    vscode.Disposable.from(listener, stage, texts, resources).dispose();
  }
});
