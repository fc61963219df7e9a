import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cachedRequire } from '../../../src/node/cachedRequire';
import { folderWith } from '../../support/disk';

let bundle, cache;

beforeEach(() => {
  const folder = folderWith({ 'bundle.js': 'exports.answer = () => `${require("one")} 1`; // no line end' });
  [bundle, cache] = [join(folder, 'bundle.js'), join(folder, 'new/cache.bin')];
});

async function run() {
  const loaded = cachedRequire(bundle, cache, (name) => name);
  const answer = loaded.exports.answer();
  await loaded.saveCache();
  return [answer, loaded.wasCached];
}

it('takes the compiled code from the second run on', async () => {
  assert.deepEqual(await run(), ['one 1', false]);
  assert.deepEqual(await run(), ['one 1', true]);
});

it('never runs the code of another bundle of the same length', async () => {
  await run();
  writeFileSync(bundle, readFileSync(bundle, 'utf8').replace('1', '2'));
  assert.deepEqual(await run(), ['one 2', false]);
  assert.deepEqual(await run(), ['one 2', true]);
});

it('replaces a damaged cache', async () => {
  await run();
  const bytes = readFileSync(cache);
  for (const damaged of [bytes.subarray(0, -8), Buffer.from(bytes).fill(7, bytes.length - 20), '']) {
    writeFileSync(cache, damaged);
    assert.deepEqual(await run(), ['one 1', false]);
    assert.deepEqual(await run(), ['one 1', true]);
  }
});

it('runs where no cache can be written', async () => {
  cache = join(bundle, 'cache.bin');
  assert.deepEqual(await run(), ['one 1', false]);
});
