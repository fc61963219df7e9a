import fc from 'fast-check';
import assert from 'node:assert/strict';
import { compileTextPattern } from '../../../../../src/core/model/text/textPattern';
import { contentTypeOf } from '../../../../../src/core/sources/content/contentTypes';

describe('A text pattern', () => {
  const LONG = 'a'.repeat(10_000);
  for (const [pattern, matching] of [
    ['/(a+)+$/', 'a'],
    ['/^(\\w+\\s?)*$/', 'two words'],
    ['/(A|aa)*b/i', 'aB'],
    ['/.*a.*a.*a.*a.*b/s', 'aa\naab'],
    ['/^(\\p{L}+)+$/u', 'café'],
  ]) {
    it(`${pattern} ends on a text that makes it backtrack`, () => {
      assert.deepEqual([`${LONG}!`, matching].map(compileTextPattern(pattern)), [false, true]);
    });
  }

  it('cannot run away as the first line of a content type', () => {
    const typeOf = (line) => contentTypeOf('file', () => line, [{ id: 'mine', firstLine: '^(a+)+$' }]);
    assert.deepEqual([`${'a'.repeat(100)}!`, 'aa'].map(typeOf), [undefined, 'mine']);
  });

  it('may look around, unless it also repeats a group', () => {
    assert.deepEqual(['no 12 px', 'no 12 em'].map(compileTextPattern('/\\w+ \\d+(?= px)/')), [true, false]);
    assert.equal(compileTextPattern('/[)]+\\)*(?=x)/')(')x'), true);
    assert.throws(() => compileTextPattern('/(a+)+(?=b)/'), /repeats a group/);
  });

  it('matches what JavaScript matches', () => {
    const atom = fc.constantFrom(
      ...String.raw`a B é . \w \d \s \. \/ [ab] [^a] [^] \u00e9 (a|b1) (?:\w\s?)`.split(' '),
    );
    const piece = fc.tuple(atom, fc.constantFrom('', '*', '+', '?', '+?', '{2}', '{1,2}'));
    const source = fc
      .tuple(fc.constantFrom('', '^', '\\b'), fc.array(piece, { minLength: 1, maxLength: 4 }), fc.constantFrom('', '$'))
      .map((parts) => parts.flat(2).join(''));
    const text = fc.string({ unit: fc.constantFrom(...'aAbBéÉ1 ./\n'), maxLength: 8 });
    fc.assert(
      fc.property(source, fc.constantFrom('', 'i', 'm', 's', 'imsu'), text, (source, flags, text) => {
        assert.equal(compileTextPattern(`/${source}/${flags}`)(text), new RegExp(source, flags).test(text));
      }),
      { seed: 1, numRuns: 3000 },
    );
  });
});
