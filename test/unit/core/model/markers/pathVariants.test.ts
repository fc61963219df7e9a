import fc from 'fast-check';
import assert from 'node:assert/strict';
import { afterMove, moveKeys } from '../../../../../src/core/model/markers/moves';
import {
  areSpellingVariants,
  entryFor,
  foldName,
  respellingsBetween,
} from '../../../../../src/core/model/markers/pathVariants';

const SEEDED = { seed: 18, numRuns: 300 };
const resourceOf = (names) => `file:///${names.map(encodeURIComponent).join('/')}`;

const letter = fc.constantFrom(...'abZ.% 1éÅñßσςЖ한が𐐀');
const respellers = fc.constantFrom(
  (text) => text,
  (text) => text.toUpperCase(),
  (text) => text.toLowerCase(),
  (text) => text.normalize('NFD'),
  (text) => text.toUpperCase().normalize('NFD'),
);
/** Two spellings of one name. */
const spellings = fc
  .array(fc.tuple(letter, respellers, respellers), { minLength: 1, maxLength: 5 })
  .map((letters) => [1, 2].map((side) => letters.map((one) => one[side](one[0])).join('')));
const paths = fc
  .array(spellings, { minLength: 1, maxLength: 4 })
  .map((names) => [0, 1].map((side) => resourceOf(names.map((pair) => pair[side]))));

describe('Namesakes', () => {
  for (const [a, b, expected] of [
    ['button.c', 'Button.C', true],
    ['caf\u00e9', 'CAFE\u0301', true],
    ['οδος', 'ΟΔΟΣ', true],
    ['한', '한'.normalize('NFD'), true],
    ['cafe', 'caf\u00e9', false],
    ['a.c', 'a.cc', false],
    ['ａ', 'a', false],
  ]) {
    it(`${a} and ${b} are ${expected ? 'two' : 'none'}`, () =>
      assert.equal(areSpellingVariants(resourceOf([a]), resourceOf([b])), expected));
  }

  it('fold to one name, which folds to itself', () => {
    const property = fc.property(
      spellings,
      ([a, b]) => foldName(a) === foldName(b) && foldName(foldName(a)) === foldName(a),
    );
    fc.assert(property, SEEDED);
  });

  it('are reached by renaming each folder or file that differs, outermost first', () => {
    assert.deepEqual(respellingsBetween('file:///w/src/ui/a.c', 'file:///w/Src/ui/A.c'), [
      { from: 'file:///w/src', to: 'file:///w/Src', depth: 'infinite' },
      { from: 'file:///w/Src/ui/a.c', to: 'file:///w/Src/ui/A.c', depth: 'infinite' },
    ]);
    const property = fc.property(paths, ([from, to]) => {
      const moves = respellingsBetween(from, to);
      assert.equal(moves.reduce(afterMove, from), to);
      assert.equal(moves.reduce(afterMove, `${from}/#cell00002`), `${to}/#cell00002`);
      assert.ok(moves.every((move) => move.from !== move.to && areSpellingVariants(move.from, move.to)));
    });
    fc.assert(property, SEEDED);
  });

  it('are not reached from any other name', () => {
    const property = fc.property(
      paths,
      fc.constantFrom('x', '/a'),
      ([from, to], more) => respellingsBetween(from, to + more).length === 0,
    );
    fc.assert(property, SEEDED);
  });

  it('stand for each other in a folder only when there is no doubt', () => {
    assert.equal(entryFor('a.c', ['A.c', 'a.c']), 'a.c');
    assert.equal(entryFor('a.c', ['b.c', 'A.c']), 'A.c');
    assert.equal(entryFor('a.c', ['A.c', 'a.C']), undefined);
    assert.equal(entryFor('a.c', ['b.c']), undefined);
  });
});

describe('A move', () => {
  const names = ['file:///a', 'file:///a/b', 'file:///a/#cell00001', 'file:///ab'];
  const moved = (depth) => {
    const map = new Map(names.map((name, index) => [name, index]));
    moveKeys(map, { from: 'file:///a', to: 'file:///A', depth });
    return [...map].sort((one, other) => one[1] - other[1]).map(([name]) => name.slice(8));
  };

  it('takes what is in a folder along, and no neighbour', () =>
    assert.deepEqual(moved('infinite'), ['A', 'A/b', 'A/#cell00001', 'ab']));

  it('of one file takes its cells along', () => assert.deepEqual(moved('zero'), ['A', 'a/b', 'A/#cell00001', 'ab']));
});
