import assert from 'node:assert/strict';
import { api } from '../../../support/editor';
import { lineOf } from '../../../support/markers';

it('After a restart with no folder, the bookmarks are back', async () => {
  const markers = await api();
  await markers.whenIdle();
  const lines = await Promise.all(markers.findMarkers({ type: 'bookmark' }).map(lineOf));
  assert.deepEqual(lines.sort(), ['second', 'two']);
});
