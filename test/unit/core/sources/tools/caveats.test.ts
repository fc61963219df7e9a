import assert from 'node:assert/strict';
import { notInstalled } from '../../../../../src/core/sources/tools/caveats';
import { runInLanes } from '../../../../../src/core/sources/tools/projectCheck';
import { failedRun, runWithReport, summaryOfRuns } from '../../../../../src/core/sources/tools/run';

const detected = (title, more = {}) => ({ title, evidence: 'x', declaration: { id: title, command: title }, ...more });
const outcome = (title, count, doubts?) =>
  runWithReport(detected(title), new Map(), { files: [], unresolved: Array(count).fill({}), doubts });

it('says "no problems" only of the tools that ran well and were understood', () => {
  const unread = { failures: [], unreadCount: 12, unread: ['a.py ~ 3'] };
  const ruff = detected('Ruff', { missing: 'Run pip install ruff.' });
  assert.equal(summaryOfRuns([outcome('tsc', 0), outcome('ESLint', 0)]), 'tsc and ESLint found no problems.');
  assert.match(summaryOfRuns([outcome('mypy', 0, unread)]), /^mypy: 12 lines were not understood.*problemMatcher/);
  assert.equal(
    summaryOfRuns([outcome('tsc', 2), failedRun(ruff, new Map(), notInstalled(ruff))]),
    'tsc found 2 problems. Ruff is configured but not installed. Run pip install ruff.',
  );
});

it('runs declared checks in their order, and detected ones beside them', async () => {
  const events = [];
  const checks = [detected('build', { evidence: undefined }), detected('test', { evidence: undefined }), detected('a')];
  await runInLanes(checks, 3, async ({ title }) => {
    events.push(`+${title}`);
    await Promise.resolve();
    events.push(`-${title}`);
  });
  assert.deepEqual(events.slice(0, 2), ['+build', '+a']);
  assert.ok(events.indexOf('-build') < events.indexOf('+test'));
});
