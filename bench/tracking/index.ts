// How often re-anchoring is right, and how fast, beside git diff.
// `--only=PATTERN` runs the matching rows, and `--misses` lists what they get wrong.
import { parseArgs } from 'node:util';
import { reanchor } from '../../src/core/keeping/tracking/reanchor';
import { anchorAmong } from '../../src/core/model/text/anchor';
import { sameRange, type Range } from '../../src/core/model/text/range';
import { percent, printTable } from '../support/figures';
import { seededRandom } from '../support/random';
import { followGitDiff } from './gitDiff';
import { mutate, MUTATIONS } from './mutated';
import { publishedTrials } from './published';
import { NARROW, reformat, WIDE } from './reformatted';
import { readSources } from './sources';
import { printSpeed } from './speed';
import type { Question, Trial } from './trial';

type Follow = typeof reanchor;

const { values: options } = parseArgs({ options: { only: { type: 'string' }, misses: { type: 'boolean' } } });
const isWanted = (name: string): boolean => new RegExp(options.only ?? '', 'i').test(name);

/** Knows only three lines on each side of a marker, as for one that is shared through git. */
const fromExcerpts: Follow = (before, after, ranges) =>
  ranges.map((range) => {
    const first = Math.max(0, range.startLine - 3);
    return reanchor(anchorAmong(before.slice(first, range.startLine + 4), first, range).lines, after, [range])[0];
  });

function missesOf(trials: readonly Trial[], follow: Follow): { trial: Trial; question: Question; found?: Range }[] {
  return trials.flatMap((trial) => {
    const answers = follow(
      trial.before,
      trial.after,
      trial.questions.map(({ range }) => range),
    );
    return trial.questions
      .map((question, index) => ({ trial, question, found: answers[index] }))
      .filter(({ question: { exact, lines }, found }) =>
        exact ? !sameRange(exact, found) : !lines.includes(found?.startLine),
      );
  });
}

function rowOf(name: string, trials: readonly Trial[], follow = reanchor): (string | number)[] {
  const count = trials.reduce((sum, trial) => sum + trial.questions.length, 0);
  const misses = missesOf(trials, follow);
  for (const { trial, question, found } of options.misses ? misses : []) {
    const show = (line?: number, lines = trial.after): string =>
      line === undefined ? 'unplaced' : `${line + 1}: ${lines[line]?.trim()}`;
    console.log(`${trial.name}\n  was   ${show(question.range.startLine, trial.before)}`);
    console.log(`  right ${show(question.lines[0])}\n  found ${show(found?.startLine)}`);
  }
  const misplaced = misses.filter(({ found }) => found).length;
  const baseline = count - missesOf(trials, followGitDiff).length;
  return [
    name,
    count,
    percent(count - misses.length, count),
    misplaced,
    misses.length - misplaced,
    percent(baseline, count),
  ];
}

async function main(): Promise<void> {
  const rows: (string | number)[][] = [];
  const measure = (name: string, trials: () => readonly Trial[], follow?: Follow): void => {
    if (isWanted(name)) rows.push(rowOf(name, trials(), follow));
  };

  const sources = readSources();
  const reformatted = await Promise.all(
    [NARROW, WIDE].flatMap((style) => sources.map((source) => reformat(source, style))),
  );
  const statements = reformatted.map((trials) => trials.statements);
  measure('Reformatted: statements', () => statements);
  measure('Reformatted: identifiers', () => reformatted.map((trials) => trials.identifiers));

  const random = seededRandom(1);
  const mutated = Object.entries(MUTATIONS).map(([name, mutations]) => {
    const trials = sources.map((source) => mutate(source, mutations, random));
    measure(name, () => trials.map(({ touched }) => touched));
    return trials;
  });
  measure('Unchanged lines among those', () => mutated.flat().map(({ untouched }) => untouched));

  const mixed = (mutated.at(-1) ?? []).map(({ touched }) => touched);
  const thinned = (trials: Trial[], step: number): Trial[] =>
    trials.map((trial) => ({ ...trial, questions: trial.questions.filter((_, index) => index % step === 0) }));
  measure('From seven known lines: reformatted', () => thinned(statements, 8), fromExcerpts);
  measure('From seven known lines: all at once', () => thinned(mixed, 2), fromExcerpts);

  measure('Real rewritten hunks: tuning', () => publishedTrials('tuning'));
  measure('Real rewritten hunks: held-out', () => publishedTrials('held-out'));
  if (rows.length > 0) printTable(['Change', 'Markers', 'Right', 'Misplaced', 'Lost', 'git diff -w'], rows);
  if (isWanted('Speed')) printSpeed(statements, mixed);
}

void main();
