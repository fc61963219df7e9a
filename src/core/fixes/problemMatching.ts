import { groupBy } from '../collections';
import { offsetMapperOf, spanOf, type OffsetRange } from '../model/text/applyEdits';
import { editsBetween } from '../model/text/difference';
import { LineIndex } from '../model/text/lines';
import type { Range } from '../model/text/range';

export interface Problem {
  /** Only problems of one kind can be the same problem. */
  readonly kind: string;
  readonly message: string;
  readonly range: Range;
}

export interface ProblemsInText<T extends Problem> {
  readonly text: string;
  readonly problems: readonly T[];
}

interface Placed extends OffsetRange {
  readonly message: string;
}

/** Ways to match an old problem to a new one, the most certain first. */
const TESTS: readonly ((old: Placed, now: Placed) => boolean)[] = [
  (old, now) => old.message === now.message && old.start === now.start && old.end === now.end,
  (old, now) => old.message === now.message && old.start === now.start,
  (old, now) => old.message === now.message && old.start <= now.end && now.start <= old.end,
  (old, now) => old.start === now.start && old.end === now.end,
  (old, now) => old.message === now.message,
];

/**
 * Maps each old problem to the same problem in the changed text. An unmatched problem is gone. When two could match the
 * same new problem, the earlier in `before` wins, so put the fixed problems last.
 */
export function successorsOf<Old extends Problem, New extends Problem>(
  before: ProblemsInText<Old>,
  after: ProblemsInText<New>,
): Map<Old, New> {
  const move = offsetMapperOf(before.text, editsBetween(before.text, after.text));
  const [oldIndex, newIndex] = [new LineIndex(before.text), new LineIndex(after.text)];
  const candidates = groupBy(
    after.problems.map((problem) => ({ problem, message: problem.message, ...spanOf(problem.range, newIndex) })),
    ({ problem }) => problem.kind,
  );
  const sought = before.problems.map((problem) => ({
    problem,
    message: problem.message,
    ...move(spanOf(problem.range, oldIndex)),
  }));

  const successors = new Map<Old, New>();
  for (const test of TESTS) {
    for (const old of sought.filter(({ problem }) => !successors.has(problem))) {
      const free = candidates.get(old.problem.kind) ?? [];
      const at = free.findIndex((now) => test(old, now));
      for (const { problem } of at < 0 ? [] : free.splice(at, 1)) successors.set(old.problem, problem);
    }
  }
  return successors;
}
