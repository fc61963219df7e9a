import fc from 'fast-check';
import assert from 'node:assert/strict';
import { countOf } from '../../../../../src/core/presentation/listings/labels';
import { Listing } from '../../../../../src/core/presentation/listings/listing';
import { planView } from '../../../../../src/core/presentation/listings/viewPlan';
import { NO_FOCUS } from '../../../../../src/core/views/filterScope';
import { suppressionFor } from '../../../../../src/core/views/newSuppression';
import { sortingBy } from '../../../../../src/core/views/viewState';
import { at, draft, FOLDERS, load, newStore } from '../../../../support/core';

const TYPES = {
  markerTypes: [
    { id: 'review', name: 'Review', super: 'problem' },
    { id: 'nit', name: 'Nit', super: 'review' },
  ],
};
const MARKERS = [
  ['src/a.ts', draft('alpha', { severity: 'error', source: 'ts', code: '1' })],
  ['src/deep/b.ts', draft('Beta NON-NLS', { severity: 'warning', source: 'ts', code: '2', size: 10 })],
  ['lib/c.js', draft('gamma', { type: 'review', severity: 'warning', source: 'me', size: 9 })],
  ['top.js', draft('delta', { type: 'nit', severity: 'info', priority: 'high', done: true })],
  ['top.js', draft('hint', { severity: 'hint' })],
];

function list({ config = {}, view = 'problems', state = {}, focus = {} }) {
  const { registry, mistakes } = load({ ...TYPES, ...config });
  assert.deepEqual(mistakes, []);
  const store = newStore(registry);
  for (const [path, marker] of MARKERS) store.create('lint', at(path), marker);
  const options = { focus: { ...NO_FOCUS, ...focus }, showHints: false };
  return new Listing(planView(registry, registry.views.get(view), state, options), store.find());
}
const initials = (markers) => markers.map(({ attributes }) => attributes.message[0]).join('');
const rows = (options) => initials(list(options).root.markers());
const groups = (options) =>
  list(options)
    .groups.map((group) => `${group.entry.label}:${initials(group.markers())}`)
    .join(' ');

describe('Grouping', () => {
  for (const [grouping, expected] of Object.entries({
    severity: 'Errors:a Warnings:Bg Infos:d',
    type: 'Nit:d Problem:aB Review:g',
    source: 'me:g ts:aB Other:d',
    code: '1:a 2:B Other:gd',
    file: 'lib/c.js:g src/a.ts:a src/deep/b.ts:B top.js:d',
    folder: 'lib:g project:d src:a src/deep:B',
    priority: 'High:d Normal:aBg',
    none: 'Problems:aBgd',
  })) {
    it(`by ${grouping}`, () => assert.equal(groups({ state: { grouping } }), expected));
  }

  const entries = [
    { id: 'y', label: 'Y', priority: 5 },
    { id: 'x', label: 'X', priority: 5 },
    { id: 'z', label: 'Z', priority: -1 },
  ];
  const mapped = (...attributeGroupings) =>
    groups({ config: { groupings: [{ id: 'g', entries, attributeGroupings }] }, state: { grouping: 'g' } });

  it('takes the first mapping, by string form, and keeps equal priorities apart', () => {
    const size = { attribute: 'size', mappings: { 10: 'x' } };
    assert.equal(mapped(size, { attribute: 'source', mappings: { ts: 'y', me: 'z' } }), 'X:B Y:a Other:d Z:g');
  });

  it('takes the last default, and lets no subtype’s rule leak upwards', () => {
    assert.equal(
      mapped({ type: 'problem', attribute: 'a', default: 'x' }, { type: 'review', attribute: 'a', default: 'y' }),
      'X:aB Y:gd',
    );
  });

  it('by type uses the nearest category', () => {
    const categories = [
      { name: 'People', types: ['review'] },
      { name: 'Tools', types: ['problem'] },
    ];
    assert.equal(groups({ config: { categories }, state: { grouping: 'type' } }), 'People:gd Tools:aB');
  });

  it('has a second level', () => {
    const [, ts] = list({ state: { grouping: 'source', thenBy: 'file' } }).groups;
    assert.deepEqual(
      ts.children.map(({ entry, size }) => [entry.label, size]),
      [
        ['src/a.ts', 1],
        ['src/deep/b.ts', 1],
      ],
    );
  });
});

describe('A filter', () => {
  const filtered = (filter, focus) => rows({ config: { filters: [{ id: 'f', ...filter }] }, focus });
  const selection = [at('src'), at('top.js')];
  for (const [filter, expected, focus] of [
    [{ severity: ['error', 'info'] }, 'ad'],
    [{ severity: 'hint' }, 'h'],
    [{ description: 'beta' }, ''],
    [{ description: '!NON-NLS' }, 'agd'],
    [{ description: '/^(beta|gam)/i' }, 'Bg'],
    [{ description: '!/a$/' }, 'B'],
    [{ types: ['review'] }, 'gd'],
    [{ types: [{ id: 'review', match: 'typeOnly' }] }, 'g'],
    [{ types: [{ id: 'review', match: 'subtypesOnly' }] }, 'd'],
    [{ source: 'ts', code: [2, '3'] }, 'B'],
    [{ priority: 'normal' }, 'aBg'],
    [{ done: false }, 'aBg'],
    [{ attributes: { size: [9, 10] } }, 'Bg'],
    [{ files: ['**/*.ts', '!src/deep'] }, 'a'],
    [{ files: '!SRC/**' }, 'gd'],
    [{ enabled: false, severity: 'error' }, 'aBgd'],
    [{ scope: 'selectedAndChildren' }, ''],
    [{ scope: 'selectedOnly' }, 'd', { selection }],
    [{ scope: 'selectedAndChildren' }, 'aBd', { selection }],
    [{ scope: 'sameContainer' }, 'aBgd', { selection }],
    [{ scope: 'sameContainer' }, '', { selection: ['file:///elsewhere/a'] }],
    [{ scope: 'openEditors' }, 'g', { openEditors: [at('lib/c.js')] }],
    [{ scope: 'changedFiles' }, 'a', { changedFiles: [at('src/a.ts')] }],
  ]) {
    it(`${JSON.stringify(filter)} passes "${expected}"`, () => assert.equal(filtered(filter, focus), expected));
  }

  it('is ORed with others, or ANDed by a switch', () => {
    const config = {
      filters: [
        { id: 'w', severity: 'warning' },
        { id: 't', source: 'ts' },
      ],
    };
    assert.equal(rows({ config }), 'aBg');
    assert.equal(rows({ config, state: { matchAll: true } }), 'B');
    assert.equal(countOf(list({ config, state: { filters: { w: false } } })), '2 of 4');
  });
});

describe('Search', () => {
  for (const [search, expected] of Object.entries({
    BETA: 'B',
    'ts !alpha': 'B',
    '-src/ -delta': 'g',
    'src/a.ts': 'a',
    '"beta non"': 'B',
    'g*m?a': 'g',
    '( [ \\': '',
    '! "': 'aBgd',
  })) {
    it(`for ${search}`, () => assert.equal(rows({ state: { search } }), expected));
  }
});

describe('A suppression', () => {
  const config = {
    suppressions: [
      { source: 'ts', code: 2 },
      { files: 'lib/**', message: '/^gam/' },
    ],
  };
  it('takes markers out of the view and its total', () => assert.equal(countOf(list({ config })), '2'));
  it('can be seen through', () => assert.equal(rows({ config, state: { showSuppressed: true } }), 'aBgd'));
});

describe('Sorting', () => {
  const config = { fields: [{ id: 'size' }] };
  it('puts a chosen field first, numbers as numbers, and reverses on a second choice', () => {
    const once = { grouping: 'none', sort: sortingBy({}, 'size') };
    assert.equal(rows({ config, state: once }), 'gBad');
    assert.equal(rows({ config, state: { ...once, sort: sortingBy(once, 'size') } }), 'adBg');
  });
});

describe('A listing that is kept up to date', () => {
  it('equals one that is made afresh', () => {
    const { registry } = load();
    const state = { grouping: 'severity', thenBy: 'file', search: '!x' };
    const plan = planView(registry, registry.views.get('problems'), state, { focus: NO_FOCUS, showHints: false });
    const one = fc.record({
      message: fc.constantFrom('a', 'b', 'x'),
      severity: fc.constantFrom('error', 'hint', 'info'),
      line: fc.nat(5),
    });
    const shape = (group) => [
      group.id,
      group.size,
      group.countOf('error'),
      group.children.map(shape),
      group.markers().map(({ id }) => id),
    ];
    const property = fc.property(fc.array(fc.tuple(fc.constantFrom('a', 'b', 'c'), fc.array(one))), (results) => {
      const store = newStore(registry);
      const kept = new Listing(plan, []);
      store.onDidChange((deltas) => kept.apply(deltas));
      for (const [path, found] of results) {
        store.replace(
          'lint',
          at(path),
          found.map(({ message, ...rest }) => draft(message, rest)),
        );
        store.flush();
        const fresh = new Listing(plan, store.find());
        assert.deepEqual([kept.total, shape(kept.root)], [fresh.total, shape(fresh.root)]);
      }
    });
    fc.assert(property, { seed: 4, numRuns: 100 });
  });

  it('has the same order as a plain sort, whenever it is read', () => {
    const { registry } = load();
    const state = { grouping: 'none', sort: [{ field: 'resource', reversed: true }] };
    const plan = planView(registry, registry.views.get('problems'), state, { focus: NO_FOCUS, showHints: false });
    const step = fc.record({
      file: fc.nat(5),
      numbers: fc.array(fc.nat(30), { maxLength: 90, size: 'max' }),
      readsAll: fc.boolean(),
    });
    const property = fc.property(fc.array(step, { maxLength: 15 }), (steps) => {
      const store = newStore(registry);
      const listing = new Listing(plan, []);
      store.onDidChange((deltas) => listing.apply(deltas));
      for (const { file, numbers, readsAll } of steps) {
        store.replace(
          'lint',
          at(`f${file}`),
          numbers.map((n, line) => draft(`n${n}`, { line })),
        );
        store.flush();
        const expected = store.find().sort(plan.order.compare);
        if (readsAll) assert.deepEqual(listing.root.markers(), expected);
      }
      assert.deepEqual(listing.root.markers(), store.find().sort(plan.order.compare));
    });
    fc.assert(property, { seed: 5, numRuns: 100 });
  });
});

it('A filter starts off while its code is not registered', () => {
  const { filters } = load({ filters: [{ id: 'plain' }, { id: 'unbound', provider: 'a.B' }] }).registry;
  assert.deepEqual(
    ['plain', 'unbound'].map((id) => filters.get(id).enabledByDefault),
    [true, false],
  );
});

it('Suppressing a message spares the longer ones that contain it', () => {
  const store = newStore();
  const [foo, fooBar] = ['undefined: foo', 'undefined: fooBar'].map((text) =>
    store.create('lint', at('a.go'), draft(text)),
  );
  const { suppressionOf } = load({ suppressions: [suppressionFor(foo, 'message', FOLDERS)] }).registry;
  assert.deepEqual([foo, fooBar].map(suppressionOf).map(Boolean), [true, false]);
});
