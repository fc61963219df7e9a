import fc from 'fast-check';
import assert from 'node:assert/strict';
import { shortAddressOf } from '../../../../../src/core/presentation/listings/labels';
import { Listing } from '../../../../../src/core/presentation/listings/listing';
import { nextMarker } from '../../../../../src/core/presentation/listings/nextMarker';
import { explainDifference } from '../../../../../src/core/presentation/listings/problemCounts';
import { commonMessageOf, innermostOfRow, labelOfRow } from '../../../../../src/core/presentation/listings/treeLayout';
import { planView } from '../../../../../src/core/presentation/listings/viewPlan';
import { NO_FOCUS } from '../../../../../src/core/views/filterScope';
import { at, draft, FOLDERS, load, newStore } from '../../../../support/core';

/** Markers are `[path, message, attributes]`. */
function listed(view, state, markers, { isTree = true, config = {} } = {}) {
  const { registry } = load(config);
  const store = newStore(registry);
  const type = view === 'tasks' ? 'task' : 'problem';
  for (const [path, message, more] of markers)
    store.create('scan', at(path), draft(message, { type, severity: 'error', ...more }));
  const plan = planView(registry, registry.views.get(view), state, { focus: NO_FOCUS, showHints: false, isTree });
  return { store, listing: new Listing(plan, store.find()) };
}

const outlineOf = (group) =>
  group.children.length > 0
    ? group.children
        .map(innermostOfRow)
        .map((child) => `${labelOfRow(child)}(${outlineOf(child)})`)
        .join(' ')
    : group
        .markers()
        .map(({ attributes }) => attributes.message)
        .join(' ');
const outline = (...args) => outlineOf(listed(...args).listing.root);

const TWO = [
  ['b', 'x'],
  ['a', 'late', { line: 9, priority: 'high' }],
  ['a', 'soon'],
];

it('opens by file in line order, unless the user or markers.json has said otherwise', () => {
  assert.equal(outline('problems', {}, TWO), 'Errors(a(soon late) b(x))');
  assert.equal(outline('tasks', {}, TWO), 'a(soon late) b(x)');
  assert.equal(outline('tasks', {}, TWO, { isTree: false }), 'late soon x');
  assert.equal(outline('problems', { grouping: 'severity' }, TWO), 'Errors(late soon x)');
  assert.equal(
    outline('tasks', {}, TWO, { config: { views: [{ id: 'tasks', defaultGrouping: 'priority' }] } }),
    'High(late) Normal(soon x)',
  );
  const sort = [{ field: 'description', reversed: false }];
  assert.equal(outline('tasks', { sort }, TWO), 'late soon x');
  assert.equal(outline('tasks', { sort, sortsWithinStart: true }, TWO), 'a(late soon) b(x)');
});

it('nests folders before files, joins chains, and hides places', () => {
  const files = ['a', 'src/main/java/B', 'src/main/java/c/D', 'z/e'].map((path) => [path, '.']);
  const tree = { grouping: 'folderTree' };
  assert.equal(outline('problems', tree, files), 'src/main/java(c(D(.)) B(.)) z(e(.)) a(.)');
  assert.equal(
    outline('problems', { ...tree, only: [at('src')], hidden: [at('src/main/java/B')] }, files),
    'src/main/java/c(D(.))',
  );
});

it('heads a rule with its tool, the largest first, and says what it means', () => {
  const missing = (name, source, code) => ['a', `Cannot find name '${name}'.`, { source, code }];
  const markers = [
    ['a', 'x', { source: 'eslint', code: '@ts/no-x' }],
    missing('a', 'ts', 2304),
    missing('b', 'tsc', 'TS2304'),
  ];
  const { groups } = listed('problems', { grouping: 'code' }, markers).listing;
  assert.deepEqual(
    groups.map(({ entry }) => entry.label),
    ['ts 2304', 'no-x · eslint'],
  );
  assert.equal(commonMessageOf(groups[0].markers()), "Cannot find name '…'");
  const plain = listed('problems', { grouping: 'code' }, markers, { isTree: false }).listing;
  assert.deepEqual(
    plain.groups.map(({ entry }) => entry.label),
    ['@ts/no-x', '2304', 'TS2304'],
  );
});

it('stays what a fresh listing would be as markers go, and is walked in the order of its rows', () => {
  const path = fc.array(fc.constantFrom('a', 'b'), { minLength: 1, maxLength: 4 }).map((names) => names.join('/'));
  const markers = fc.array(fc.tuple(path, fc.string(), fc.record({ code: fc.constantFrom('p', 'q', 'r') })), {
    minLength: 2,
  });
  const state = fc.constantFrom(
    { grouping: 'folderTree' },
    { grouping: 'code', thenBy: 'folderTree' },
    { grouping: 'folderTree', thenBy: 'code' },
  );
  const property = fc.property(markers, state, fc.nat(), (all, chosen, n) => {
    const { store, listing } = listed('problems', chosen, all);
    const gone = listing.root.markers()[n % all.length];
    store.delete([gone.id]);
    listing.apply([{ kind: 'removed', marker: gone }]);
    assert.equal(outlineOf(listing.root), outlineOf(new Listing(listing.plan, store.find()).root));
    const rows = listing.root.markers();
    assert.deepEqual(
      rows.map((row) => nextMarker(listing, row, 1, () => true)),
      [...rows.slice(1), rows[0]],
    );
  });
  fc.assert(property, { seed: 17 });
});

it('leads a row with a place whose line is never cut off', () => {
  const marker = { resource: at('src/AVeryLongNameOfAControllerTest.java'), ...draft('', { line: 119 }) };
  assert.deepEqual(
    [false, true].map((isUnderFile) => shortAddressOf(marker, FOLDERS, isUnderFile)),
    ['AVeryLon…erTest.java:120', '120'],
  );
});

it('says why VS Code counts another number', () => {
  const counts = {
    byCategory: { both: 5, hidden: 2, kept: 4, hint: 9, underHint: 0 },
    included: 9,
    shown: 8,
    showsHints: false,
  };
  assert.match(
    explainDifference({ ...counts, theirs: 7 }).join('\n'),
    /^VS Code counts 7.*\n• 1 hidden here.*\n• 2 suppressed.*\n• 4 from Check Files.*$/,
  );
  assert.deepEqual(explainDifference({ ...counts, theirs: 8 }), []);
});

it('A tool and its extension share a heading by source, but only in a tree', () => {
  const markers = [['tsc'], ['ts'], ['Ruff'], ['ruff'], ['printf', 'default'], ['go vet'], ['clippy'], ['cSpell']].map(
    ([source, code = '1'], index) => ['a', String(index), { source, code }],
  );
  assert.equal(
    outline('problems', { grouping: 'source' }, markers),
    'clippy(6) cSpell(7) go vet(4 5) ruff(2 3) ts(0 1)',
  );
  assert.equal(listed('problems', { grouping: 'source' }, markers, { isTree: false }).listing.groups.length, 8);
});
