import assert from 'node:assert/strict';
import { Listing } from '../../../../src/core/presentation/listings/listing';
import { fixCountOf } from '../../../../src/core/presentation/listings/treeLayout';
import { planView } from '../../../../src/core/presentation/listings/viewPlan';
import { fingerprintOf } from '../../../../src/core/sources/baseline/fingerprint';
import { draftOfFinding } from '../../../../src/core/sources/tools/importedReport';
import { NO_FOCUS } from '../../../../src/core/views/filterScope';
import { at, draft, load, newStore } from '../../../support/core';

const RULES = [
  { id: 'fixed', pattern: 'a', fix: { label: 'Remove', replace: '' } },
  { id: 'bare', pattern: 'b' },
];
const found = (message, ...fixes) =>
  draftOfFinding({ ...draft(message, { source: 'ruff', code: 'F1', severity: 'error' }), fixes }, at('report'), at);
const fix = (more) => ({ label: 'Fix', edits: [], ...more });

function listed(state = {}, config = {}) {
  const { registry } = load({ rules: RULES, ...config });
  const store = newStore(registry);
  store.replace('report:ruff', at('a'), [
    found('a refused', fix({ safety: 'safe', refusal: 'No.' })),
    found('b suggested', fix({})),
    found('c safe', fix({ safety: 'unsafe' }), fix({ safety: 'safe' })),
  ]);
  store.replace('scan', at('a'), [draft('d rule', { code: 'fixed' }), draft('e bare', { code: 'bare' })]);
  const live = store.create('diagnostics', at('a'), draft('f live', { source: 'Ruff', code: 'F1' }));
  store.put({ ...live, twins: [{}, { fixable: 'unsafe' }] });
  const options = { focus: NO_FOCUS, showHints: false, isTree: true };
  const plan = planView(registry, registry.views.get('problems'), { grouping: 'none', ...state }, options);
  store.flush();
  return { registry, store, listing: new Listing(plan, store.find()) };
}
const rows = (...args) =>
  listed(...args)
    .listing.root.markers()
    .map(({ attributes }) => attributes.message[0])
    .join('');

describe('How fixable a problem is', () => {
  it('is an attribute of findings alone, and a column for all', () => {
    const { registry, listing } = listed();
    assert.deepEqual(
      listing.root.markers().map((marker) => [marker.attributes.fixable, registry.fields.get('fixable').text(marker)]),
      [
        [undefined, ''],
        ['unsafe', 'Unsafe'],
        ['safe', 'Safe'],
        [undefined, 'Safe'],
        [undefined, ''],
        [undefined, 'Unsafe'],
      ],
    );
  });

  it('changes neither a finding’s id nor its fingerprint', () => {
    const store = newStore();
    const [before] = store.replace('report:ruff', at('a'), [found('m')]);
    const [after] = store.replace('report:ruff', at('a'), [found('m', fix({ safety: 'safe' }))]);
    assert.deepEqual([after.id, fingerprintOf(after, ['x'])], [before.id, fingerprintOf(before, ['x'])]);
  });

  it('sorts safe first, but only when it is chosen', () => {
    assert.equal(rows({ sort: [{ field: 'fixable', reversed: false }] }), 'cdbfae');
    assert.equal(rows({}, { views: [{ id: 'problems', fields: ['resource'] }] }), 'abcdef');
  });

  it('is a column that starts hidden, unless the team shows it', () => {
    const isVisible = (config) =>
      load(config)
        .registry.views.get('problems')
        .columns.find(({ field }) => field.id === 'fixable').visible;
    assert.deepEqual([{}, { viewExtensions: [{ view: 'problems', fields: ['fixable'] }] }].map(isVisible), [
      false,
      true,
    ]);
  });

  it('is a filter, built in or the team’s own', () => {
    assert.equal(rows({ filters: { fixable: true } }), 'bcdf');
    assert.equal(rows({}, { filters: [{ id: 'safe', attributes: { fixable: 'safe' } }] }), 'cd');
  });

  it('is counted in a rule’s heading, as markers change', () => {
    const { store, listing } = listed({ grouping: 'code' });
    assert.deepEqual(listing.groups.map(fixCountOf), ['3 fixable (2 unsafe)', '', '1 fixable']);
    store.onDidChange((deltas) => listing.apply(deltas));
    store.replace('report:ruff', at('a'), [found('c safe')]);
    store.flush();
    assert.equal(fixCountOf(listing.groups[0]), '1 unsafe fix');
  });
});
