import { reanchor } from '../../src/core/keeping/tracking/reanchor';
import { contentRange, type Lines } from '../../src/core/model/text/lines';
import { medianTime, milliseconds, printTable, processorClock } from '../support/figures';
import { seededRandom } from '../support/random';
import { followGitDiff } from './gitDiff';
import type { Trial } from './trial';

const LINES = 20_000;
const MARKERS = 1000;

/** Times 1,000 markers in 20,000 lines, which are the trials' files end to end, and in hostile texts. */
export function printSpeed(reformatted: readonly Trial[], mutated: readonly Trial[]): void {
  const random = seededRandom(3);
  const repeated = (line: () => string): string[] => Array.from({ length: LINES }, line);
  const noise = (words: number) => () => Array.from({ length: 8 }, () => random(words).toString(36)).join(' ');
  const same = repeated(() => 'count += 1;');
  const [code] = joined(reformatted);
  const long = 'call(one, two); '.repeat(50e6 / 16);

  const texts: Record<string, [Lines, Lines]> = {
    Reformatted: joined(reformatted),
    'Mutated all over': joined(mutated),
    Reversed: [code, code.toReversed()],
    'Identical lines, some replaced': [same, same.map((line) => (random(50) === 0 ? 'other();' : line))],
    'Unrelated texts': [code, repeated(noise(1e6))],
    'Random lines of the same 20 words': [repeated(noise(20)), repeated(noise(20))],
    'One line of 50 MB': [[long], [`first(); ${long}`]],
  };
  const rows = Object.entries(texts).map(([name, [before, after]]) => {
    const ranges = Array.from({ length: MARKERS }, (_, n) => {
      const line = Math.floor((n * before.length) / MARKERS);
      return contentRange(line, before[line] ?? '');
    });
    const work = () => reanchor(before, after, ranges);
    const times = [
      medianTime(work, 3, processorClock),
      medianTime(work, 3),
      medianTime(() => followGitDiff(before, after, ranges), 1),
    ];
    return [name, ...times.map(milliseconds)];
  });
  printTable(['1,000 markers in 20,000 lines', 'Processor time', 'Elapsed', 'git diff -w, elapsed'], rows);
}

function joined(trials: readonly Trial[]): [Lines, Lines] {
  const [before, after]: [string[], string[]] = [[], []];
  for (let n = 0; before.length < LINES; n++) {
    before.push(...(trials[n % trials.length]?.before ?? []));
    after.push(...(trials[n % trials.length]?.after ?? []));
  }
  return [before, after];
}
