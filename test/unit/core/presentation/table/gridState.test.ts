import fc from 'fast-check';
import assert from 'node:assert/strict';
import { Folders } from '../../../../../src/core/model/markers/folders';
import { Listing } from '../../../../../src/core/presentation/listings/listing';
import { planView } from '../../../../../src/core/presentation/listings/viewPlan';
import { GridState } from '../../../../../src/core/presentation/table/gridState';
import { renderFrame } from '../../../../../src/core/presentation/table/renderFrame';
import { keyOf } from '../../../../../src/core/presentation/table/rows';
import { buildRegistry } from '../../../../../src/core/registry/registry';
import { NO_FOCUS } from '../../../../../src/core/views/filterScope';

const registry = buildRegistry([], new Folders([]));
const TWO_LEVELS = { grouping: 'source', thenBy: 'code' };

/** The marker `Ax1` has the source A and the code x. */
const markerOf = (id) => ({
  id,
  type: 'problem',
  owner: 'user',
  resource: 'file:///a',
  createdAt: 0,
  unplaced: false,
  attributes: { message: id, severity: 'error', source: id[0], code: id[1] },
});

function tableOf(ids, state = TWO_LEVELS) {
  const markers = new Map(ids.map((id) => [id, markerOf(id)]));
  const list = (state) =>
    new Listing(planView(registry, registry.views.get('problems'), state, { focus: NO_FOCUS, showHints: false }), [
      ...markers.values(),
    ]);
  let listing = list(state);
  const grid = new GridState({ listing: () => listing, marker: (id) => markers.get(id) });
  const nameOf = ({ group, marker }) =>
    marker?.id ?? `${group.parent.entry.label.replace('Problems', '')}${group.entry.label}`;
  const lines = () => grid.rows.slice(0, Infinity);
  const click = (mode) => (name) =>
    grid.perform({ kind: 'select', row: keyOf(lines().find((line) => nameOf(line) === name)), mode });
  const steps = {
    click: click('only'),
    ctrl: click('toggle'),
    shift: click('extend'),
    move: (by) => grid.perform({ kind: 'move', by: Number(by), mode: 'only' }),
    reveal: (id) => grid.reveal(id),
    search: (search) => (listing = list({ ...state, search })),
    remove: (id) => markers.delete(id) && (listing = list(state)),
    add: (id) => markers.set(id, markerOf(id)) && (listing = list(state)),
  };
  return {
    grid,
    run(script) {
      for (const [kind, argument] of script.split(' ').map((step) => step.split(':'))) {
        if (kind in steps) steps[kind](argument);
        else grid.perform({ kind });
      }
      return this;
    },
    rows: () =>
      lines()
        .map((line, index) => (index === grid.cursor ? '>' : '') + nameOf(line))
        .join(' '),
    targets: () =>
      grid.selection
        .markersIn(listing)
        .map(({ id }) => id)
        .join(' '),
  };
}

const IDS = ['Ax1', 'Ax2', 'Ay1', 'Bx1', 'Bx2'];

describe('rows and cursor', () => {
  for (const [script, expected] of [
    ['move:1', '>A Ax Ax1 Ax2 Ay Ay1 B Bx Bx1 Bx2'],
    ['move:99', 'A Ax Ax1 Ax2 Ay Ay1 B Bx Bx1 >Bx2'],
    ['click:Ax2 collapse collapse', 'A >Ax Ay Ay1 B Bx Bx1 Bx2'],
    ['click:Ax collapse collapse collapse expand expand', 'A >Ax Ay Ay1 B Bx Bx1 Bx2'],
    ['click:Bx2 collapseAll', 'A >B'],
    ['collapseAll reveal:Ay1', 'A Ax Ay >Ay1 B'],
    ['click:Ax2 add:Ax0', 'A Ax Ax0 Ax1 >Ax2 Ay Ay1 B Bx Bx1 Bx2'],
    ['click:Ax1 remove:Ax1', 'A Ax >Ax2 Ay Ay1 B Bx Bx1 Bx2'],
    ['click:Bx2 remove:Bx2', 'A Ax Ax1 Ax2 Ay Ay1 B Bx >Bx1'],
    ['click:Ax1 search:nothing move:1', ''],
  ])
    it(script, () => assert.equal(tableOf(IDS).run(script).rows(), expected));
});

describe('what an action applies to', () => {
  for (const [script, expected] of [
    ['click:A', 'Ax1 Ax2 Ay1'],
    ['click:Bx1 ctrl:Ax2', 'Ax2 Bx1'],
    ['click:Ay1 shift:Bx1', 'Ay1 Bx1'],
    ['click:Ay1 shift:Bx1 shift:Ax2', 'Ax2 Ay1'],
    ['click:Ay collapse click:Ax2 shift:Bx1', 'Ax2 Ay1 Bx1'],
    ['collapseAll selectAll', 'Ax1 Ax2 Ay1 Bx1 Bx2'],
    ['selectAll ctrl:Ay1', 'Ax1 Ax2 Bx1 Bx2'],
    ['selectAll add:Ax3', 'Ax1 Ax2 Ay1 Bx1 Bx2'],
    ['selectAll search:Bx', 'Bx1 Bx2'],
    ['click:Ax1 search:Bx search:', 'Ax1'],
    ['click:Ax1 remove:Ax1', ''],
    ['selectAll selectNone', ''],
  ])
    it(script, () => assert.equal(tableOf(IDS).run(script).targets(), expected));
});

it('numbers rows as a walk of the open groups does', () => {
  const ids = fc.uniqueArray(fc.stringMatching(/^[ABC][xyz]\d$/), { maxLength: 30 });
  const states = fc.constantFrom(TWO_LEVELS, { grouping: 'source' }, { grouping: 'none' });
  const property = fc.property(
    ids,
    states,
    fc.array(fc.nat(40)),
    fc.nat(40),
    fc.nat(10),
    (ids, state, folds, first, count) => {
      const { grid } = tableOf(ids, state);
      for (const fold of folds) if (grid.rows.at(fold)) grid.setExpanded([grid.rows.at(fold).group], false);
      const inside = (group) => [...group.children.flatMap(walk), ...group.rows.toArray()];
      const walk = (group) => [group, ...(grid.isExpanded(group) ? inside(group) : [])];
      const { rows } = grid;
      const expected = inside(rows.listing.root);

      assert.equal(rows.count, expected.length);
      assert.deepEqual(
        rows.slice(first, first + count).map(({ group, marker }) => (marker ?? group).id),
        expected.slice(first, first + count).map(({ id }) => id),
      );
      for (const marker of rows.listing.root.markers())
        assert.equal(rows.indexOfMarker(marker) ?? -1, expected.indexOf(marker));
    },
  );
  fc.assert(property, { seed: 1 });
});

it('says what narrows the view, and what is not known', () => {
  const declarations = { filters: [{ id: 'New', scope: 'branch' }] };
  const registry = buildRegistry([{ origin: 'test', declarations }], new Folders([]));
  const plan = planView(registry, registry.views.get('problems'), {}, { focus: NO_FOCUS, showHints: false });
  const listing = new Listing(plan, []);
  const grid = new GridState({ listing: () => listing, marker: () => undefined });
  assert.match(renderFrame(grid, { first: 0, count: 1 }, {}, registry).narrowing, /^New · Not known.*takes Git/);
});

it('answers a span past the end with the last rows', () => {
  const { first, rows } = renderFrame(tableOf(IDS).grid, { first: 500, count: 2 }, {}, registry);
  assert.deepEqual([first, ...rows.map(({ id }) => id)], [8, 'Bx1', 'Bx2']);
});
