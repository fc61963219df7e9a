import fc from 'fast-check';
import assert from 'node:assert/strict';
import { Badges } from '../../../../../src/core/presentation/annotations/badges';
import { marker, registryOf } from './fixtures';

const registry = registryOf({
  decorators: [
    { type: 'problem', severity: 'error', badge: 'E', tooltip: 'Broken' },
    { type: 'review', badge: 'R', color: 'charts.blue' },
    { type: 'task', badge: 'T', color: 'charts.red' },
  ],
  suppressions: [{ code: 'quiet' }],
});

it('joins the decorators of a folder, within two characters', () => {
  const badges = new Badges(registry, [marker('review', { severity: 'error' }), marker('chore')]);
  assert.deepEqual(badges.at('file:///a'), { text: 'ER', color: 'charts.blue', tooltip: 'Broken, Review, Task' });
});

it('does not count what is suppressed, unplaced, done or of another severity', () => {
  const markers = [
    marker('review', { code: 'quiet' }),
    marker('task', {}, { unplaced: true }),
    marker('task', { done: true }),
    marker('problem'),
  ];
  assert.equal(new Badges(registry, markers).at('file:///a'), undefined);
});

it('names exactly the resources whose badge a change alters', () => {
  const files = ['file:///a/x', 'file:///a/d', 'file:///a/d/y', 'file:///a/d/z'];
  const resources = ['file://', 'file:///a', ...files];
  const step = fc.tuple(fc.constantFrom(...files), fc.constantFrom('review', 'task', 'text', undefined));
  const property = fc.property(fc.array(step, { maxLength: 30 }), (steps) => {
    const badges = new Badges(registry, []);
    const markers = new Map();
    for (const [resource, type] of steps) {
      const before = resources.map((each) => badges.at(each)?.text);
      const deltas = markers.has(resource) ? [{ kind: 'removed', marker: markers.get(resource) }] : [];
      markers.delete(resource);
      if (type)
        deltas.push({ kind: 'added', marker: markers.set(resource, marker(type, {}, { resource })).get(resource) });
      const changed = badges.update(deltas);

      const has = (folder, type) =>
        [...markers.values()].some((one) => one.type === type && one.resource.startsWith(folder));
      const expected = resources.map(
        (each) => (has(each, 'review') ? 'R' : '') + (has(each, 'task') ? 'T' : '') || undefined,
      );
      assert.deepEqual(
        resources.map((each) => badges.at(each)?.text),
        expected,
      );
      assert.deepEqual(changed, new Set(resources.filter((_, index) => before[index] !== expected[index])));
    }
  });
  fc.assert(property, { seed: 1 });
});
