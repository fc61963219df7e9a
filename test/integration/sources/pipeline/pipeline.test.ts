import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import * as vscode from 'vscode';
import { removeFolder } from '../../../support/disk';
import { api, eventually, open, projectRoot, uriOf, whenWatcherHasCaughtUp, write } from '../../../support/editor';
import { expectFound, NO_VAR, ruleMarkers, writeAll, writeRules } from '../../../support/rules';

const run = (command) => vscode.commands.executeCommand(`markers.${command}`);
const remove = (path) => removeFolder(uriOf(path).fsPath);

it('The command line gives the markers that the editor shows on the demo', async () => {
  const args = [join(projectRoot, 'dist/cli.js'), 'list', uriOf().fsPath, '--format', 'json'];
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  const listed = JSON.parse(execFileSync(process.execPath, args, { env, encoding: 'utf8' }));
  assert.ok(listed.length > 5);

  const markers = await api();
  await markers.whenIdle();
  const shown = markers.findMarkers().map(({ type, resource, range, attributes }) => ({
    type,
    path: posix.relative(uriOf().path, resource.path),
    line: range && range.start.line + 1,
    column: range && range.start.character + 1,
    attributes,
  }));
  const lines = (all) =>
    all
      .map(({ type, path, line, column, attributes }) => JSON.stringify([type, path, line, column, attributes]))
      .sort();
  assert.deepEqual(lines(listed), lines(shown));
});

describe('A build', () => {
  before(() =>
    writeRules([{ ...NO_VAR, files: 'w/**', fix: ['let', 'const'].map((to) => ({ label: to, replace: `${to} $1` })) }]),
  );
  afterEach(async () => {
    await remove('w');
    await expectFound();
  });

  it('is emptied by Clean, follows changes after that, and is whole again after Rebuild', async () => {
    await writeAll({ 'w/a': 'var a' });
    await expectFound('w/a:1:1 a');
    // A late report of that write would have the file scanned again.
    await whenWatcherHasCaughtUp();
    await run('clean');
    assert.deepEqual(await ruleMarkers(), []);
    await writeAll({ 'w/b': 'var b' });
    await eventually(async () => assert.ok((await ruleMarkers()).some(({ attributes }) => attributes.message === 'b')));
    await run('rebuild');
    await expectFound('w/a:1:1 a', 'w/b:1:1 b');
  });

  it('keeps its list of skipped files true', async () => {
    await run('showSkipped');
    const { document } = vscode.window.activeTextEditor;
    await writeAll({ 'w/image': Buffer.of(1, 0, 0, 0), 'w/bower_components/a': 'var a' });
    await eventually(() =>
      assert.match(document.getText(), /Binary \(1\)\n +w\/image\n.*Excluded.* w\/bower_components\n/s),
    );
    await write('w/image', 'text');
    await remove('w/bower_components');
    await eventually(() => assert.doesNotMatch(document.getText(), /w\//));
  });

  it('misses none of thousands of files that change at once', async () => {
    const markers = await api();
    const names = Array.from({ length: 2000 }, (_, index) => `w/f${index}`);
    const writeEach = (text) => names.forEach((name) => writeFileSync(uriOf(name).fsPath, text));
    mkdirSync(uriOf('w').fsPath);
    writeEach('var old');
    await expectFound(...names.map((name) => `${name}:1:1 old`));
    writeEach('\nvar new');
    await eventually(() => {
      assert.equal(markers.findMarkers().filter(({ attributes }) => attributes.message === 'new').length, 2000);
    });
  });

  it('follows changes deep in a folder that was moved in, renamed or replaced', async () => {
    const moveIn = (name) => {
      const outside = mkdtempSync(uriOf('../outside').fsPath);
      mkdirSync(join(outside, 'a/b'), { recursive: true });
      writeFileSync(join(outside, 'a/b/f'), `var ${name}`);
      renameSync(outside, uriOf('w').fsPath);
    };
    moveIn('moved');
    await expectFound('w/a/b/f:1:1 moved');
    await writeAll({ 'w/a/b/f': 'var changed', 'w/a/b/c/d/g': 'var added' });
    await expectFound('w/a/b/f:1:1 changed', 'w/a/b/c/d/g:1:1 added');

    renameSync(uriOf('w/a').fsPath, uriOf('w/z').fsPath);
    await expectFound('w/z/b/f:1:1 changed', 'w/z/b/c/d/g:1:1 added');
    await remove('w/z/b/c/d/g');
    await expectFound('w/z/b/f:1:1 changed');

    await remove('w');
    moveIn('replaced');
    await expectFound('w/a/b/f:1:1 replaced');
    await write('w/a/b/f', 'var again');
    await expectFound('w/a/b/f:1:1 again');
  });

  it('gives a closed file the ranges of the editor, and fixes none that the editor misreads', async () => {
    const markers = await api();
    const bytes = Buffer.from('# coding: shift_jis\n\x82\xa0 var a', 'latin1');
    const uri = await write('w/declared', bytes);
    await expectFound('w/declared:2:4 a');
    const found = await ruleMarkers();
    const resolutions = await markers.getResolutions(found);
    assert.deepEqual(
      resolutions.slice(0, 2).map(({ label }) => label),
      ['let', 'const'],
    );
    const { fixed, skipped } = await resolutions[0].apply(found);
    assert.match(`${fixed} ${skipped[0]?.reason}`, /^0 The file is shiftjis, but VS Code opens it as utf8/);
    assert.deepEqual(readFileSync(uri.fsPath), bytes);
    const { document } = await open(uri);
    assert.equal(document.getText(found[0].range), 'var a');
  });
});
