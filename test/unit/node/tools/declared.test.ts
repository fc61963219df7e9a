// What a declaration says of a tool that is not in the catalog.
import assert from 'node:assert/strict';
import { appendFileSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { textOfCaveat } from '../../../../src/core/sources/tools/caveats';
import { declaredCheck } from '../../../../src/core/sources/tools/projectCheck';
import { importReport } from '../../../../src/node/reports/importReport';
import { ask } from '../../../../src/node/tools/askCheck';
import { load } from '../../../support/core';
import { folderWith } from '../../../support/disk';
import { requestFor } from '../../core/sources/tools/importing';
import { outline } from '../../core/sources/tools/printed';

const askIn = (root, declaration, whileRunning = () => {}) =>
  ask(declaredCheck({ id: 'lint', ...declaration }), {
    root,
    signal: new AbortController().signal,
    read({ source, ...rest }) {
      // The tool has read its files, and we have not.
      whileRunning();
      return importReport(requestFor(root, source, rest));
    },
  });

const SOURCES = {
  'a.py': 'x\n',
  'a.c': 'x\n',
  'A.java': 'x\n',
  'a.txt': 'é日 bad\n',
  't.f90': 'x\nx\nx\n',
  'a.erl': 'x\n',
  'a.rst': 'x\n',
  'a.xml': 'x\nx\nx\n',
};

/** The verdict, the findings and the caveats of a command that prints this and ends with that code. */
async function outcomeOf(output, exitCode, keys = {}) {
  const root = folderWith({ ...SOURCES, output });
  const script = `process.stdout.write(fs.readFileSync('output')); process.exitCode = ${exitCode}`;
  const { verdict, report, caveats } = await askIn(root, { command: [process.execPath, '-e', script], ...keys });
  const findings = report ? outline(root, { ...report, doubts: undefined }) : [];
  return [verdict, ...findings, ...caveats.map(textOfCaveat)].join(' | ');
}
const gives = (title, args, expected) => it(title, async () => assert.match(await outcomeOf(...args), expected));

const CHECKSTYLE =
  '<checkstyle><file name="a.txt"><error line="1" column="7" message="m" source="R"/></file></checkstyle>';

// prettier-ignore
describe('A declared check', () => {
  gives('names its findings, their severity and their columns', ['a.txt:1:7: m', 1, { source: 'mine', severity: 'info', columns: 'bytes' }], /^complete \| a\.txt:1:4 info mine -: m$/);
  gives('does so for a format that many tools write', [CHECKSTYLE, 1, { format: 'checkstyle', source: 'mine', columns: 'bytes' }], /^complete \| a\.txt:1:4 \w+ mine R: m$/);
  gives('is not taken for the tool whose codes it has', ['a.txt:1:1: SC1000 m', 1, { format: 'text' }], /^complete \| \S+ warning lint SC1000/);
  gives('fails without the report that it declares', ['All is well', 0, { format: 'sarif' }], /^failed \| .*wrote no SARIF/);
  gives('fails with a report in another format', [CHECKSTYLE, 0, { format: 'sarif' }], /^failed \| .*wrote no SARIF/);
  gives('takes an empty list for its own', ['[]', 0, { format: 'ruff' }], /^complete$/);
  gives('takes the keys of the built-in tool that it names', ['t.f90:1:1: E999 m', 1, { tool: 'flake8' }], /^stoppedEarly \| \S+ error flake8 E999/);

  const exitCodes = { clean: [0, 5], findings: [1], stoppedEarly: [2] };
  gives('may be clean with another code than 0', ['', 5, { exitCodes }], /^complete$/);
  gives('has stopped early with a code for that', ['a.txt:1: m', 2, { exitCodes }], /^stoppedEarly \| .* \| The check "lint" stopped early\. It ended with code 2/);
  gives('has failed with a code that it does not list', ['a.txt:1: m', 3, { exitCodes }], /^failed \| .*code 3/);
  gives('has failed with a code for findings and none', ['', 1, { exitCodes }], /^failed \| /);
  gives('has stopped early at a finding that is a sign', ['a.txt:1: m (syntax)', 0, { stoppedEarly: [{ code: 'syn.*', reason: 'Why.' }] }], /^stoppedEarly .* stopped early\. Why\. See a\.txt\.$/);
  gives('has stopped early at a line that is a sign', ['Gave up', 0, { stoppedEarly: [{ output: '^Gave', reason: 'Why.' }] }], /^stoppedEarly \| .* Why\.$/);

  for (const [keys, expected] of [
    [{ format: 'sarf' }, /Unknown format "sarf".*"sarif"/],
    [{ tool: 'eslnt' }, /Unknown tool "eslnt".*"eslint"/],
    [{ stoppedEarly: [{ code: '(', reason: 'r' }] }, /Invalid regular expression/],
    [{ stoppedEarly: [{ reason: 'r' }] }, /A sign needs/],
    [{ configs: ['.x'], runOn: 'save' }, /takes no "runOn"/],
  ]) {
    it(`is a mistake with ${JSON.stringify(keys)}`, () =>
      assert.match(JSON.stringify(load(JSON.stringify({ checks: [{ id: 'a', command: 'a', ...keys }] })).mistakes).replaceAll('\\"', '"'), expected));
  }
});

// prettier-ignore
describe('Output that nobody declared', () => {
  gives('has a numbered error', ['t.f90(3): error #5082: Syntax error', 1], /^complete \| t\.f90:3:1 error \S+ #5082: Syntax error$/);
  gives('has a numbered warning', ['t.f90(3): warning #7712: Unused', 0], /^complete \| \S+ warning \S+ #7712/);
  gives('has an error where a compiler fails and states no level', ["a.erl:1:1: variable 'X' is unbound", 1], /^complete \| \S+ error /);
  gives('has a warning where it does not fail', ["a.erl:1:1: variable 'X' is unused", 0], /^complete \| \S+ warning /);
  gives('has an error where a line speaks of one', ['a.txt:1: Internal error 12 in pass two', 1], /^complete \| \S+ error /);
  gives('has a warning where a linter fails', ['a.txt:1: too wordy', 1], /^complete \| \S+ warning /);
  gives('has a finding with no line', ['a.rst:: WARNING: bad reference', 0], /^complete \| a\.rst warning \S+ -: bad reference$/);
  gives('counts a level after a file that it cannot read', ['a.rst:?: (ERROR) bad reference', 0], /^failed \| .*1 line was not understood/);
  gives('has findings between quoted tags', [['a.xml:1: parser error : one', '<a>', '  ^', 'a.xml:2: parser error : two', '<?xml version="1.0"?>', '     ^', 'a.xml:3: parser error : three', '</a>', '   ^', ''].join('\n'), 1], /^complete .*one .*two .*three$/);
  gives('has stopped early where a C compiler gave up', ['a.c:1:10: fatal error: b.h: No such file or directory', 1], /^stoppedEarly .*gave up/);
  gives('has stopped early where javac could not parse', ["A.java:1: error: ';' expected", 1], /^stoppedEarly .*syntax error/);
  gives('has not for javac’s other errors', ['A.java:1: error: cannot find symbol', 1], /^complete /);
  const [flake8, mypy] = ['a.py:1:1: F401 unused', 'a.py:1: error: m  [arg-type]'];
  gives('has stopped early in a script whose last tool did not run', [`> flake8 && mypy .\n${flake8}`, 1], /^stoppedEarly .*kept "mypy \." from running/);
  gives('has not if the findings are the last tool’s', [`> flake8 && mypy .\n${mypy}`, 1], /^complete /);
  gives('has not if they may be those of an unknown last one', [`> npm run a && audit\n> shop@1.0.0 a\n${flake8}`, 1], /^complete /);
  gives('has not if the script ended well', [`> flake8 --exit-zero && mypy .\n${flake8}`, 0], /^complete /);
  gives('has stopped early before the last of several scripts', [`> npm run a && npm run b\n> shop@1.0.0 a\n> flake8\n${flake8}`, 1], /^stoppedEarly .*"npm run b"/);
  gives('has not after it', [`> npm run a && npm run b\n> shop@1.0.0 a\n> shop@1.0.0 b\n${flake8}`, 1], /^complete /);
  gives('is refused past the limit on lines', ['y\n'.repeat(2_000_001), 0], /^failed \| .*limit of 2,000,000 lines/);
});

describe('A file that changes while a check runs', () => {
  const FIND = `const at = fs.existsSync('a.txt') ? 'a.txt' : 'b.txt';
    fs.readFileSync(at, 'utf8').split('\\n').forEach((line, index) => line === 'bad' && console.log(at + ':' + (index + 1) + ':1: m'))`;
  const command = [process.execPath, '-e', FIND];
  const placesIn = (root, { report }) => outline(root, report).map((line) => line.split(' ')[0]);
  const once = (change) => {
    let isDone = false;
    return () => void (isDone || (change(), (isDone = true)));
  };

  it('is checked again, and the run knows the version that it saw', async () => {
    const root = folderWith({ 'a.txt': 'bad\n' });
    const file = join(root, 'a.txt');
    const before = await askIn(root, { command });
    const run = await askIn(
      root,
      { command },
      once(() => writeFileSync(file, 'new\nbad\n')),
    );
    assert.deepEqual(
      [run.verdict, placesIn(root, run), run.report.files[0].isAsSeen],
      ['complete', ['a.txt:2:1'], true],
    );
    assert.notEqual(run.versions.get(file), before.versions.get(file));
    assert.equal(run.versions.get(file), (await askIn(root, { command })).versions.get(file));
  });

  it('is checked again though it is not among the check’s files', async () => {
    const root = folderWith({ 'a.txt': 'bad\n' });
    const run = await askIn(
      root,
      { command, files: '*.c' },
      once(() => writeFileSync(join(root, 'a.txt'), 'new\nbad\n')),
    );
    assert.deepEqual(placesIn(root, run), ['a.txt:2:1']);
  });

  it('is checked again under its new name', async () => {
    const root = folderWith({ 'a.txt': 'bad\n' });
    const run = await askIn(
      root,
      { command },
      once(() => renameSync(join(root, 'a.txt'), join(root, 'b.txt'))),
    );
    assert.deepEqual([run.verdict, placesIn(root, run)], ['complete', ['b.txt:1:1']]);
  });

  it('has no fixes and is named, if it never holds still', async () => {
    const root = folderWith({ 'a.txt': 'bad\n' });
    const run = await askIn(root, { command }, () => appendFileSync(join(root, 'a.txt'), 'more\n'));
    assert.deepEqual([run.verdict, run.report.files[0].isAsSeen], ['stoppedEarly', false]);
    assert.match(textOfCaveat(run.caveats[0]), /kept changing.* See a\.txt/);
  });

  it('is as it was seen, if the check itself writes the same text each time', async () => {
    const root = folderWith({ 'a.txt': 'old\n' });
    const run = await askIn(root, { command: [process.execPath, '-e', `fs.writeFileSync('a.txt', 'bad'); ${FIND}`] });
    assert.deepEqual([run.verdict, run.report.files[0].isAsSeen], ['complete', true]);
  });

  it('does not make the check run twice if it has no findings', async () => {
    const root = folderWith({ 'a.txt': 'bad\n', 'count.txt': '' });
    await askIn(root, { command: [process.execPath, '-e', `fs.appendFileSync('count.txt', '.'); ${FIND}`] });
    assert.equal(readFileSync(join(root, 'count.txt'), 'utf8'), '.');
  });
});
