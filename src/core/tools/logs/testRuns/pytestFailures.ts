import { pythonFramesIn } from '../../formats/stackFrames';
import { integerOf } from '../../reading/fields';
import { placeAt, type WrittenPlace } from '../../reading/writtenReport';
import type { FailedTest, TestError } from './failedTest';
import { blocksOf, linesBefore } from './scanning';
import { readTraceback } from './tracebacks';

/** A failure's heading, but not the row of spaced underscores between frames. */
const HEADING = /^_+ (?!_(?: |$)).* _+$/;
/** What the test printed, or what a plug-in adds after the last failure. */
const AFTERWARDS = /^-+ (?:Captured|generated|coverage:) .* -+$|^=+ .* =+$/;
const FRAME = /^(?![E>] )([^\s=][^=]*?):(\d+)(?::(?: in .+| [\w.]+| )?)?$/;
const ERROR_LINE = /^E(?: |$)/;
/** All that `--tb=line` says of a failure. */
const CRASH = /^((?:\/|[A-Za-z]:[\\/]).*?):(\d+): (.*)/;

/** The tests in the section FAILURES or ERRORS, in any style of traceback. */
export function failuresIn(section: readonly string[]): FailedTest[] {
  const blocks = blocksOf(section, HEADING);
  if (blocks.length > 0) {
    return blocks.map(({ heading, body }) => ({
      name: heading.slice(heading.indexOf(' ') + 1, heading.lastIndexOf(' ')),
      ...readFailure(linesBefore(body, AFTERWARDS)),
    }));
  }
  return section.flatMap((line) => {
    const [, path, number, said = ''] = CRASH.exec(line) ?? [];
    return path === undefined ? [] : [{ name: '', detail: [said], frames: [placeAt(path, integerOf(number))] }];
  });
}

export function readFailure(body: readonly string[]): TestError {
  const last = body.findLastIndex((line) => ERROR_LINE.test(line));
  const frames = body.flatMap(frameOf).reverse();
  if (last < 0) {
    const native = readTraceback(body);
    if (native.frames.length > 0) return native;
    // A doctest quotes its numbered lines before it says what was wrong.
    return { detail: body.filter((line) => !FRAME.test(line) && !/^\d{3,} /.test(line)), frames };
  }
  const first = body.findLastIndex((line, index) => index < last && !ERROR_LINE.test(line)) + 1;
  const detail = body.slice(first, last + 1).map((line) => line.slice(1));
  if (!/^\s*(?:Syntax|Indentation|Tab)Error: /.test(detail.at(-1) ?? '')) return { detail, frames };
  return { detail: detail.slice(-1), frames: [...pythonFramesIn(detail.join('\n')), ...frames] };
}

function frameOf(line: string): WrittenPlace[] {
  const [, path, number] = FRAME.exec(line) ?? [];
  return path?.includes('.') ? [placeAt(path, integerOf(number))] : [];
}
