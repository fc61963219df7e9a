import assert from 'node:assert/strict';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import * as vscode from 'vscode';
import { folderWith } from '../../../support/disk';
import { api, open, until, uriOf, write } from '../../../support/editor';
import { configure, messages, replace } from '../../../support/markers';
import { branchedIn, gitIn } from '../../../support/repository';
import { expectFound, NO_VAR, writeRules } from '../../../support/rules';
import { skipUnderWine } from '../../../support/wine';

it('In an untrusted workspace rules apply, but no check runs: on opening, on saving or by hand', async () => {
  assert.equal(vscode.workspace.isTrusted, false);
  const { document } = await open('a.txt');
  await replace(document, 'word', 'a word');
  await document.save();
  await vscode.commands.executeCommand('markers.runCheck', 'plant');
  await (await api()).whenIdle();
  assert.deepEqual([await messages(), existsSync(uriOf('planted').fsPath)], [['word'], false]);
});

it('In an untrusted workspace a rule’s fix does not follow a link out of it', async function () {
  skipUnderWine(this, 'links');
  const markers = await api();
  const outside = folderWith({ 'b.txt': 'word' });
  symlinkSync(outside, uriOf('linked').fsPath);
  await configure({
    rules: [{ id: 'word', files: '**/*.txt', pattern: 'word', fix: { label: 'Mend', replace: 'x' } }],
  });
  await until(() => markers.findMarkers().length === 2);
  const all = markers.findMarkers();
  const { fixed, skipped } = await (await markers.getResolutions(all))[0].apply(all);
  assert.deepEqual(
    [fixed, skipped.map(({ reason }) => reason), readFileSync(`${outside}/b.txt`, 'utf8')],
    [1, ['linked/b.txt leads to a place outside the workspace.'], 'word'],
  );
});

it('In an untrusted workspace Git is not asked', async function () {
  skipUnderWine(this, 'git');
  const markers = await api();
  branchedIn(uriOf().fsPath);
  await markers.whenIdle();
  const labels = (options) => markers.queryView('problems', options).map(({ label }) => label);
  assert.notDeepEqual(labels({}), []);
  assert.deepEqual(labels({ filters: ['branch'], grouping: 'author' }), labels({}));
});

it('In an untrusted workspace the ignore patterns alone decide what is scanned', async function () {
  skipUnderWine(this, 'git');
  const { git } = gitIn(uriOf().fsPath);
  git('init', '--quiet', '--template=');
  await write('.gitignore', 'tracked.js');
  await write('tracked.js', 'var a');
  await write('plain.js', 'var b');
  git('add', '-f', 'tracked.js');
  await writeRules([NO_VAR]);
  await expectFound('plain.js:1:1 b');
});
