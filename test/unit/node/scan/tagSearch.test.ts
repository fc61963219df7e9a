import fc from 'fast-check';
import assert from 'node:assert/strict';
import { needleOffsets } from '../../../../src/node/scan/tagSearch';

it('finds every needle that stands as a word, however many and short they are', () => {
  const word = fc.stringMatching(/^[a-dA-D1]{1,5}$/);
  const words = (maxLength) => fc.array(word, { minLength: 1, maxLength, size: 'max' });
  fc.assert(
    fc.property(words(20), words(60), fc.boolean(), (needles, others, ignoreCase) => {
      const text = [...others, ...needles].join(' ');
      const pattern = new RegExp(`\\b(?:${needles.join('|')})\\b`, ignoreCase ? 'gi' : 'g');
      const expected = [...text.matchAll(pattern)].map(({ index }) => index);
      assert.deepEqual(needleOffsets(Buffer.from(text), { needles, ignoreCase }), expected);
    }),
    { seed: 7, numRuns: 300 },
  );
});

it('finds a needle once wherever it stands in a long file, and not a part of one', () => {
  const wanted = { needles: ['TODO', '!'], ignoreCase: false };
  for (let at = 65_536 - 20; at < 65_536 + 20; at++) {
    assert.deepEqual(needleOffsets(Buffer.from(`${' '.repeat(at)}TODO !`), wanted), [at, at + 5]);
    assert.deepEqual(needleOffsets(Buffer.from(`${' '.repeat(at)}TO`), wanted), []);
  }
  assert.equal(needleOffsets(Buffer.alloc(100_000, '!'), wanted).length, 100_000);
});
