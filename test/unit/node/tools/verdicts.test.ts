import assert from 'node:assert/strict';
import { folderWith, isWindows } from '../../../support/disk';
import { at, importFile, result, sarif } from '../../core/sources/tools/importing';
import { outline } from '../../core/sources/tools/printed';
import { CAT, check, inTurn } from './checking';

const SOURCES = { 'a.c': 'x\n', 'a.ts': 'x\n', 'a.js': 'x\n', 'a.py': 'x\n' };
const WARNING = 'a.c:1:1: warning: idle [-Wunused]';
const ERROR = 'a.ts(1,1): error TS1: typed';
const eslint = (message) => JSON.stringify([{ filePath: 'a.js', messages: [{ message, line: 1, severity: 2 }] }]);
const SUCCEEDS = isWindows ? ['ver >nul', 'cd .'] : ['expr 1 >/dev/null', 'true'];
const TRACEBACK = 'Traceback (most recent call last):\n  File "x.py", line 1\nKeyError: 1';

/** The messages, failures and unread lines, or why the run was refused. */
const outcomeOf = (root, reading) =>
  reading.then(
    (report) =>
      outline(root, report)
        .map((line) => line.replace(/^\S+ (?:error|warning) \S+ \S+: /, ''))
        .join(' | '),
    ({ message }) => `refused: ${message}`,
  );

// prettier-ignore
describe('A run is never wrongly clean', () => {
  const gives = (name, [out, err, end], expected, more = {}) =>
    it(name, async () => {
      const root = folderWith({ ...SOURCES, out, err });
      // The product knows that `type` cannot fail unseen, as it does for `cat`.
      const cat = isWindows && typeof out === 'string' ? 'type' : CAT;
      const command = inTurn(`${cat} out`, `${cat} err >&2`, ...[end].flat().map((step) => (typeof step === 'number' ? `exit ${step}` : step)));
      assert.match(await outcomeOf(root, check(root, command, more)), expected);
    });

  gives('with a log and a report', [`${ERROR}\n${eslint('linted')}\n`, '', 1], /^linted \| typed$/);
  gives('with reports that touch', [`${eslint('one')}${eslint('two')}${ERROR}`, '', 1], /^one \| two \| typed$/);
  gives('with a report after many brackets', [`${'{\n  a: 1\n}\n[\n  { a }\n]\n'.repeat(50)}${eslint('late')}`, '', 1], /^late$/);
  gives('with log text inside a report', [JSON.stringify(JSON.parse(eslint(WARNING)), null, 1), '', 1], /^a\.c:1:1: warning: idle \[-Wunused\]$/);
  gives('with streams in different encodings', [Buffer.from(`\ufeff${ERROR}`, 'utf16le'), WARNING, 1], /^typed \| idle$/);
  gives('with a report that is cut off', [`${ERROR}\n${eslint('x').slice(0, 30)}`, '', 1], /^typed \| failed: The JSON is cut off/);
  gives('with a failed SARIF run beside a log', [JSON.stringify(sarif([], { invocations: [{ executionSuccessful: false }] })), WARNING, 0], /^idle \| failed: Lint failed/);
  gives('with a failed SARIF run that has results', [JSON.stringify(sarif([result(at('a.c'))], { invocations: [{ executionSuccessful: false }] })), '', 0], /^m \| failed: /);
  gives('with an empty report and a failure', ['[]', 'error TS2688: No types.', 0], /^refused: .*TS2688/);

  gives('with a link error after an error elsewhere', [ERROR, "a.c:1: undefined reference to `f'", 1], /^typed \| failed: .*undefined reference/);
  gives('when make stops after a warning', ['', `${WARNING}\nmake: *** [all] Error 1`, 2], /^idle \| failed: make: \*\*\*/);
  gives('when make has no rule after an error', [ERROR, "make: *** No rule to make target 'b'.  Stop.", 2], /^typed \| failed: /);
  gives('when a compiler fails without a word', ['', WARNING, 1], /^idle \| failed: It ended with code 1/);
  gives('when a tool crashes', [ERROR, TRACEBACK, 1], /^typed \| failed: KeyError: 1$/);
  gives('when Node crashes', [ERROR, 'TypeError: x is not a function\n    at f (/x.js:1:1)', 1], /^typed \| failed: TypeError/);
  gives('when a crash is hidden by the next command', ['', TRACEBACK, SUCCEEDS], /^refused: .*KeyError/);
  gives('when the first program is missing', [ERROR, '', ['no-such-program', 0]], /^typed \| failed: .*no-such-program/);
  gives('when the last program is stopped', [ERROR, '', 137], /^typed \| failed: It ended with code 137/);
  gives('when the last program times out', [ERROR, '', 124], /^typed \| failed: .*timed out/);
  gives('when a program is missing after a report was written', [eslint('filed'), '', [`${CAT} out > r.json`, 127]], /^filed \| failed: .*127/, { report: 'r.json' });
  gives('when nothing was understood', ['a.js|1| no good', '', 1], /^refused: .*1 line looks like a finding.*"problemMatcher"/);
  gives('when nothing was understood, and it says that it passed', ['a.js|1| no good', '', 0], /^unread: 1$/);
  gives('when a matcher reads some of it', [`a.js|1| no good\n${ERROR}\na.js#1 nor this`, '', 0], /^no good \| typed \| unread: 1$/, {
    problemMatcher: { pattern: { regexp: '^(.+)\\|(\\d+)\\| (.+)$', file: 1, line: 2, message: 3 } },
  });

  describe('but has not failed', () => {
    gives('when make stops after an error', [ERROR, 'make: *** [all] Error 2', 2], /^typed$/);
    gives('when make stops after a linter', ['a.py:1:1: W291 trailing', 'make: *** [lint] Error 1', 2], /^trailing$/);
    gives('when a linter only warns', ['a.js:1:1: warning: odd', '', 1], /^odd$/);
    gives('when a passing test logs an error', ['1 passing', 'Error: meant\n    at Context.<anonymous> (a.js:1:1)', SUCCEEDS], /^$/);
    gives('when a passing run prints a traceback', ['', TRACEBACK, 0], /^$/);
  });

  describe('in a report file', () => {
    const holds = (name, content, expected) =>
      it(name, async () => {
        const root = folderWith({ ...SOURCES, [name]: content });
        assert.match(await outcomeOf(root, importFile(root, name)), expected);
      });
    holds('lines.json', `${eslint('one')}\n${eslint('two')}\n`, /^one \| two$/);
    holds('mixed.log', `${eslint('one')}\n${ERROR}\n`, /^one \| typed$/);
    holds('link.log', `${WARNING}\ncollect2: error: ld returned 1`, /^idle \| failed: collect2/);
    holds('odd.log', 'a.js|1| no good', /^refused: .*"problemMatcher"/);
    holds('mypy.log', 'Success: no issues found in 3 source files\n', /^$/);
  });
});
