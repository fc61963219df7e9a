import { nodeFrameOf, pythonFramesIn } from '../../formats/stackFrames';
import { integerOf } from '../../reading/jsonFields';
import { placeAt } from '../../reading/rawReport';
import { linesBefore, seek } from '../layout';
import type { TestError } from './failedTest';

export const AT = /^\s+at \S/;
/** Node quotes the line that threw or did not parse under this. */
const THROWN_AT = /^((?:file:|node:|\/|[A-Za-z]:\\).*):(\d+)$/;
const NODE_VERSION = /^Node\.js v\d/;

/** An error as Node prints it: its message, and then its stack. */
export function readError(lines: readonly string[]): TestError {
  const frames = lines.flatMap((line) => (AT.test(line) ? nodeFrameOf(line.trim().slice('at '.length)) : []));
  const [, path, line] = THROWN_AT.exec(lines[0]?.trim() ?? '') ?? [];
  if (path === undefined) return { detail: linesBefore(lines, AT), frames };
  return { detail: linesBefore(lines.slice(3), AT), frames: [placeAt(path, integerOf(line)), ...frames] };
}

/** The uncaught errors that ended a process. */
export function crashesIn(lines: readonly string[], from: number, to: number) {
  const crashes: { start: number; end: number; failure: TestError }[] = [];
  for (let last = seek(lines, NODE_VERSION, from, to); last < to; last = seek(lines, NODE_VERSION, from, to)) {
    const before = lines.slice(from, last);
    const start = before.findLastIndex(
      (line, index) => THROWN_AT.test(line) && /^[\s^]*$/.test(before[index + 2] ?? ''),
    );
    if (start >= 0) crashes.push({ start: from + start, end: last + 1, failure: readError(before.slice(start)) });
    from = last + 1;
  }
  return crashes;
}

const PYTHON_FRAME = /^ {2}File "[^"]+", line \d+/;

/** Reads Python's own traceback. Of chained exceptions, the last is the one that failed the test. */
export function readTraceback(written: readonly string[]): TestError {
  // A group of exceptions is drawn in a box, with its members further in.
  const isGroup = written.some((line) => line.startsWith('  + Exception Group'));
  const lines = isGroup ? written.map((line) => line.replace(/^ {2}[|+] /, '')) : written;
  const start = lines.findLastIndex((line) => /^(?:Exception Group )?Traceback \(most recent call last\)/.test(line));
  const end = start < 0 ? 0 : seek(lines, /^\S/, start + 1);
  const frames = lines.slice(0, start < 0 ? undefined : end).filter((line) => PYTHON_FRAME.test(line));
  return { detail: lines.slice(end), frames: pythonFramesIn(frames.join('\n')) };
}
