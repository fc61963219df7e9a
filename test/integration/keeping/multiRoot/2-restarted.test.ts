import assert from 'node:assert/strict';
import { api, uriOf } from '../../../support/editor';
import { messages } from '../../../support/markers';

it('After a restart, each folder has its own markers', async () => {
  await (await api()).whenIdle();
  for (const name of ['one', 'two', 'three']) assert.deepEqual(await messages({ resource: uriOf(name) }), [name]);
});
