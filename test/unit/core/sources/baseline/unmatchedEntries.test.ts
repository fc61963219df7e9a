import assert from 'node:assert/strict';
import { entriesIn, entriesOf, formatBaseline } from '../../../../../src/core/sources/baseline/baseline';
import {
  checkCoverage,
  reportCoverage,
  scanCoverage,
  UNKNOWN_COVERAGE,
} from '../../../../../src/core/sources/baseline/sourceCoverage';
import { describeEntries, verdictsOn } from '../../../../../src/core/sources/baseline/unmatchedEntries';
import { compare } from '../../../../support/baseline';

const unmatchedAmong = (entries, files) => compare(entries, files).unmatched;

const LINE = 'var a = 1;';
const fileWith = (source, count = 1, more = {}): never => {
  const markers = Array.from({ length: count }, (_, line) => ({
    id: String(line),
    owner: 'report:x',
    type: 'problem',
    attributes: { source, code: 'no-var', message: 'No var' },
    range: { startLine: line, startColumn: 0, endLine: line, endColumn: 3 },
    ...more,
  }));
  return { path: 'web/a.js', markers, lines: Array(count).fill(LINE) } as never;
};

describe('An entry of the baseline that is not found again', () => {
  const eslint = (isComplete, cwd = 'web') =>
    checkCoverage({ id: `in ${cwd}`, tool: 'eslint', cwd, command: 'x', files: '**/*.js' }, [], isComplete);
  const script = (isComplete, ...seen) => checkCoverage({ id: 'lint', command: 'make lint' }, seen, isComplete);
  const scan = (isComplete) => scanCoverage([], () => isComplete);
  const report = (isNewer, ...seen) => reportCoverage(seen, () => isNewer);

  for (const [when, source, witnesses, text, expected] of [
    ['its tool has looked', 'ESLint', [eslint(true)], [LINE], 'stale'],
    ['its tool has not looked', 'eslint', [eslint(false)], ['let a;'], 'unverified'],
    ['only another tool has looked', 'cSpell', [eslint(true), scan(true)], ['let a;'], 'unverified'],
    ['its tool has looked at another package', 'eslint', [eslint(true, 'api')], [LINE], 'unverified'],
    ['its tool has yet to look at another package', 'eslint', [eslint(true), eslint(false, 'api')], [LINE], 'stale'],
    ['a script that may run its tool has not run', 'eslint', [eslint(true), script(false)], [LINE], 'unverified'],
    ['a script that runs its tool has looked', 'odd', [script(true, 'odd')], [LINE], 'stale'],
    ['some script has looked, and its line is there', 'odd', [script(true)], [LINE], 'unverified'],
    ['some script has looked, and its line is gone', 'odd', [script(true)], ['let a;'], 'stale'],
    ['its file is gone', 'cSpell', [], 'missing', 'withoutFile'],
    ['its file is gone, and its tool has looked', 'eslint', [eslint(true)], 'missing', 'stale'],
    [
      'its file may be in another package now',
      'eslint',
      [eslint(true), eslint(false, 'api')],
      'missing',
      'withoutFile',
    ],
    ['its file is gone, and only some script has looked', 'cSpell', [script(true)], 'missing', 'withoutFile'],
    ['its file is gone, and so is a report', 'odd', [UNKNOWN_COVERAGE], 'missing', 'unverified'],
    ['its report is newer than the file', 'odd', report(true, 'odd'), [LINE], 'stale'],
    ['its report is older than the file', 'odd', report(false, 'odd'), ['let a;'], 'unverified'],
    ['only another tool’s report is old', 'eslint', [eslint(true), ...report(false, 'odd')], [LINE], 'stale'],
    ['it is a rule’s, and no check can run', 'markers', [scan(true), UNKNOWN_COVERAGE], [LINE], 'stale'],
    ['it is a rule’s, and the scan is not complete', 'markers', [scan(false), script(true)], [''], 'unverified'],
  ] as const) {
    it(`is ${expected} if ${when}`, async () => {
      const verdicts = await verdictsOn(entriesOf([fileWith(source)]), witnesses, () => Promise.resolve(text));
      assert.equal(verdicts[expected].length, 1);
    });
  }
});

describe('The entries of an earlier baseline', () => {
  const text = formatBaseline([fileWith('eslint', 3)]);

  it('are written back as they were', () => assert.equal(formatBaseline([], entriesIn(text)), text));

  it('are unmatched as far as their count exceeds today’s', () => {
    assert.equal(describeEntries(unmatchedAmong(entriesIn(text), [fileWith('eslint')])), '2 entries from eslint');
    assert.deepEqual(unmatchedAmong(entriesIn(text), [fileWith('eslint', 4)]), []);
  });

  it('match a problem under its former name', () => {
    const details = { formerly: { source: 'eslint', code: 'no-var', message: 'No var' } };
    assert.deepEqual(unmatchedAmong(entriesIn(text), [fileWith('new', 3, { details })]), []);
  });

  it('are read from both sides of a merge conflict', () => {
    const conflict = `<<<<<<< HEAD\n${text}=======\n${formatBaseline([fileWith('eslint', 3), fileWith('odd')])}>>>>>>> b\n`;
    assert.equal(describeEntries(entriesIn(conflict)), '4 entries from eslint and odd');
  });
});
