import fc from 'fast-check';
import assert from 'node:assert/strict';
import { asNote, isOnlyANumber } from '../../../../src/core/bookmarks/bookmark';
import { placeAtEnd, placeOfDrop, placeOfStep, ranksFor } from '../../../../src/core/bookmarks/manualOrder';
import { checkAttributes } from '../../../../src/core/model/markers/attributes';
import { escapeMarkdownLines } from '../../../../src/core/model/text/escaping';
import { rangeOf } from '../../../../src/core/model/text/range';
import { Order } from '../../../../src/core/views/sortOrder';
import { load } from '../../../support/core';
import { marker } from '../presentation/annotations/fixtures';

const { sortsBy } = load().registry.fields.get('myOrder')!;
const order = new Order(sortsBy.map((read) => ({ read, direction: 1 })));
const bookmark = (line, attributes = {}) =>
  marker('bookmark', attributes, { id: String(line), range: rangeOf(line, 0, line, 1) });
const ids = (markers) => markers.map(({ id }) => id);

function move(sequence, moving, place) {
  const ranks = ranksFor(sequence, moving, place);
  for (const rank of ranks.values()) checkAttributes({ order: rank }, true);
  const ranked = sequence.map((one) =>
    ranks.has(one.id) ? { ...one, attributes: { order: ranks.get(one.id) } } : one,
  );
  return { after: order.sort(ranked), writes: ranks.size };
}

describe('The user’s own order', () => {
  it('has the moved bookmarks at their place and the others as they were, whatever the ranks', () => {
    const rank = fc.constantFrom(undefined, 'first', 1.5, 0, 1, 2, 65_536, 2 ** 31 - 1, 2 ** 31 - 2, -(2 ** 31));
    const rows = fc.array(fc.record({ rank, isMoving: fc.boolean() }), { minLength: 2, maxLength: 12 });
    const property = fc.property(rows, fc.nat(), fc.boolean(), (rows, index, isAfter) => {
      const sequence = order.sort(rows.map(({ rank }, line) => bookmark(line, { order: rank })));
      const moving = sequence.filter(({ id }) => rows[id].isMoving);
      const rest = sequence.filter(({ id }) => !rows[id].isMoving);
      fc.pre(moving.length > 0 && rest.length > 0);
      const { after } = move(sequence, moving, {
        beside: rest[index % rest.length],
        side: isAfter ? 'after' : 'before',
      });
      assert.deepEqual(ids(after), ids(rest.toSpliced((index % rest.length) + Number(isAfter), 0, ...moving)));
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  it('ranks only what is above the place at first', () => {
    const sequence = Array.from({ length: 1000 }, (_, line) => bookmark(line));
    assert.equal(move(sequence, [sequence[999]], { beside: sequence[0], side: 'before' }).writes, 1);
    assert.equal(move(sequence, [sequence[999]], { beside: sequence[2], side: 'before' }).writes, 3);
  });

  it('writes few bookmarks even when every drop is into the same gap', () => {
    let sequence = Array.from({ length: 300 }, (_, line) => bookmark(line, { order: line * 65_536 }));
    let total = 0;
    for (let count = 0; count < 200; count++) {
      const { after, writes } = move(sequence, [sequence[299]], { beside: sequence[50], side: 'after' });
      [sequence, total] = [after, total + writes];
    }
    assert.ok(total < 200 * 4, `${total} writes`);
  });

  it('is nothing that keeps a numbered bookmark alive, as a note is', () => {
    assert.ok(isOnlyANumber(bookmark(0, { number: 1, order: 5 })));
    assert.ok(!isOnlyANumber(bookmark(0, { number: 1, note: 'mine' })));
  });
});

describe('The place of a move', () => {
  const shown = ['a', 'a', 'b', 'b'].map((list, line) => bookmark(line, { list }));
  const said = (place) => place && `${place.side} ${place.beside.id}`;

  it('is past the row of a drop', () => {
    assert.equal(said(placeOfDrop(shown, [shown[0]], shown[2])), 'after 2');
    assert.equal(said(placeOfDrop(shown, [shown[3]], shown[2])), 'before 2');
    assert.equal(said(placeOfDrop(shown, [shown[2], shown[3]], shown[2])), undefined);
    assert.equal(said(placeAtEnd(shown, [shown[3]])), 'after 2');
  });

  it('is one row on, or just across the heading of a list', () => {
    const step = (index, direction, isByList) => said(placeOfStep(shown, [shown[index]], direction, isByList));
    assert.deepEqual([step(2, 'up', false), step(1, 'down', false)], ['before 1', 'after 2']);
    assert.deepEqual([step(2, 'up', true), step(1, 'down', true)], ['after 1', 'before 2']);
    assert.deepEqual([step(0, 'up', true), step(3, 'down', true)], [undefined, undefined]);
  });
});

describe('A note', () => {
  it('is the same whatever its line ends, and none when blank', () => {
    assert.deepEqual(['  a\r\n\r\nb\r\n', ' \n'].map(asNote), ['  a\n\nb', null]);
  });

  it('stays text in Markdown, with its lines and indentation', () => {
    assert.equal(escapeMarkdownLines('# a\n\n    *b*\n---'), `\\# a  \n  \n${'\u00a0'.repeat(4)}\\*b\\*  \n\\---`);
  });
});
