import { placeAt, type RawPlace } from '../../reading/rawReport';
import { linesBefore, seek, withoutFindings, type Layout, type LayoutMatch } from '../layout';
import { findingOf, labelledFile, type FailedTest } from './failedTest';
import { readError } from './stackTraces';

const FILE = /^ ?(PASS|FAIL) +(\S.*?)(?: \(\d[^()]*\))?$/;
const BULLET = /^ {2}● +(\S.*)/;
const CONSOLE = /^ {2}console\.\w+(?: \S+:\d+)?$/;
const RESULT = /^ {2,}[✓✕√×○✎] /;
const TOTALS = /^Test Suites: .*\d total$/;
/** With many files, all failures are printed again under this. */
const REPEAT = 'Summary of all failing tests';
const NO_TEST = /^(?:Console$|(?:Validation|Deprecation) Warning|Cannot log after tests are done)/;
const OUTDENTED = /^ {0,3}\S/;
const CODE_FRAME = /^ {4}[> ] +\d+ \|/;
const BABEL_ERROR = /^ {4}SyntaxError: ((?:[A-Za-z]:)?[^:]+): .*\((\d+):(\d+)\):?$/;
/** ts-jest passes on the compiler's own findings, which say more than that the file did not run. */
const COMPILER_ERROR = /:\d+:\d+ - error TS\d+: /;

export const jest: Layout = (lines) => {
  const matches: LayoutMatch[] = [];
  const isJest = lines.some(
    (line, index) => TOTALS.test(line) || (FILE.test(line) && BULLET.test(lines[index + 1] ?? '')),
  );
  let failedFile: string | undefined;
  let lastTitle: string | undefined;
  let isRepeat = false;
  for (let start = 0; isJest && start < lines.length; start++) {
    const line = lines[start] ?? '';
    const [, verdict, file] = FILE.exec(line) ?? [];
    const title = BULLET.exec(line)?.[1];
    if (line === REPEAT || TOTALS.test(line)) [isRepeat, failedFile] = [line === REPEAT, undefined];
    if (verdict) [failedFile, lastTitle] = [verdict === 'FAIL' ? file : undefined, undefined];
    if (verdict || RESULT.test(line)) matches.push(withoutFindings(start, start + 1));
    if (title === undefined && !CONSOLE.test(line)) continue;

    const end = seek(lines, OUTDENTED, start + 1);
    const body = lines.slice(start + 1, end);
    // A test with several errors, such as one from a hook, has a block for each.
    if (title === undefined || !failedFile || isRepeat || NO_TEST.test(title) || title === lastTitle) {
      matches.push(withoutFindings(start, end));
    } else if (title !== 'Test suite failed to run' || !body.some((each) => COMPILER_ERROR.test(each))) {
      matches.push({ start, end, findings: [findingOf('jest', testOf(title, body, failedFile))] });
    }
    lastTitle = title;
    start = end - 1;
  }
  return matches;
};

function testOf(name: string, body: readonly string[], file: string): FailedTest {
  // A page of advice comes before the details of a file that did not parse.
  const { detail, frames } = readError(body.slice(body.indexOf('    Details:') + 1));
  return {
    name,
    detail: linesBefore(detail, CODE_FRAME),
    frames: [...detail.flatMap(syntaxErrorAt), ...frames],
    testPlaces: labelledFile(file),
  };
}

function syntaxErrorAt(text: string): RawPlace[] {
  const [, path, line, column] = BABEL_ERROR.exec(text) ?? [];
  return path === undefined ? [] : [placeAt(path, Number(line), { column: Number(column) + 1 })];
}
