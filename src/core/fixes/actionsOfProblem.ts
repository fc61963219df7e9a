import { groupBy } from '../collections';
import { rangeOf, rangesMeet, type Range } from '../model/text/range';
import { quotedIn } from './actionTitles';

/**
 * Where to ask for a problem's code actions. Providers answer for every problem that touches the place asked about,
 * and do not say which action is for which.
 */
interface Probe {
  readonly at: Range;
  /** Places that touch a neighbour which `at` also touches, but not the problem. Their actions are the neighbour's. */
  readonly subtract: readonly Range[];
}

export function probeFor(problem: Range, others: readonly Range[]): Probe {
  const neighbours = others.filter((other) => rangesMeet(other, problem));
  if (neighbours.length === 0) return { at: problem, subtract: [] };

  const touching = (point: Range): Range[] => neighbours.filter((other) => rangesMeet(other, point));
  const points = [problem, ...neighbours].flatMap(pointsAround);
  const [at = problem] = points
    .filter((point) => rangesMeet(point, problem))
    .sort((a, b) => touching(a).length - touching(b).length);
  const subtract = touching(at).flatMap(
    (neighbour) => points.find((point) => rangesMeet(point, neighbour) && !rangesMeet(point, problem)) ?? [],
  );
  return { at, subtract };
}

/** Keeps one of each action that occurs more often in `offered` than in every list of `foreign`. */
export function subtract<T>(
  offered: readonly T[],
  foreign: readonly (readonly T[])[],
  identityOf: (action: T) => string,
): T[] {
  const others = foreign.map((atPlace) => groupBy(atPlace, identityOf));
  return [...groupBy(offered, identityOf)].flatMap(([identity, equal]) =>
    others.every((atPlace) => equal.length > (atPlace.get(identity)?.length ?? 0)) ? equal.slice(0, 1) : [],
  );
}

/**
 * Problems of one kind on the same range get each other's actions. An action belongs to the problem whose message
 * quotes its names, and actions with equal titles are assigned in order.
 * @param messages the messages of all those problems
 * @param own the index of this problem's message
 */
export function ownActionsAmong<T extends { readonly title: string }>(
  offered: readonly T[],
  messages: readonly string[],
  own: number,
): T[] {
  if (messages.length < 2) return [...offered];
  const names = messages.map(quotedIn);
  const isAnothers = (name: string): boolean => !names[own]?.includes(name) && names.some((all) => all.includes(name));
  const named = offered.filter(({ title }) => !quotedIn(title).some(isAnothers));
  return [...groupBy(named, ({ title }) => title).values()].flatMap((alike) =>
    alike.length === messages.length ? alike.slice(own, own + 1) : alike,
  );
}

/** The ends of a range and the points next to them. */
function pointsAround({ startLine, startColumn, endLine, endColumn }: Range): Range[] {
  const around = (line: number, column: number): Range[] =>
    [column, column + 1, column - 1].filter((at) => at >= 0).map((at) => rangeOf(line, at, line, at));
  return [...around(startLine, startColumn), ...around(endLine, endColumn)];
}
