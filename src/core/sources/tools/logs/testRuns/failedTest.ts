import { isLibraryFrame } from '../../formats/stackFrames';
import { placeAt, type RawFinding, type RawPlace } from '../../reading/rawReport';

const MAX_DETAIL_LINES = 12;
const MAX_FRAMES = 50;
const MAX_CALLERS = 5;

export interface TestError {
  /** The lines of the assertion or error. */
  readonly detail: readonly string[];
  /** Innermost first. */
  readonly frames: readonly RawPlace[];
}

export interface FailedTest extends TestError {
  readonly name: string;
  /** Where the test is defined. Used if the failure has no frame in the project. */
  readonly testPlaces?: readonly RawPlace[];
}

export function findingOf(runner: string, { name, detail, frames, testPlaces = [] }: FailedTest): RawFinding {
  const own = frames.filter((frame) => !isLibraryFrame(frame)).slice(0, MAX_FRAMES);
  const places = [...own, ...testPlaces];
  const said = unindented(detail.filter((line) => line.trim() !== '').slice(0, MAX_DETAIL_LINES));
  return {
    message: [name, said || 'Failed'].filter(Boolean).join(': '),
    severity: 'error',
    source: runner,
    place: places[0] ?? {},
    betterPlaces: places,
    related: own.slice(1, 1 + MAX_CALLERS).map((frame) => ({ ...frame, message: 'Called from here' })),
  };
}

/** A label may come before a path, and a path may hold spaces, so both readings are offered. */
export function labelledFile(text: string): RawPlace[] {
  return [...new Set([text, text.slice(text.indexOf(' ') + 1).trim()])].map((path) => placeAt(path, undefined));
}

function unindented(lines: readonly string[]): string {
  const margin = lines[0]?.search(/\S/) ?? 0;
  return lines.map((line) => (line.search(/\S/) < margin ? line : line.slice(margin)).trimEnd()).join('\n');
}
