import fc from 'fast-check';
import assert from 'node:assert/strict';
import { Order } from '../../../../src/core/views/sortOrder';

it('sorts many markers just as comparing them two at a time does', () => {
  const value = fc.oneof(fc.integer({ min: -2, max: 3 }), fc.constantFrom('', 'a', 'A', 'b', 'é', '10'));
  const marker = fc.record({
    id: fc.string({ maxLength: 1 }),
    resource: fc.constantFrom('file:///a', 'file:///b'),
    attributes: fc.tuple(value, value, value),
  });
  const criteria = fc.array(fc.tuple(fc.nat(2), fc.constantFrom(1, -1)), { maxLength: 3 });
  fc.assert(
    fc.property(fc.array(marker, { minLength: 90, maxLength: 300, size: 'max' }), criteria, (markers, chosen) => {
      const order = new Order(
        chosen.map(([key, direction]) => ({ read: ({ attributes }) => attributes[key], direction })),
      );
      assert.deepEqual(order.sort(markers), markers.toSorted(order.compare));
    }),
    { seed: 3, numRuns: 100 },
  );
});
