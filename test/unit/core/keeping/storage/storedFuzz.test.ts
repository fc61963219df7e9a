import fc from 'fast-check';
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { foldLine } from '../../../../../src/core/keeping/storage/journalFormat';
import { markerOf } from '../../../../../src/core/keeping/storage/markerRecord';
import { anchorOfTeamPlace, parseTeamFile } from '../../../../../src/core/keeping/storage/teamFile';
import { parseBaseline } from '../../../../../src/core/sources/baseline/baseline';
import { CacheFile } from '../../../../../src/node/storage/cacheFile';
import { folderWith } from '../../../../support/disk';

const frozen = (path, version = 'v1') => readFileSync(`test/fixtures/frozen/${version}/${path}`, 'utf8');
const options = { seed: 32, numRuns: 300 };

/** The text with some of it replaced by anything. */
const cut = (text) =>
  fc
    .tuple(fc.nat(text.length), fc.nat(30), fc.string({ unit: 'binary' }))
    .map(([at, removed, junk]) => text.slice(0, at) + junk + text.slice(at + removed));

/** The JSON with one value replaced by any other, which gets past the syntax to the checks behind it. */
function retyped(text) {
  const values = [...text.matchAll(/(?<=[:[,] ?)("[^"\\]*"|-?\d+|true|false)(?=[,\]}])/g)];
  return fc
    .tuple(fc.constantFrom(...values), fc.json({ maxDepth: 1 }))
    .map(([{ 0: old, index }, json]) => text.slice(0, index) + json + text.slice(index + old.length));
}

const mangled = (text) => fc.oneof(cut(text), retyped(text));

describe('However it is mangled,', () => {
  it('a baseline gives whole counts, or an error with the cause', () => {
    const property = fc.property(mangled(frozen('project/markers-baseline.json')), (text) => {
      try {
        return [...parseBaseline(text).values()].every((file) => file.every(({ count }) => Number.isInteger(count)));
      } catch (error) {
        return /^(It is not valid JSON|It has a merge conflict|It was written by a newer|".*" is wrong)/.test(
          error.message,
        );
      }
    });
    fc.assert(property, options);
  });

  it('a line of a journal gives a sound marker, or none', () => {
    const lines = ['v1', 'v3'].flatMap((version) =>
      frozen('storage/markers.jsonl', version).trim().split('\n').slice(1),
    );
    const property = fc.property(fc.oneof(...lines.map(mangled)), (line) => {
      const records = new Map();
      foldLine(records, line);
      for (const record of [...records.values()].filter(Boolean)) {
        const { resource, range, details } = markerOf(record, 'file:///project');
        for (const file of [resource, ...(details?.formerFiles ?? []).map((one) => one.file)])
          assert.match(file, /^[\w+.-]+:/);
        assert.ok(Object.values(range ?? {}).every((value) => Number.isInteger(value) && value >= 0));
      }
    });
    fc.assert(property, options);
  });

  it('the team’s file gives places that can be looked for', () => {
    const property = fc.property(mangled(frozen('project/.vscode/shared-markers.json')), (text) => {
      for (const { place } of parseTeamFile(text).records.filter((record) => record.place)) {
        const { lines, range } = anchorOfTeamPlace(place);
        assert.equal(lines[range.startLine], place.text);
      }
    });
    fc.assert(property, options);
  });

  it('a build cache gives what was written, or nothing', async () => {
    const file = join(folderWith({}), 'cache');
    const content = [[1, 2], { path: 'a', findings: [] }];
    const cache = new CacheFile(file, 'key');
    await cache.write(content);
    assert.deepEqual(await cache.read(), content);
    assert.deepEqual(await new CacheFile(file, 'the key of another version').read(), []);
    const sound = readFileSync(file, 'latin1');
    const property = fc.asyncProperty(cut(sound), async (text) => {
      writeFileSync(file, text, 'latin1');
      const read = await cache.read();
      // Some bytes of gzip's header, such as the time, do not bear on the content.
      assert.deepEqual(read, text === sound || read.length > 0 ? content : []);
    });
    await fc.assert(property, { ...options, numRuns: 100 });
  });
});
