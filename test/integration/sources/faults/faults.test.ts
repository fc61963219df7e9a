import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import * as vscode from 'vscode';
import { removeFolder } from '../../../support/disk';
import { api, eventually, until, uriOf } from '../../../support/editor';
import { spliceFolders } from '../../../support/folders';
import { current, messages, replace } from '../../../support/markers';
import { skipUnderWine } from '../../../support/wine';

const run = (name, ...args) => vscode.commands.executeCommand(`markers.${name}`, ...args);
const pathOf = (path) => uriOf(path).fsPath;
const under = (path, type = 'marker') => messages({ resource: uriOf(path), type });
const hold = (path, expected, type?) => eventually(async () => assert.deepEqual(await under(path, type), expected));
const START = new vscode.Range(0, 0, 0, 2);
let markers;

function put(path, text) {
  mkdirSync(dirname(pathOf(path)), { recursive: true });
  writeFileSync(pathOf(path), text);
  return uriOf(path);
}

function putTasks(folder, count) {
  for (let n = 0; n < count; n++) put(`${folder}/d${n % 20}/f${n}.js`, `// TODO ${n}\n`);
}

const bookmark = (resource, range = START) =>
  markers.createMarker({ type: 'bookmark', resource, range, attributes: { message: 'mine' } });
const nextChange = () => new Promise((resolve) => markers.onDidChangeMarkers(resolve));
const join = (folder) => spliceFolders(1, 0, uriOf(folder));
const leave = () => spliceFolders(1, vscode.workspace.workspaceFolders.length - 1);

before(async () => (markers = await api()));
afterEach(async () => {
  await markers.deleteMarkers({ type: 'bookmark' });
  if (vscode.workspace.workspaceFolders.length > 1) await leave();
  await markers.whenIdle();
});

describe('In place of a file,', () => {
  for (const [what, make] of Object.entries({
    // A pipe on Windows is in no folder.
    ...(process.platform !== 'win32' && { pipe: (path) => execFileSync('mkfifo', [path]) }),
    folder: (path) => mkdirSync(path),
    'dangling link': (path) => symlinkSync('nowhere', path),
  })) {
    it(`a ${what} holds up no build, no report and no saving of markers`, async function () {
      if (what.endsWith('link')) skipUnderWine(this, 'links');
      const odd = ['a.js', 'markers.json', 'markers-baseline.json', '.vscode/shared-markers.json', '.gitignore'];
      mkdirSync(pathOf(`${what}/.vscode`), { recursive: true });
      for (const path of odd) make(pathOf(`${what}/${path}`));
      put(`${what}/b.js`, '// TODO sound');
      await join(what);
      await bookmark(uriOf(`${what}/a.js`));
      await run('importReport', put(`${what}/lint.log`, 'a.js:1:1: error: odd\nb.js:1:1: error: plain\n'));
      await run('rebuild');
      await markers.whenIdle();
      assert.deepEqual(await under(`${what}/b.js`), ['TODO sound', 'plain']);
      assert.deepEqual(await under(what, 'bookmark'), ['mine']);
      await run('removeReport', uriOf(`${what}/lint.log`));
    });
  }

  it('a link that is deleted no longer names what it led to', async function () {
    skipUnderWine(this, 'links');
    const real = put('elsewhere/real.txt', 'text');
    symlinkSync(real.fsPath, pathOf('first/link.txt'));
    const first = await bookmark(uriOf('first/link.txt'));
    assert.equal((await bookmark(real)).resource.path, first.resource.path);
    const edit = new vscode.WorkspaceEdit();
    edit.deleteFile(uriOf('first/link.txt'));
    await vscode.workspace.applyEdit(edit);
    await markers.whenIdle();
    assert.equal((await bookmark(real)).resource.path, real.path);
  });
});

describe('During a scan,', () => {
  before(() => putTasks('many', 3000));
  const count = (folder) => markers.findMarkers({ resource: uriOf(folder) }).length;

  it('a folder that leaves takes its tasks along, and one that joins is scanned too', async () => {
    const started = nextChange();
    await join('many');
    await started;
    put('late/a.js', '// TODO late');
    await spliceFolders(1, 1, uriOf('late'));
    await markers.whenIdle();
    assert.deepEqual([count('many'), count('late')], [0, 1]);

    await join('many');
    await spliceFolders(3, 0, uriOf('many/d0'));
    await markers.whenIdle();
    assert.deepEqual([count('many'), count('late')], [3000, 1]);
  });

  it('files that vanish leave no tasks', async () => {
    await join('many');
    const rebuilding = run('rebuild');
    await nextChange();
    for (let n = 1; n < 20; n++) await removeFolder(pathOf(`many/d${n}`));
    await rebuilding;
    await eventually(() => assert.equal(count('many'), 150));
  });
});

describe('A line of 50 MB', () => {
  const filler = 'x = 1; '.repeat(7_400_000);

  it('is scanned, bookmarked and followed in a closed file, and a report finds its place there', async () => {
    const file = put('long/a.js', `${filler}// TODO far\nlast();\n`);
    await join('long');
    await hold('long', ['TODO far']);
    const [, next] = await Promise.all([bookmark(file), bookmark(file, new vscode.Range(1, 0, 1, 4))]);
    put('long/a.js', `${filler}// TODO far\n\nlast();\n`);
    await eventually(async () => assert.equal((await current(next)).range.start.line, 2));

    await run('importReport', put('long.log', `${file.fsPath}:1:50000001: error: deep\n`));
    assert.equal(markers.findMarkers({ resource: file, type: 'problem' })[0].range.start.character, 50_000_000);
    await run('removeReport', uriOf('long.log'));
  });

  it('is cut short in a report, and says so', async () => {
    const file = put('first/short.js', 'a\nb\n');
    await run('importReport', put('wide.log', `${file.fsPath}:1:1: error: ${filler}\n${file.fsPath}:2:1: error: y\n`));
    const [long, next] = await under('first/short.js');
    assert.deepEqual([long.length <= 10_001, long.at(-1), next], [true, '…', 'y']);
    await run('removeReport', uriOf('wide.log'));
  });
});

it('Of more problems than VS Code takes for a file, the worst are published and the rest counted', async () => {
  const resource = put('first/crowded.txt', 'text');
  const add = (severity, length) =>
    Promise.all(
      Array.from({ length }, () => markers.createMarker({ type: 'problem', resource, attributes: { severity } })),
    );
  async function expectPublished(errors, more) {
    await markers.whenIdle();
    const all = vscode.languages.getDiagnostics(resource);
    assert.equal(all.filter(({ severity }) => severity === vscode.DiagnosticSeverity.Error).length, errors);
    assert.deepEqual([all.length, all.at(-1).message.split(' in ')[0]], [1000, `${more} more problems`]);
  }
  await add('warning', 1100);
  await expectPublished(0, '101');
  const errors = await add('error', 4000);
  await expectPublished(999, '4,101');
  await markers.deleteMarkers(errors.slice(5).map(({ id }) => id));
  await expectPublished(5, '106');
  await markers.deleteMarkers({ resource });
});

it('Memory stays flat through edits, rebuilds, opened files and markers that come and go', async function () {
  this.timeout(180_000);
  setFlagsFromString('--expose-gc');
  // Code that is dropped for its age would hide what leaks.
  setFlagsFromString('--no-flush-bytecode');
  const collect = runInNewContext('gc');
  const foreign = vscode.languages.createDiagnosticCollection('churn');
  putTasks('churn', 40);
  await join('churn');

  async function round(n) {
    // Large and never the same, so that whatever holds on to a text or a marker shows.
    const bulk = (tag) => Buffer.alloc(1000, `${n} ${tag} `).toString();
    const lines = Array.from({ length: 300 }, (_, line) => `${bulk(line)}\n`);
    // VS Code holds on to a document for minutes if an extension opens it, but not if the user does.
    const uri = put(`churn/r${n}.txt`, `start\n${lines.join('')}`);
    await vscode.commands.executeCommand('vscode.open', uri);
    const document = await until(() => vscode.workspace.textDocuments.find((each) => each.uri.path === uri.path));
    const made = await Promise.all(
      lines.map((_, line) => {
        const range = new vscode.Range(line, 0, line, 1);
        return markers.createMarker({
          type: 'task',
          resource: document.uri,
          range,
          attributes: { message: bulk(line) },
        });
      }),
    );
    foreign.set(
      document.uri,
      lines.map((_, line) => new vscode.Diagnostic(START, bulk(-line))),
    );
    await until(() => markers.findMarkers({ resource: document.uri, type: 'problem' }).length === lines.length);
    for (let edit = 0; edit < 3; edit++) await replace(document, 'start', 'new\nstart');
    await run('rebuild');
    foreign.clear();
    await markers.deleteMarkers(made.map(({ id }) => id));
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
    await until(() => document.isClosed, 'the document to close');
    await vscode.workspace.fs.delete(document.uri);
    await hold(`churn/r${n}.txt`, []);
    await markers.whenIdle();
    collect();
    return getHeapStatistics().used_heap_size;
  }

  const heaps = [];
  for (let n = 0; n < 14; n++) heaps.push(await round(n));
  foreign.dispose();
  const perRound = (Math.min(...heaps.slice(-3)) - Math.min(...heaps.slice(3, 6))) / 8;
  // A round's text is 300 KB, as are its tasks and its problems. Compiled code adds a little until it is all hot.
  assert.ok(perRound < 200_000, `The heap grew by ${perRound} bytes a round: ${heaps.join(', ')}`);
});
