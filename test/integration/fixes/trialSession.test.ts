import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { TrialSession } from '../../../src/editor/fixes/rehearsal/trialSession';
import { Activity } from '../../../src/editor/host/activity';
import { Resources } from '../../../src/editor/host/resources';
import { Texts } from '../../../src/editor/host/texts';
import { folderWith } from '../../support/disk';
import { open, reset } from '../../support/editor';
import { freshFolder, replace } from '../../support/markers';

after(reset);

it('A document that is saved just as it leaves a rehearsal is saved with its own text', async () => {
  const { document } = await open(`${freshFolder()}/a.txt`, 'one two three\n');
  const resources = new Resources();
  const texts = new Texts(resources, console);
  const context = { globalStorageUri: vscode.Uri.file(folderWith({})) };
  let leaving;
  // Listeners are called in order, so the stage hears of the save when it has begun to take the rehearsal back.
  const listener = vscode.workspace.onWillSaveTextDocument(() => void (leaving ??= stage.leave([take])));
  const stage = new TrialSession({ context, resources, texts, activity: new Activity(assert.ifError) });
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
