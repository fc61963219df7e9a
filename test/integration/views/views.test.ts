import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as vscode from 'vscode';
import { api, eventually, open, uriOf, write } from '../../support/editor';
import { configure, freshFolder, resetAll, textOf } from '../../support/markers';
import { skipUnderWine } from '../../support/wine';

const run = (name, ...args) => vscode.commands.executeCommand(`markers.${name}`, ...args);
const RULES = ['error', 'warning'].map((severity) => ({
  id: severity,
  files: '**/*.txt',
  pattern: `${severity[0]}\\d`,
  message: '$&',
  severity,
}));

describe('Views', () => {
  let markers, root;
  beforeEach(async () => {
    markers = await api();
    root = freshFolder();
    await write(`${root}/src/a.txt`, 'w1 e1\n');
    await write(`${root}/src/deep/b.txt`, 'w2\n');
    await write(`${root}/lib/c.txt`, 'e2\n');
    await configure({ rules: RULES });
  });
  afterEach(async () => {
    await run('problems.clearFilters');
    await run('problems.matchAny');
    await run('problems.hideSuppressed');
    await resetAll();
  });
  const rows = (options?, view = 'problems') =>
    markers
      .queryView(view, options)
      .flatMap((group) => group.markers.map(({ attributes }) => attributes.message))
      .join(' ');

  it('can be declared, with their own types, grouping and filters', async () => {
    await configure({
      markerTypes: [{ id: 'review', super: 'problem' }],
      fields: [{ id: 'owner' }],
      views: [{ id: 'reviews', types: ['review'], fields: ['owner', 'description'], defaultGrouping: 'byOwner' }],
      groupings: [{ id: 'byOwner', view: 'reviews', field: 'owner' }],
      filters: [{ id: 'live', view: 'reviews', description: '!old' }],
    });
    for (const [message, owner] of [
      ['x', 'bo'],
      ['y', 'al'],
      ['old', 'al'],
    ]) {
      await markers.createMarker({ type: 'review', resource: uriOf('a'), attributes: { message, owner } });
    }
    assert.deepEqual(
      markers.queryView('reviews').map(({ label }) => label),
      ['al', 'bo'],
    );
    assert.equal(rows({}, 'reviews'), 'y x');
    assert.equal(rows({ filters: [] }, 'reviews'), 'old y x');
  });

  it('take the active editor as the selection, or what a query names', async () => {
    await run('problems.filters', ['warningsOnSelection']);
    assert.equal(rows(), '');
    await open(`${root}/src/a.txt`);
    await eventually(() => assert.equal(rows(), 'w1'));
    assert.equal(rows({ selection: [uriOf(`${root}/src`)] }), 'w1 w2');
  });

  it('narrow to what is picked in the Explorer, whichever editor is active', async () => {
    await run('showMarkersHere', uriOf(`${root}/src`));
    await open(`${root}/lib/c.txt`);
    assert.equal(rows(), 'e1 w1 w2');
    await run('showMarkersEverywhere');
    assert.equal(rows(), 'e1 e2 w1 w2');
  });

  it('combine filters with OR or AND', async () => {
    await open(`${root}/src/a.txt`);
    await run('problems.filters', ['errors', 'openEditors']);
    await eventually(() => assert.equal(rows(), 'e1 e2 w1'));
    await run('problems.matchAll');
    assert.equal(rows(), 'e1');
  });

  it('know the files that Git sees as changed', async function () {
    skipUnderWine(this, 'git');
    const git = (...args) =>
      execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.com', ...args], {
        cwd: uriOf(root).fsPath,
      });
    git('init', '-q');
    git('add', '.');
    git('commit', '-qm', 'first');
    await write(`${root}/lib/c.txt`, 'e2 w3\n');
    await write(`${root}/new.txt`, 'w4\n');
    await vscode.commands.executeCommand('git.openRepository', uriOf(root).fsPath);
    await eventually(() => assert.equal(rows({ filters: ['changedFiles'] }), 'e2 w3 w4'));
    await vscode.commands.executeCommand('git.close', uriOf(root));
    await eventually(() => assert.equal(rows({ filters: ['changedFiles'] }), ''));
  });

  it('are walked in their order, across files, and errors alone', async () => {
    const walk = async (...names) => {
      const visited = [];
      for (const name of names) {
        await run(`problems.${name}`);
        const { document, selection } = vscode.window.activeTextEditor;
        visited.push(document.getText(selection));
      }
      return visited.join(' ');
    };
    await run('problems.groupBy', 'severity');
    assert.equal(await walk('next', 'next', 'next', 'next', 'next', 'previous'), 'e1 e2 w1 w2 e1 w2');
    assert.equal(await walk('nextError', 'nextError', 'nextError', 'previousError'), 'e1 e2 e1 e2');
  });

  it('leave out suppressed markers, as do our diagnostics, until they are shown again', async () => {
    await configure({ rules: RULES, suppressions: [{ code: 'warning', files: '**/a.txt', reason: 'known' }] });
    assert.equal(rows(), 'e1 e2 w2');
    assert.deepEqual(
      vscode.languages.getDiagnostics(uriOf(`${root}/src/a.txt`)).map(({ message }) => message),
      ['e1'],
    );
    await run('problems.showSuppressed');
    assert.equal(rows(), 'e1 e2 w1 w2');
  });

  it('are exported as they are filtered', async () => {
    await run('problems.search', 'src !deep');
    await run('problems.export', 'json', uriOf('out.json'));
    const items = JSON.parse(await textOf(uriOf('out.json')));
    assert.deepEqual(
      items.map(({ path, line, column }) => `${path}:${line}:${column}`),
      [`${root}/src/a.txt:1:4`, `${root}/src/a.txt:1:1`],
    );
    await run('problems.export', 'csv', uriOf('out.csv'));
    assert.match(
      Buffer.from(await vscode.workspace.fs.readFile(uriOf('out.csv'))).toString(),
      /^\ufeffSeverity \(group\),.*\r\nErrors,error,e1,a.txt,/,
    );
  });

  it('are exported as SARIF, with fingerprints that tell lines apart', async () => {
    await run('problems.search', 'e1');
    await write(`${root}/src/a.txt`, 'e1 one\ne1 two\n');
    await eventually(async () => {
      await run('problems.export', 'sarif', uriOf('out.sarif'));
      const { results } = JSON.parse(Buffer.from(await vscode.workspace.fs.readFile(uriOf('out.sarif'))).toString())
        .runs[0];
      assert.deepEqual(
        results.map(({ locations, partialFingerprints }) => [
          locations[0].physicalLocation.artifactLocation.uri,
          partialFingerprints['markerWorkbench/v1'].split(':')[1],
        ]),
        Array(2).fill([`${root}/src/a.txt`, '1']),
      );
    });
  });

  it('neither change nor delete a marker that is not userEditable', async () => {
    const { id } = await markers.createMarker({
      type: 'task',
      resource: uriOf('a'),
      attributes: { userEditable: false },
    });
    await run('setDone', { markerIds: [id] }, true);
    await run('delete', { markerIds: [id] });
    assert.deepEqual(markers.findMarkers({ type: 'task', resource: uriOf('a') })[0].attributes, {
      userEditable: false,
    });
  });
});
