import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { api, eventually, uriOf } from '../../../support/editor';
import * as folders from '../../../support/folders';
import { current, messages } from '../../../support/markers';
import { mountMemoryFileSystem } from '../../../support/memoryFileSystem';

const range = new vscode.Range(0, 0, 0, 4);
const mark = async (resource, message) =>
  (await api()).createMarker({ type: 'bookmark', resource, range, attributes: { message } });

async function spliceFolders(start, removed, ...uris) {
  await folders.spliceFolders(start, removed, ...uris);
  await (await api()).whenIdle();
}

describe('With several workspace folders', () => {
  it('the same relative path is kept apart', async () => {
    await mark(uriOf('one/src/a.txt'), 'one');
    await mark(uriOf('two/src/a.txt'), 'two');
    const labels = (await api()).queryView('bookmarks', { grouping: 'file' }).map(({ label }) => label);
    assert.deepEqual(labels, ['one/src/a.txt', 'two/src/a.txt']);
  });

  it('a folder takes its markers along when it leaves, and brings them back', async () => {
    await spliceFolders(2, 0, uriOf('three'));
    await mark(uriOf('three/b.txt'), 'three');
    await spliceFolders(2, 1);
    assert.deepEqual(await messages(), ['one', 'two']);
    await spliceFolders(2, 0, uriOf('three'));
    assert.deepEqual(await messages(), ['one', 'three', 'two']);
  });

  it('markers follow files that are not on a disk', async () => {
    const mounted = mountMemoryFileSystem('places', { 'a.txt': 'here it is\n' });
    const uri = vscode.Uri.parse('places:/a.txt');
    const marker = await mark(uri, 'virtual');
    await eventually(async () => {
      await vscode.workspace.fs.writeFile(uri, Buffer.from('above\nhere it is\n'));
      assert.equal((await current(marker)).range.start.line, 1);
    });
    await (await api()).deleteMarkers([marker.id]);
    mounted.dispose();
  });
});
