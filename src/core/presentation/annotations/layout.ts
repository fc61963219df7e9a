import { getOrCreate, groupBy, partitionPoint } from '../../collections';
import { severityRank, type Marker } from '../../model/markers/marker';
import { compareEndToStart, compareStarts, isEmptyRange, rangeOf, type Range } from '../../model/text/range';
import type { Registry } from '../../registry/registry';
import { tagRangeOf } from '../../registry/taskMarkers';
import { styleOf, type MarkerStyle, type TextStyle } from './style';

export interface Annotated {
  readonly marker: Marker;
  readonly range: Range;
  readonly style: MarkerStyle;
}

export interface Decoration {
  readonly part: 'text' | 'gutter' | 'ruler' | 'message' | 'tint';
  readonly style: MarkerStyle;
  readonly range: Range;
  readonly text?: string;
}

export type LineInterval = readonly [first: number, last: number];

/** More marks than a ruler has pixels would only cost time. */
const MAX_RULER_MARKS = 1000;

/** Text styles of the same kind hide each other. Those of different kinds can be drawn together. */
const TEXT_STYLE_KINDS: Readonly<Record<TextStyle, string>> = {
  highlight: 'background',
  squiggles: 'line',
  problemUnderline: 'line',
  underline: 'line',
  box: 'frame',
  dashedBox: 'frame',
  ibeam: 'caret',
};

/** The markers that show in a text, topmost first. */
export function annotate(markers: readonly Marker[], registry: Registry): Annotated[] {
  const annotated: Annotated[] = [];
  for (const marker of markers) {
    const style = marker.range && styleOf(marker, registry);
    if (style) annotated.push({ marker, range: marker.range, style });
  }
  return annotated.sort(topmostFirst);
}

export function topmostFirst(a: Annotated, b: Annotated): number {
  return (
    b.style.layer - a.style.layer ||
    severityRank(a.marker.attributes) - severityRank(b.marker.attributes) ||
    compareStarts(a.range, b.range)
  );
}

export function within<T extends Annotated>(annotated: readonly T[], spans: readonly LineInterval[]): T[] {
  return annotated.filter(({ range }) =>
    spans.some(([first, last]) => range.startLine <= last && first <= range.endLine),
  );
}

/** The text and gutter decorations. VS Code does not order decorations, so covered parts are left out. */
export function lineDecorations(annotated: readonly Annotated[]): Decoration[] {
  const icons = byLine(annotated.filter(({ style }) => style.icon));
  return [...textDecorations(annotated), ...icons.map(({ top }) => atStart('gutter', top))];
}

export function rulerDecorations(annotated: readonly Annotated[], lineCount: number): Decoration[] {
  const marked = annotated.filter(({ style }) => style.overviewRuler);
  const linesPerMark = marked.length > MAX_RULER_MARKS ? Math.ceil(lineCount / MAX_RULER_MARKS) : 1;
  return byLine(marked, linesPerMark).map(({ top }) => atStart('ruler', top));
}

export function byLine<T extends Annotated>(annotated: readonly T[], lines = 1): { top: T; others: number }[] {
  const groups = groupBy(annotated, ({ range }) => Math.floor(range.startLine / lines));
  return [...groups.values()].flatMap(([top, ...rest]) => (top ? [{ top, others: rest.length }] : []));
}

export function atStart(part: Decoration['part'], { style, range }: Annotated): Decoration {
  return { part, style, range: rangeOf(range.startLine, range.startColumn, range.startLine, range.startColumn) };
}

function textDecorations(annotated: readonly Annotated[]): Decoration[] {
  const takenByKind = new Map<string, Range[]>();
  return annotated.flatMap(({ marker, range: whole, style }) => {
    if (!style.textStyle) return [];
    const range = style.stylesTagOnly ? tagRangeOf(marker, whole) : whole;
    const firstCharacter = rangeOf(range.startLine, range.startColumn, range.startLine, range.startColumn + 1);
    const wanted = style.textStyle === 'ibeam' || isEmptyRange(range) ? firstCharacter : range;
    const taken = getOrCreate(takenByKind, TEXT_STYLE_KINDS[style.textStyle], () => []);
    return claim(taken, wanted).map((free): Decoration => ({ part: 'text', style, range: free }));
  });
}

/** Returns the parts of `range` outside `taken`, and adds `range` to `taken`, which stays sorted and disjoint. */
function claim(taken: Range[], range: Range): Range[] {
  const indexAfter = (isBefore: (other: Range) => boolean): number =>
    partitionPoint(taken.length, (index) => isBefore(taken[index] ?? range));
  const from = indexAfter((other) => compareEndToStart(other, range) <= 0);
  const to = indexAfter((other) => compareEndToStart(range, other) > 0);
  const met = taken.slice(from, to);

  const free: Range[] = [];
  let { startLine, startColumn } = range;
  for (const other of met) {
    free.push(rangeOf(startLine, startColumn, other.startLine, other.startColumn));
    ({ endLine: startLine, endColumn: startColumn } = other);
  }
  const tail = rangeOf(startLine, startColumn, range.endLine, range.endColumn);
  const hasLength = (part: Range): boolean => compareEndToStart(part, part) > 0;

  const first = met[0] && compareStarts(met[0], range) < 0 ? met[0] : range;
  const last = hasLength(tail) ? range : (met.at(-1) ?? range);
  taken.splice(from, to - from, rangeOf(first.startLine, first.startColumn, last.endLine, last.endColumn));
  return [...free, tail].filter(hasLength);
}
