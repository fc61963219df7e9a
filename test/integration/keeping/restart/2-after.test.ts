import assert from 'node:assert/strict';
import { api } from '../../../support/editor';
import { lineOf, messages } from '../../../support/markers';

describe('After a restart', () => {
  before(async () => (await api()).whenIdle());

  it('only the persistent markers are back', async () => {
    assert.deepEqual(await messages(), ['bookmark', 'declared persistent', 'on the folder', 'outside']);
  });

  it('the bookmark has its id and is on its line', async () => {
    const [bookmark] = (await api()).findMarkers({ type: 'bookmark' });
    assert.equal(bookmark.id, bookmark.attributes.ownId);
    assert.deepEqual([bookmark.range.start.line, await lineOf(bookmark)], [2, 'two']);
  });
});
