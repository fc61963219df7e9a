import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { api, eventually, open, until, uriOf, write } from '../../support/editor';
import { bookmarkLine, current, freshFolder, lineOf, messages, replace, resetAll, select } from '../../support/markers';
import { gitIn } from '../../support/repository';
import { skipUnderWine } from '../../support/wine';

const TEXT = 'function a() {\n  return items.length;\n}\n\nfunction b() {\n  return items.length;\n}\n';
const FILE = uriOf('.vscode/shared-markers.json').fsPath;
const stored = () => readFileSync(FILE, 'utf8');

describe('A marker shared with the team', () => {
  let markers, document, marker, path;
  beforeEach(async () => {
    markers = await api();
    path = `${freshFolder()}/a b.txt`;
    const editor = await open(path, TEXT);
    document = editor.document;
    marker = await markers.updateMarker((await bookmarkLine(editor, 5)).id, { message: 'ours' });
    await vscode.commands.executeCommand('markers.share', { markerIds: [marker.id] });
  });
  afterEach(resetAll);
  const records = () => JSON.parse(stored()).markers;

  it('is in a file fit to commit, which is not rewritten when lines merely shift', async () => {
    const before = stored();
    assert.deepEqual(
      records().map((record) => [record.path, record.place.line]),
      [[path, 6]],
    );
    assert.ok(!before.includes(uriOf().fsPath));
    await replace(document, 'function b', '// new\nfunction b');
    await document.save();
    await markers.whenIdle();
    assert.equal(stored(), before);
  });

  it('follows a file that a checkout renames with the working tree left clean, but is rewritten by `git mv`', async function () {
    skipUnderWine(this, 'git');
    const root = uriOf(path.split('/')[0]).fsPath;
    const git = (...args) =>
      execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.org', ...args], { cwd: root });
    const isOn = (name) =>
      eventually(async () => assert.equal((await current(marker)).resource.fsPath, join(root, name)));
    await vscode.commands.executeCommand('workbench.action.closeAllEditors');
    git('init', '-q');
    git('add', '.');
    git('commit', '-qm', 'one');
    const blob = git('rev-parse', 'HEAD:a b.txt').toString().trim();
    git('rm', '-q', '--cached', 'a b.txt');
    git('update-index', '--add', '--cacheinfo', `100644,${blob},c.txt`);
    git('commit', '-qm', 'two');
    git('tag', 'renamed');
    git('reset', '-q', 'HEAD~');

    const before = stored();
    for (const [ref, name] of [
      ['renamed', 'c.txt'],
      ['-', 'a b.txt'],
    ]) {
      git('checkout', '-q', ref);
      await isOn(name);
      await markers.whenIdle();
      assert.deepEqual([stored(), await lineOf(marker)], [before, 'return items.length;']);
    }
    git('mv', 'a b.txt', 'd.txt');
    await isOn('d.txt');
    await eventually(() => assert.match(records()[0].path, /d\.txt$/));
  });

  it('is rewritten when its own line or its attributes change', async () => {
    await replace(document, 'b() {\n  return items.length', 'b() {\n  return items.length + 1');
    await document.save();
    await markers.updateMarker(marker.id, { message: 'new label' });
    assert.deepEqual(
      [records()[0].place.text, records()[0].attributes],
      ['  return items.length + 1;', { message: 'new label' }],
    );
  });

  it('comes and goes with the file, and finds its line in another version of the text', async () => {
    const committed = stored();
    await eventually(async () => {
      writeFileSync(FILE, '{ "version": 1, "markers": [] }');
      assert.deepEqual(await messages(), []);
    });
    await replace(document, 'function a', '// 1\n// 2\n// 3\n// 4\nfunction a');
    writeFileSync(FILE, `\ufeff${committed.replaceAll('\n', '\r\n')}`);
    await eventually(async () => assert.equal((await current(marker)).range.start.line, 9));
    assert.equal(await lineOf(marker), 'return items.length;');
  });

  it('leaves the file when it is no longer shared, and stays', async () => {
    await vscode.commands.executeCommand('markers.unshare', { markerIds: [marker.id] });
    await markers.whenIdle();
    assert.deepEqual([records(), await messages()], [[], ['ours']]);
  });

  it('stays the user’s own once it is, whatever other branches have', async () => {
    const committed = stored();
    await vscode.commands.executeCommand('markers.unshare', { markerIds: [marker.id] });
    const without = stored();
    const own = await markers.updateMarker(markers.findMarkers()[0].id, { message: 'mine' });
    for (const [text, expected] of [
      [committed, ['mine', 'ours']],
      [without, ['mine']],
    ]) {
      writeFileSync(FILE, text);
      await eventually(async () => assert.deepEqual(await messages(), expected));
    }
    assert.deepEqual([own.range.start.line, own.createdAt], [5, marker.createdAt]);
  });

  it('is never written over a merge conflict, and is once that is resolved', async () => {
    const clean = stored();
    const line = /^ {4}\{.*/m.exec(clean)[0];
    const theirs = line.replace(marker.id, 'their-id').replace('ours', 'theirs');
    const conflicted = clean.replace(line, `<<<<<<< HEAD\n${line}\n=======\n${theirs}\n>>>>>>> other`);
    writeFileSync(FILE, conflicted);
    await assert.rejects(
      markers.updateMarker(marker.id, { message: 'edited' }),
      /shared-markers.json. It has a merge conflict at line 4/,
    );
    assert.deepEqual([stored(), await messages()], [conflicted, ['edited', 'theirs']]);
    await eventually(() => {
      if (stored() === conflicted) writeFileSync(FILE, clean);
      assert.deepEqual(
        records().map(({ attributes }) => attributes.message),
        ['edited'],
      );
    });
  });

  describe('and a file that git ignores', () => {
    const share = (...all) => vscode.commands.executeCommand('markers.share', { markerIds: all.map(({ id }) => id) });
    let secret;
    beforeEach(async () => {
      await write('.git/HEAD', '');
      await write('.gitignore', '*.env');
      secret = `${freshFolder()}/a.env`;
    });
    // VS Code's Git extension would go on running Git in a repository after the test has removed it.
    const enableGit = (value) => vscode.workspace.getConfiguration('git').update('enabled', value, true);
    before(() => enableGit(false));
    after(() => enableGit(undefined));
    async function expectOwn() {
      await eventually(async () => assert.equal((await current(marker)).resource.path, uriOf(secret).path));
      await markers.whenIdle();
      assert.deepEqual([records(), await messages()], [[], ['ours']]);
    }

    it('is shared without those of the selection that are in one, unless it is tracked', async function () {
      skipUnderWine(this, 'git');
      const { git } = gitIn(uriOf().fsPath);
      await write('.git/HEAD', 'ref: refs/heads/main\n');
      git('init', '--quiet', '--template=');
      await write('.git/info/exclude', '*.key');
      const paths = [secret, `${secret}.key`, `${secret}.tracked.env`, `${secret}.txt`];
      const all = [];
      for (const one of paths) all.push(await bookmarkLine(await open(one, 'KEY=1\n'), 0));
      git('add', '-f', paths[2]);
      await share(...all);
      const shared = records().map((record) => record.path);
      assert.deepEqual(shared.sort(), [path, ...paths.slice(2)].sort());
    });

    it('becomes the user’s own when it is moved into one', async () => {
      await select(await open(secret, 'KEY=1\n'), 0, 0, 0, 0);
      await vscode.commands.executeCommand('markers.moveToCursor', { markerIds: [marker.id] });
      await expectOwn();
    });

    it('becomes the user’s own when its file is renamed to one', async () => {
      const edit = new vscode.WorkspaceEdit();
      edit.renameFile(document.uri, uriOf(secret));
      await vscode.workspace.applyEdit(edit);
      await expectOwn();
    });

    it('becomes the user’s own when it is cut and pasted into one', async () => {
      const block = 'function b() {\n  return items.length;\n}\n';
      const editor = await open(secret, 'KEY=1\n');
      await replace(document, block, '');
      await until(async () => (await current(marker)).unplaced);
      await editor.edit((edit) => edit.insert(new vscode.Position(1, 0), block));
      await expectOwn();
    });

    it('takes no new line from its file once that is ignored', async () => {
      const before = stored();
      await write('.gitignore', '*.txt');
      await replace(document, 'b() {\n  return items.length', 'b() {\n  return items.length + KEY');
      await document.save();
      await markers.whenIdle();
      assert.equal(stored(), before);
    });
  });
});
