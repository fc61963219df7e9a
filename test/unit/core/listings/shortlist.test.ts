import fc from 'fast-check';
import assert from 'node:assert/strict';
import { Shortlist } from '../../../../src/core/listings/shortlist';

const byId = (a, b) => a.id - b.id;

it('A shortlist has the first markers of a plain sort, whatever comes and goes', () => {
  const property = fc.property(fc.array(fc.nat(40), { size: 'large' }), (toggled) => {
    const all = new Map();
    let list = new Shortlist([], 3, byId);
    for (const id of toggled) {
      if (all.delete(id)) list.remove({ id });
      else list.add(all.set(id, { id }).get(id));
      if (list.isSpent) list = new Shortlist([...all.values()], 3, byId);
      assert.deepEqual([list.first(), list.total], [[...all.values()].sort(byId).slice(0, 3), all.size]);
    }
  });
  fc.assert(property, { seed: 31, numRuns: 50 });
});

it('A shortlist compares a marker that sorts late just once', () => {
  let comparisons = 0;
  const list = new Shortlist(
    Array.from({ length: 1000 }, (_, id) => ({ id })),
    3,
    (a, b) => (comparisons++, byId(a, b)),
  );
  comparisons = 0;
  list.add({ id: 1000 });
  assert.equal(comparisons, 1);
});
