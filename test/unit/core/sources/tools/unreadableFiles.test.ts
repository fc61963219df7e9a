import assert from 'node:assert/strict';
import { sarif as reader } from '../../../../../src/core/sources/tools/formats/sarif';
import { at, findingsOf, result, sarif } from './importing';

const said = async (report) =>
  (await findingsOf(report)).map(({ attributes: a }) => `${a.location ?? '-'} ${a.severity} ${a.code}: ${a.message}`);
const gives = (name, report, ...expected) => it(name, async () => assert.deepEqual(await said(report), expected));

const notice = (more) => ({ message: { text: 'Bad syntax' }, locations: [at('a', { startLine: 2 })], ...more });
const ran = (executionSuccessful, toolExecutionNotifications, results = [], run = {}) =>
  sarif(results, { invocations: [{ executionSuccessful, toolExecutionNotifications }], ...run });

// prettier-ignore
describe('A file that a tool could not read', () => {
  gives('is a problem in PMD', '<pmd><error filename="A.java" msg="ParseException: at line 3">trace</error><configerror rule="R" msg="No packages"/></pmd>', 'A.java error unreadable-file: pmd could not check this file: ParseException: at line 3', '- warning unusable-rule: pmd could not use the rule R: No packages');
  gives('is a problem in Checkstyle', '<checkstyle><file name="A.java"><exception><![CDATA[Failed\n\tat a.B.c(B.java:1)\nCaused by: 3:5\n\t... 4 more]]></exception></file></checkstyle>', 'A.java error unreadable-file: checkstyle could not check this file: Failed\nCaused by: 3:5');
  gives('is a problem in SARIF', ran(true, [notice({ level: 'error' }), notice({})]), 'a:2 error unreadable-file: Lint could not check this file: Bad syntax', 'a:2 warning unreadable-file: Lint could not check this file: Bad syntax');
  gives('is not a remark about a file', ran(true, [notice({ level: 'note' }), notice({ descriptor: { id: 'read' } })], [], { tool: { driver: { notifications: [{ id: 'read', defaultConfiguration: { level: 'none' } }] } } }));

  it('is kept beside the failure of its run', () => {
    const { findings, failures } = reader.read(ran(false, [notice({ level: 'error' })]));
    assert.deepEqual([findings.map(({ code }) => code), failures], [['unreadable-file'], ['Bad syntax']]);
  });
  it('leaves a run with results failed only if it says so', () => {
    const failuresOf = (succeeded) => reader.read(ran(succeeded, [], [result(at('a'))] as never)).failures;
    assert.deepEqual([failuresOf(false), failuresOf(true)], [['Lint says that it did not finish.'], []]);
  });
});
