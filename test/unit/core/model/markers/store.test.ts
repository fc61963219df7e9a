import fc from 'fast-check';
import assert from 'node:assert/strict';
import { SEVERITIES } from '../../../../../src/core/model/markers/marker';
import { parentOf } from '../../../../../src/core/model/markers/resource';
import { isAtOrUnder } from '../../../../../src/core/paths';
import { at, draft, load, newStore } from '../../../../support/core';

describe('The marker store', () => {
  const { registry } = load({ markerTypes: [{ id: 'review', super: ['problem', 'text'] }] });
  const path = fc.constantFrom('', 'src', 'src/a', 'src/b', 'src/deep/c', 'src2', 'src2/a');
  const type = fc.constantFrom('problem', 'review', 'task', 'undeclared');
  const severity = fc.constantFrom(...SEVERITIES, 'none');
  const step = fc.record({
    kind: fc.constantFrom('create', 'create', 'update', 'move', 'delete'),
    path,
    type,
    severity,
    pick: fc.nat(),
  });

  function perform(store, model, { kind, path, type, severity, pick }) {
    const id = [...model.keys()][pick % model.size];
    if (kind === 'delete' && id) {
      store.delete([id]);
      model.delete(id);
      return;
    }
    const patch = kind === 'move' ? { resource: at(path) } : { attributes: { severity } };
    const marker =
      kind !== 'create' && id
        ? store.update(id, patch)
        : store.create('user', at(path), draft('m', { type, severity }));
    model.set(marker.id, marker);
  }

  it('answers queries as a plain list would', () => {
    const query = fc.record(
      {
        resource: path.map(at),
        depth: fc.constantFrom('zero', 'one', 'infinite'),
        type: fc.constantFrom('marker', 'problem', 'text', 'review'),
        includeSubtypes: fc.boolean(),
      },
      { requiredKeys: [] },
    );
    const property = fc.property(fc.array(step, { maxLength: 40, size: 'max' }), query, (steps, query) => {
      const store = newStore(registry);
      const model = new Map();
      for (const step of steps) perform(store, model, step);

      const { resource, depth = 'infinite', type, includeSubtypes = true } = query;
      const expected = [...model.values()]
        .filter((m) => !type || (includeSubtypes ? registry.types.isSubtype(m.type, type) : m.type === type))
        .filter(
          (m) =>
            !resource ||
            m.resource === resource ||
            (depth === 'one'
              ? parentOf(m.resource) === resource
              : depth === 'infinite' && isAtOrUnder(m.resource, resource)),
        );
      assert.deepEqual(new Set(store.find(query)), new Set(expected));
      assert.equal(
        store.maxSeverity(query),
        SEVERITIES.find((s) => expected.some((m) => m.attributes.severity === s)),
      );
      assert.deepEqual(new Set(store.resourcesOf('user')), new Set([...model.values()].map((m) => m.resource)));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('sends deltas from which a listener can keep a true copy', () => {
    const property = fc.property(fc.array(fc.array(step)), (batches) => {
      const store = newStore(registry);
      const model = new Map();
      const copy = new Map();
      store.onDidChange((deltas) => {
        for (const { kind, marker, previous } of deltas) {
          assert.equal(copy.get(marker.id), { added: undefined, changed: previous, removed: marker }[kind]);
          if (kind === 'removed') copy.delete(marker.id);
          else copy.set(marker.id, marker);
        }
      });
      for (const steps of batches) {
        for (const step of steps) perform(store, model, step);
        store.flush();
        assert.deepEqual(copy, model);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 200 });
  });

  it('delivers batches in order, even to a listener behind one that writes and flushes', () => {
    const store = newStore();
    const heard = [];
    store.onDidChange(([{ kind, marker }]) => {
      if (kind === 'added') store.delete([marker.id]);
      store.flush();
    });
    store.onDidChange(([{ kind }]) => heard.push(kind));
    store.create('user', at('a'), draft('m'));
    store.flush();
    store.flush();
    assert.deepEqual(heard, ['added', 'removed']);
  });

  it('gives a scanned marker its id back after an undo or a rename', () => {
    const store = newStore();
    const idIn = (path, line) => store.replace('scan', at(path), [draft('TODO x', { line })])[0].id;
    const id = idIn('a', 1);
    store.replace('scan', at('a'), []);
    assert.equal(idIn('a', 2), id);
    store.replace('scan', at('a'), []);
    assert.notEqual(idIn('unrelated', 7), id);
    assert.equal(idIn('renamed', 2), id);
  });

  it('keeps the ids of a producer’s markers that are still there, and leaves other owners alone', () => {
    const store = newStore();
    const mine = store.create('user', at('a'), draft('mine'));
    const [first, second, reworded] = store.replace('lint', at('a'), [
      draft('x', { line: 1 }),
      draft('x', { line: 2 }),
      draft('old', { line: 3 }),
    ]);
    const next = store.replace('lint', at('a'), [draft('new', { line: 3 }), draft('x', { line: 2 })]);
    assert.deepEqual(
      next.map(({ id }) => id),
      [reworded.id, second.id],
    );
    assert.equal(next[1], second);
    assert.equal(store.get(first.id), undefined);
    assert.equal(store.get(mine.id), mine);
  });
});
