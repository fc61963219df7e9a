import { integerOf } from '../reading/jsonFields';
import { LEVEL } from './messageParts';

export interface PrintedPosition {
  readonly cell?: number | undefined;
  readonly line?: number | undefined;
  readonly column?: number | undefined;
  readonly endLine?: number | undefined;
  readonly endColumn?: number | undefined;
}

/** A line that begins with what may be a place. */
export interface LocatedLine extends PrintedPosition {
  readonly path: string;
  /** A word for the severity that came before the place. */
  readonly level: string | undefined;
  readonly rest: string;
}

const PATH = String.raw`(?<path>(?:file:/{2,3})?(?:[a-z]:[\\/])?[^\s:"|<>*?][^:"|<>*?\t]{0,500}?)`;
const FORMS = [
  // a.ipynb:cell 3:1:2
  String.raw`:cell (?<cell>\d+):(?<line>\d+):(?<column>\d+)(?=:)`,
  // a.c:1, a.c:1:2, a.c:1:2:3:4, a.c:1.2-3.4 and a.c:1:2-4
  String.raw`:(?<line>\d+)(?:[:.](?<column>\d+)(?:[:-](?<endLine>\d+)[:.](?<endColumn>\d+)|-\d+)?|-\d+)?(?=[:\s,])`,
  // a.c(1,2), a.c: (1, 2) and a.c:[1,2]
  String.raw`:? ?[([](?<line>\d+)(?:[,:] ?(?<column>\d+)(?:,(?<endLine>\d+),(?<endColumn>\d+))?)?[)\]]\ufffd?(?=[:\s])`,
  String.raw`[:,] ?line (?<line>\d+)(?:, col(?:umn)? (?<column>\d+))?[,:]`,
  // a.c: error: …, and a.rst:: WARNING: … where the line is not known
  String.raw` ?:(?:(?:None)?:)? (?=(?:error|warning|severe|critical)(?: [a-z]+\d+)?: )`,
].map((form) => new RegExp(`^${PATH}${form}`, 'i'));

/** `error: `, Dart's `warning - `, Kotlin's `e: ` and the like. */
const LEVEL_FIRST = new RegExp(
  String.raw`^(?:(?<level>${LEVEL})(?:: +| [-•] | +)|(?<letter>[ewi]): |(?<symbol>[✖✘⚠ℹ]) +|(?<vet>vet): )`,
  'i',
);
/** Flutter puts the place between the message and the code. */
const BULLETS = /^(\w+ • )([^•]+) • ([^•]+) • (\w+)$/;

export function locatedLineOf(line: string): LocatedLine | undefined {
  const text = line.trim().replace(BULLETS, '$1$3 $2 [$4]');
  const { 0: prefix = '', groups: first } = LEVEL_FIRST.exec(text) ?? {};
  const level = first?.vet ? 'error' : (first?.level ?? first?.letter ?? first?.symbol);
  for (const form of FORMS) {
    const match = form.exec(text.slice(prefix.length));
    if (!match?.groups) continue;
    const { path = '', ...position } = match.groups;
    return { path, level, ...positionOf(position), rest: text.slice(prefix.length + match[0].length) };
  }
  return undefined;
}

export function positionOf(groups: Readonly<Record<string, string | undefined>>): PrintedPosition {
  const { cell, line, column, endLine, endColumn } = groups;
  return {
    ...(cell !== undefined && { cell: integerOf(cell) }),
    line: integerOf(line),
    column: integerOf(column),
    endLine: integerOf(endLine),
    endColumn: integerOf(endColumn),
  };
}
