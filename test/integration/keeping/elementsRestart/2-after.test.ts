import assert from 'node:assert/strict';
import { api, eventually, write } from '../../../support/editor';
import { lineOf } from '../../../support/markers';

it('After a restart, the bookmark finds its symbol in a closed file that was rewritten', async () => {
  const markers = await api();
  await markers.whenIdle();
  const [bookmark] = markers.findMarkers({ type: 'bookmark' });
  const rewritten = 'public async total<T>(rebate: T, currency = "EUR"): Promise<void> {}';
  await write('cart.ts', `// New\nclass Cart extends Object {\n  size = 0;\n  ${rewritten}\n}\n`);
  await eventually(async () => assert.equal(await lineOf(bookmark), rewritten));
});
