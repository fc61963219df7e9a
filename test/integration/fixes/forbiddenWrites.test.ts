import assert from 'node:assert/strict';
import { chmodSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { folderWith } from '../../support/disk';
import { api, eventually, open, until, uriOf, write } from '../../support/editor';
import { withSettings } from '../../support/fixing';
import { configure, freshFolder, openMarked, resetAll, textOf } from '../../support/markers';
import { mountMemoryFileSystem } from '../../support/memoryFileSystem';
import { skipUnderWine } from '../../support/wine';

const NO_VAR = { id: 'no-var', files: '**/*.txt', pattern: '\\bvar\\b', fix: { label: 'Use let', replace: 'let' } };
const OUTSIDE = 'leads to a place outside the workspace.';
const run = (name, ...args) => vscode.commands.executeCommand(`markers.${name}`, ...args);

let markers, root, outside, disposables;
beforeEach(async () => {
  markers = await api();
  root = freshFolder();
  outside = folderWith({ 'folder/a.txt': 'var a', 'b.txt': 'var b', 'todo.md': '- [ ] task\n' });
  disposables = [];
  mkdirSync(uriOf(root).fsPath);
});
afterEach(async () => {
  vscode.Disposable.from(...disposables).dispose();
  await resetAll();
});

const path = (name) => uriOf(`${root}/${name}`).fsPath;
const read = (...parts) => readFileSync(join(...parts), 'utf8');

async function found(count, type = 'problem') {
  await until(() => markers.findMarkers({ type }).length === count, `${count} markers`);
  await markers.whenIdle();
  return markers.findMarkers({ type });
}

async function fix(all) {
  const { fixed, skipped } = await (await markers.getResolutions(all))[0].apply(all);
  await markers.whenIdle();
  return [fixed, ...skipped.map(({ reason }) => reason.replace(`${root}/`, '')).sort()];
}

async function generated(resources, resolution) {
  const getResolutions = () => [{ label: 'Mend', ...resolution }];
  disposables.push(markers.registerResolutionGenerator({ id: 'mender', type: 'problem', getResolutions }));
  return fix(await Promise.all(resources.map((resource) => markers.createMarker({ type: 'problem', resource }))));
}

function insertion(...uris) {
  const edit = new vscode.WorkspaceEdit();
  for (const uri of uris) edit.insert(uri, new vscode.Position(0, 0), 'new ');
  return edit;
}

/** Moves a file out of the workspace, and leaves a link to it. */
function moveOut(name) {
  renameSync(path(name), join(outside, 'moved'));
  symlinkSync(join(outside, 'moved'), path(name));
}

describe('A link out of the workspace', () => {
  before(function () {
    skipUnderWine(this, 'links');
  });

  it('gets no rule’s fix, from the API or the light bulb, while a link inside does', async () => {
    await write(`${root}/own.txt`, 'var c');
    symlinkSync(join(outside, 'folder'), path('folder'));
    symlinkSync(join(outside, 'b.txt'), path('hop'));
    symlinkSync('hop', path('chain.txt'));
    symlinkSync('own.txt', path('twin.txt'));
    await open(`${root}/twin.txt`);
    await configure({ rules: [{ ...NO_VAR, files: ['**/*.txt', '**/hop'] }] });
    const [fixed, ...reasons] = await fix(await found(3));
    assert.deepEqual([fixed, reasons.map((reason) => reason.endsWith(OUTSIDE))], [1, [true, true]]);
    assert.equal(await textOf(uriOf(`${root}/twin.txt`)), 'let c');

    const { document } = await open(`${root}/folder/a.txt`);
    const range = new vscode.Range(0, 1, 0, 1);
    const [{ command }] = await vscode.commands.executeCommand('vscode.executeCodeActionProvider', document.uri, range);
    assert.equal(command.title, 'Use let');
    await vscode.commands.executeCommand(command.command, ...command.arguments);
    assert.deepEqual(
      [document.getText(), read(outside, 'folder/a.txt'), read(outside, 'b.txt')],
      ['var a', 'var a', 'var b'],
    );
  });

  it('gets no report’s fix, though it was a plain file when the report was read', async () => {
    await write(`${root}/a.js`, 'var a');
    const message = { ruleId: 'no-var', severity: 2, message: 'var', line: 1, column: 1 };
    const messages = [{ ...message, fix: { range: [0, 3], text: 'let' } }];
    await write('lint.json', JSON.stringify([{ filePath: path('a.js'), messages, source: 'var a' }]));
    await configure({ reports: [{ files: 'lint.json' }] });
    const all = await found(1);
    const [resolution] = await markers.getResolutions(all);
    moveOut('a.js');
    const { fixed, skipped } = await resolution.apply(all);
    assert.deepEqual([fixed, skipped[0].reason, read(outside, 'moved')], [0, `${root}/a.js ${OUTSIDE}`, 'var a']);
  });

  it('is left alone by Undo', async () => {
    await write(`${root}/a.txt`, 'var a');
    await configure({ rules: [NO_VAR] });
    assert.deepEqual(await fix(await found(1)), [1]);
    moveOut('a.txt');
    await run('undoFix');
    assert.equal(read(outside, 'moved'), 'let a');
  });

  it('has no checkbox ticked, and neither has a read-only file', async () => {
    symlinkSync(join(outside, 'todo.md'), path('linked.md'));
    for (const name of ['locked.md', 'own.md']) await write(`${root}/${name}`, '- [ ] task\n');
    chmodSync(path('locked.md'), 0o444);
    await withSettings({ 'markers.tasks.checkboxes': true }, async () => {
      await run('setDone', { markerIds: (await found(3, 'task')).map(({ id }) => id) }, true);
    });
    const texts = await Promise.all(['linked', 'locked', 'own'].map((name) => textOf(uriOf(`${root}/${name}.md`))));
    assert.deepEqual(texts, ['- [ ] task\n', '- [ ] task\n', '- [x] task\n']);
  });

  it('gets no markers.json, baseline or team file', async () => {
    const links = { 'markers.json': 'new.json', 'markers-baseline.json': 'b.txt', '.vscode': 'folder' };
    for (const [name, target] of Object.entries(links)) symlinkSync(join(outside, target), uriOf(name).fsPath);
    const { marker } = await openMarked(`${root}/a.txt`, '«a»');
    try {
      for (const command of ['openConfiguration', 'recordBaseline', 'share'])
        await run(command, { markerIds: [marker.id] }).then(undefined, (error) =>
          assert.match(error.message, /outside/),
        );
      await markers.whenIdle();
      assert.deepEqual(
        [readdirSync(outside, { recursive: true }).sort(), read(outside, 'b.txt')],
        [['b.txt', 'folder', join('folder', 'a.txt'), 'todo.md'], 'var b'],
      );
    } finally {
      for (const name of Object.keys(links)) rmSync(uriOf(name).fsPath);
    }
  });
});

describe('A read-only file', () => {
  it('is skipped and named, by its mode or the settings', async () => {
    for (const name of ['mode', 'gen/set', 'gen/free', 'plain']) await write(`${root}/${name}.txt`, 'var a');
    chmodSync(path('mode.txt'), 0o444);
    await configure({ rules: [NO_VAR] });
    const settings = { 'files.readonlyInclude': { '*/gen/**': true }, 'files.readonlyExclude': { '**/free.*': true } };
    await withSettings(settings, async () => {
      assert.deepEqual(await fix(await found(4)), [2, 'gen/set.txt is read-only.', 'mode.txt is read-only.']);
    });
    await eventually(() =>
      assert.deepEqual(
        ['mode', 'gen/set', 'gen/free', 'plain'].map((name) => read(path(`${name}.txt`))),
        ['var a', 'var a', 'let a', 'let a'],
      ),
    );
  });

  it('gets no client’s step, though it became read-only only during the step before', async () => {
    const files = await Promise.all(['a', 'b'].map((name) => write(`${root}/${name}`, '')));
    let runs = 0;
    const lockAll = () => {
      runs++;
      for (const { fsPath } of files) chmodSync(fsPath, 0o444);
    };
    // The steps run in no fixed order.
    const [fixed, reason] = await generated(files, { run: lockAll });
    assert.deepEqual([fixed, runs, /^[ab] is read-only/.test(reason)], [1, 1, true]);
  });

  it('on a read-only file system stops all of a client’s edit', async () => {
    disposables.push(mountMemoryFileSystem('locked', { b: 'old' }, { isReadonly: true }));
    const file = await write(`${root}/a`, 'old');
    const [fixed, reason] = await generated([file], {
      createEdit: () => insertion(file, vscode.Uri.parse('locked:/b')),
    });
    assert.deepEqual([fixed, reason.endsWith('b is read-only.'), await textOf(file)], [0, true, 'old']);
  });

  it('is not deleted', async () => {
    const [file, locked] = await Promise.all(['a', 'b'].map((name) => write(`${root}/${name}`, 'old')));
    chmodSync(locked.fsPath, 0o444);
    const edit = insertion(file);
    edit.deleteFile(locked);
    assert.deepEqual(await generated([file], { createEdit: () => edit }), [0, 'b is read-only.']);
    assert.deepEqual([await textOf(file), await textOf(locked)], ['old', 'old']);
  });
});

describe('An edit that VS Code does not list in full', () => {
  it('is not made in part', async () => {
    const file = await write(`${root}/a`, 'old');
    const edit = Object.assign(insertion(file), { _allEntries: undefined });
    edit.createFile(uriOf(`${root}/b`));
    const [fixed, reason] = await generated([file], { createEdit: () => edit });
    assert.deepEqual([fixed, await textOf(file), readdirSync(path(''))], [0, 'old', ['a']]);
    assert.match(reason, /does not pass all of it on/);
  });
});
