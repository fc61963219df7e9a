import assert from 'node:assert/strict';
import { reportOwner } from '../../../../../src/core/model/markers/marker';
import { rangeOf } from '../../../../../src/core/model/text/range';
import { formatBaseline, parseBaseline } from '../../../../../src/core/sources/baseline/baseline';
import { repeatsAmong } from '../../../../../src/core/sources/tools/duplicateProblems';
import { mappingBetween } from '../../../../../src/core/sources/tools/placing/suggestMapping';
import { rebaseEdits } from '../../../../../src/core/sources/tools/rebaseEdits';
import { knownAmong } from '../../../../support/baseline';
import { at, draft, load, newStore } from '../../../../support/core';

const store = newStore();
const live = (message, more) =>
  store.create('diagnostics', at('a.ts'), draft(message, { source: 'ts', code: '6133', severity: 'error', ...more }));
const reported = (message, more) =>
  store.create(
    reportOwner('tsc'),
    at('a.ts'),
    draft(message, { source: 'tsc', code: 'TS6133', severity: 'error', ...more }),
  );

describe('A finding that an extension reports too', () => {
  it('is a repeat, once for each live problem', () => {
    const findings = [reported('a'), reported('b'), reported('a', { line: 1 }), reported('c', { code: 'TS1' })];
    assert.deepEqual([...repeatsAmong([live('worded otherwise'), ...findings])], [findings[0]]);
  });
  it('passes the same filter', () => {
    const { filters } = load({ filters: [{ id: 'f', source: 'ts', code: 6133 }] }).registry;
    assert.deepEqual([live('a'), reported('a'), reported('a', { code: 'TS1' })].map(filters.get('f').accepts), [
      true,
      true,
      false,
    ]);
  });
  it('is covered by the same suppression', () => {
    const { suppressionOf } = load({ suppressions: [{ source: 'ts', code: 6133 }] }).registry;
    assert.ok(suppressionOf(live('a')) && suppressionOf(reported('a')));
  });
});

describe('A baseline', () => {
  const recorded = formatBaseline([
    { path: 'a.ts', markers: [reported('unused, see 1'), live('unused, see 1')], lines: ["let a = 'x';"] },
  ]);
  const known = (lines, ...markers) =>
    markers.map((marker) => knownAmong({ path: 'a.ts', markers, lines }, parseBaseline(recorded)).has(marker.id));

  it('knows a problem that has moved or was reformatted', () =>
    assert.deepEqual(known(['', '\tlet a="x"'], live('unused, see 2', { line: 1 })), [true]));
  it('does not know it on another line’s text', () =>
    assert.deepEqual(known(['let b;'], live('unused, see 1')), [false]));
  it('counts equal problems, for a tool and its extension apart', () => {
    const markers = [live('unused, see 1'), live('unused, see 1', { line: 1 }), reported('unused, see 1')];
    assert.deepEqual(known(["let a = 'x';", "let a = 'x';"], ...markers), [true, false, true]);
  });
  it('takes copies at one place as one problem', () =>
    assert.deepEqual(known(["let a = 'x';"], reported('unused, see 1'), reported('unused, see 1')), [true, true]));
  it('names a merge conflict', () => assert.throws(() => parseBaseline(`<<<<<<< HEAD\n${recorded}`), /merge conflict/));
});

describe('A tool’s edit', () => {
  const seen = ['first();', 'var a = 1;', 'last();'];
  const carried = (...now) => rebaseEdits(seen, now, [{ range: rangeOf(1, 0, 1, 3), text: 'let' }])[0]?.range.startLine;
  it('follows its line', () => assert.equal(carried('new', ...seen), 2));
  it('is dropped when its line has changed', () =>
    assert.equal(carried('first();', 'var a = 2;', 'last();'), undefined));
});

describe('The mapping from a located file', () => {
  it('is what the two paths do not share', () => {
    assert.deepEqual(mappingBetween('C:\\ci\\job\\Src\\a.ts', 'packages/api/src/a.ts'), {
      from: 'C:/ci/job',
      to: 'packages/api',
    });
    assert.deepEqual(mappingBetween('src/a.ts', 'api/src/a.ts'), { from: '', to: 'api' });
    assert.equal(mappingBetween('src/a.ts', 'src/b.ts'), undefined);
  });
});
