import assert from 'node:assert/strict';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { removeFolder } from '../../support/disk';
import { api, eventually, uriOf, write } from '../../support/editor';
import { configure, current, messages, resetAll } from '../../support/markers';

describe('The API', () => {
  let markers;
  before(async () => (markers = await api()));
  afterEach(resetAll);

  const create = (path, type, attributes = {}) => markers.createMarker({ type, resource: uriOf(path), attributes });

  it('creates, updates and deletes a marker', async () => {
    const resource = await write('a.txt', 'one\ntwo\n');
    const range = new vscode.Range(1, 0, 1, 3);
    const made = await markers.createMarker({ type: 'task', resource, range, attributes: { message: 'm', n: 1 } });
    assert.deepEqual(
      [made.type, made.resource.path, made.unplaced, made.excerpt],
      ['task', resource.path, false, 'two'],
    );
    assert.ok(made.range.isEqual(range));

    const updated = await markers.updateMarker(made.id, { n: null, done: true });
    assert.deepEqual(updated.attributes, { message: 'm', done: true });
    assert.equal(updated.createdAt, made.createdAt);

    await markers.deleteMarkers([made.id]);
    assert.deepEqual(markers.findMarkers(), []);
    await assert.rejects(markers.updateMarker(made.id, {}), /no marker with the id/);
  });

  it('finds by depth, on files and folders', async () => {
    for (const path of ['src', 'src/a', 'src/deep/b', 'src2/c']) await create(path, 'task', { message: path });
    const resource = uriOf('src');
    assert.deepEqual(await messages({ resource, depth: 'zero' }), ['src']);
    assert.deepEqual(await messages({ resource, depth: 'one' }), ['src', 'src/a']);
    assert.deepEqual(await messages({ resource: uriOf('src/') }), ['src', 'src/a', 'src/deep/b']);
    await markers.deleteMarkers({ resource });
    assert.deepEqual(await messages(), ['src2/c']);
  });

  it('finds by type through several supertypes, and knows the worst severity', async () => {
    await configure({ markerTypes: [{ id: 'review', super: ['problem', 'text'] }] });
    await create('src/a', 'review', { message: 'review', severity: 'error' });
    await create('lib/b', 'problem', { message: 'plain', severity: 'info' });
    assert.deepEqual(await messages({ type: 'problem' }), ['plain', 'review']);
    assert.deepEqual(await messages({ type: 'text' }), ['review']);
    assert.deepEqual(await messages({ type: 'problem', includeSubtypes: false }), ['plain']);
    const worst = ['', 'lib', 'docs'].map((path) => markers.findMaxSeverity({ resource: uriOf(path) }));
    assert.deepEqual(worst, ['error', 'info', undefined]);
  });

  it('reports changes made in one go as one batch', async () => {
    const [changed, removed] = await Promise.all([create('a', 'text', { v: 1 }), create('a', 'text', { v: 2 })]);
    const batches = [];
    const subscription = markers.onDidChangeMarkers((deltas) => batches.push(deltas));
    await Promise.all([
      markers.updateMarker(changed.id, { v: 10 }),
      markers.updateMarker(changed.id, { v: 11 }),
      markers.updateMarker(removed.id, { v: 20 }),
      markers.deleteMarkers([removed.id]),
      create('b', 'text', { v: 3 }),
    ]);
    subscription.dispose();
    assert.deepEqual(
      batches.map((deltas) => deltas.map((d) => [d.kind, d.previous?.attributes.v, d.marker.attributes.v])),
      [
        [
          ['changed', 1, 11],
          ['removed', 2, 2],
          ['added', undefined, 3],
        ],
      ],
    );
  });

  it('follows a file outside the workspace', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'markers-outside-'));
    try {
      const resource = vscode.Uri.file(join(folder, 'notes.txt'));
      writeFileSync(resource.fsPath, 'the marked line\n');
      const marker = await markers.createMarker({ type: 'bookmark', resource, range: new vscode.Range(0, 0, 0, 3) });
      await eventually(async () => {
        // Written until seen, since nothing tells when VS Code has started to watch.
        writeFileSync(resource.fsPath, 'new\nthe marked line\n');
        assert.equal((await current(marker)).range.start.line, 1);
      });
    } finally {
      await removeFolder(folder);
    }
  });

  it('deletes nothing for an argument that is neither ids nor a query', async () => {
    const marker = await create('a.txt', 'bookmark', { message: 'kept' });
    for (const slip of [marker.id, marker, [marker], new Set([marker.id]), undefined, { typ: 'task' }])
      await assert.rejects(markers.deleteMarkers(slip), /a list of ids, or a query/);
    assert.deepEqual(await messages(), ['kept']);
  });

  it('refuses attributes that cannot be stored, and unknown ids', async () => {
    await assert.rejects(create('a', 'task', { size: 1.5 }), /"size" of a persistent marker must be a 32-bit integer/);
    await assert.rejects(create('a', 'task', { message: 'é'.repeat(40_000) }), /65,535 bytes/);
    await assert.rejects(create('a', 'text', { nested: {} }), /must be a string, a number or a boolean/);
    assert.equal((await create('a', 'text', { size: 1.5 })).attributes.size, 1.5);
    assert.throws(() => markers.queryView('nope'), /Unknown view "nope". Choose from: problems/);
    assert.throws(() => markers.queryView('all', { grouping: 'nope' }), /Unknown grouping/);
  });
});
