import assert from 'node:assert/strict';
import { isSameFile, mayJoin, movedTo, ownFileOf } from '../../../../../src/core/keeping/tracking/formerFiles';
import { contentRange } from '../../../../../src/core/model/text/lines';

/** A marker in `a` after moves such as "?b", a guess, and "!b", a rename. */
const after = (moves) =>
  moves
    .split(' ')
    .reduce((marker, move) => movedTo(marker, undefined, move[1], move[0] === '?' ? 'guessed' : 'renamed'), {
      resource: 'a',
    });

for (const [moves, own, former] of [
  ['?b', 'a', 'a'],
  ['!b', undefined, 'a'],
  ['?b ?a', undefined, 'b'],
  ['?b !a', undefined, 'b'],
  ['?b !c', 'a', 'ab'],
  ['!b ?a', 'b', 'b'],
  ['?b ?c ?d ?e ?f', 'a', 'acde'],
]) {
  it(`after ${moves}, a marker ${own ? `belongs in ${own}` : 'is in its own file'} and remembers ${former}`, () => {
    const marker = after(moves);
    assert.deepEqual(
      [ownFileOf(marker)?.file, marker.details.formerFiles.map(({ file }) => file).join('')],
      [own, former],
    );
  });
}

it('a marker joins only those that came from its own file, or with the team’s file', () =>
  assert.deepEqual(
    [[], [after('?z')], [after('!b ?z')], [{ resource: 'z' }], [{ details: { isShared: true } }]].map((residents) =>
      mayJoin('a', residents),
    ),
    [true, true, false, false, true],
  ));

it('a file of the old name is the old one if it is alike or has the marked line', () => {
  const lines = ['function total(items) {', '  return items.reduce(add, 0);', '}'];
  const isSame = (line, now) => isSameFile({ lines, range: contentRange(line, lines[line]) }, now);
  const grown = [...Array.from({ length: 30 }, (_, n) => `export const other${n} = ${n};`), ...lines];
  assert.deepEqual(
    [isSame(2, lines), isSame(1, grown), isSame(1, ['export * from "./new";']), isSame(2, ['if (a) {', '}'])],
    [true, true, false, false],
  );
});
