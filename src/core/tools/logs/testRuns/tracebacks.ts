import { pythonFramesIn } from '../../formats/stackFrames';
import type { TestError } from './failedTest';
import { seek } from './scanning';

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
