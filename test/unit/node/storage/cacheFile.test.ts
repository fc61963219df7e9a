import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CacheFile } from '../../../../src/node/storage/cacheFile';
import { folderWith } from '../../../support/disk';

const VALUES = [{ text: 'a\r\nb\u2028c 😀 \ud800' }, { text: '😀'.repeat(100_000) }];

it('gives back what was written, and nothing of another version or a damaged file', async () => {
  const path = join(folderWith({}), 'deep/results.gz');
  const archive = new CacheFile(path, 1);
  assert.deepEqual(await archive.read(), []);
  await archive.write(VALUES);
  assert.deepEqual(await archive.read(), VALUES);
  assert.deepEqual(await new CacheFile(path, 2).read(), []);
  const bytes = readFileSync(path);
  for (const damaged of [bytes.subarray(0, -6), bytes.subarray(0, 40), 'text', '']) {
    writeFileSync(path, damaged);
    assert.deepEqual(await archive.read(), []);
  }
});

it('leaves out the values past a size limit', async () => {
  const archive = new CacheFile(join(folderWith({}), 'cache'), 'key');
  await archive.write(VALUES, 1000);
  assert.deepEqual(await archive.read(), VALUES.slice(0, 1));
});
