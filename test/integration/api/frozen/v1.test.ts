// What version 1 left on a user's disk, and an extension that was written for it.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { cpSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { useApi } from '../../../fixtures/frozen/v1/client';
import { api, projectRoot, uriOf } from '../../../support/editor';
import { spliceFolders } from '../../../support/folders';

const V1 = join(projectRoot, 'test/fixtures/frozen/v1');
const project = uriOf('project');
let markers;

/** Where version 1 kept a folder's markers. The profile is beside the workspace. */
function storageOf(folder) {
  const name = createHash('sha256').update(realpathSync.native(folder)).digest('hex').slice(0, 24);
  return uriOf(`../data/User/globalStorage/marker-workbench.marker-workbench/folders/${name}`).fsPath;
}

describe('From version 1,', () => {
  before(async () => {
    markers = await api();
    cpSync(join(V1, 'project'), project.fsPath, { recursive: true });
    cpSync(join(V1, 'storage'), storageOf(project.fsPath), { recursive: true });
    // Only the stored text tells where in its line a range has gone.
    const cart = uriOf('project/src/cart.js').fsPath;
    writeFileSync(cart, `'use strict';\n\n${readFileSync(cart, 'utf8')}`);
    await spliceFolders(1, 0, project);
    await markers.whenIdle();
  });

  it('own and shared markers are back, and have followed their text', () => {
    const stored = markers
      .findMarkers({ resource: project })
      .filter(({ type, range }) => type === 'bookmark' || type === 'review' || !range)
      .map(({ type, resource, range, attributes, unplaced }) => {
        const span = range
          ? `${range.start.line}:${range.start.character}-${range.end.line}:${range.end.character}`
          : 'whole';
        return `${type} ${resource.path.slice(project.path.length)} ${unplaced ? 'unplaced' : span} ${JSON.stringify(attributes)}`;
      });
    assert.deepEqual(stored.sort(), [
      'bookmark /src/cart.js 5:2-5:46 {"message":"the loop","list":"Reading","number":1}',
      'bookmark /src/cart.js 8:0-8:23 {"message":"shared line"}',
      'review /notes.md 0:2-0:5 {"message":"edits discarded"}',
      'review /src/cart.js 3:16-4:5 {"message":"shared span","by":"bo"}',
      'review /src/cart.js 6:9-6:12 {"message":"é€😀 \\"sum\\"","by":"ana","done":false,"votes":-2}',
      'task /notes.md whole {"message":"shared file"}',
      'task /src whole {"message":"on a folder","priority":"high"}',
    ]);
  });

  it('the baseline still hides its problems', () => {
    const isOfRule = ({ attributes }) => attributes.code === 'no-var';
    const shown = markers.queryView('problems').flatMap((group) => group.markers);
    assert.deepEqual([markers.findMarkers().filter(isOfRule).length, shown.filter(isOfRule).length], [2, 0]);
  });

  it('a client gets the same answers', async () =>
    assert.deepEqual(await useApi(markers, project), JSON.parse(readFileSync(join(V1, 'answers.json'), 'utf8'))));
});
