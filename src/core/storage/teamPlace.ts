import { contentRange } from '../text/lines';
import { rangeOf } from '../text/range';
import { anchorAmong, type Anchor } from '../text/anchor';
import type { TeamPlace } from './teamFileSchema';

const CONTEXT_LINES = 3;
/** Keeps long, minified lines out of the team file. */
const MAX_LINE_LENGTH = 500;
/** The limit for the marker's own line, when the marker lies beyond `MAX_LINE_LENGTH`. */
const MAX_OWN_LENGTH = 10_000;

/** What another checkout needs to find a marker: its line and the lines around it. */
export function teamPlaceOf({ lines, range }: Anchor, wholeLine: boolean): TeamPlace {
  const { startLine, startColumn, endLine, endColumn } = range;
  const cut = (from: number, to: number): string[] =>
    lines.slice(Math.max(0, from), to).map((line) => line.slice(0, MAX_LINE_LENGTH));
  const reach = wholeLine ? 0 : endLine === startLine ? endColumn : startColumn;
  const ownLength = reach < MAX_LINE_LENGTH ? MAX_LINE_LENGTH : Math.min(reach + MAX_LINE_LENGTH, MAX_OWN_LENGTH);
  return {
    line: startLine + 1,
    before: cut(startLine - CONTEXT_LINES, startLine),
    text: (lines[startLine] ?? '').slice(0, ownLength),
    after: cut(startLine + 1, startLine + 1 + CONTEXT_LINES),
    span: wholeLine ? undefined : [startColumn, endLine - startLine, endColumn],
  };
}

export function anchorOfTeamPlace({ line, before, text, after, span }: TeamPlace): Anchor {
  const start = Math.max(line - 1, before.length);
  const range = span ? rangeOf(start, span[0], start + span[1], span[2]) : contentRange(start, text);
  return anchorAmong([...before, text, ...after], start - before.length, range);
}

/** Equal but for the line number. */
export function sameSurroundings(a: TeamPlace, b: TeamPlace): boolean {
  const keyOf = ({ before, text, after, span }: TeamPlace): string => JSON.stringify([before, text, after, span]);
  return keyOf(a) === keyOf(b);
}
