import { groupBy } from '../../collections';
import type { Marker } from '../markers/marker';
import { cellOf, isInNotebook } from '../markers/notebookCells';
import { cellsOf } from '../notebooks/ipynb';
import { unchangedPairs } from '../text/difference';
import { sameLines, splitLines, type Lines } from '../text/lines';

/** The lines of a file, or those of each cell of a notebook. */
export interface ComparedText {
  readonly parts: readonly Lines[];
  readonly isNotebook: boolean;
}

export function comparedTextOf(text: string, isNotebook: boolean): ComparedText {
  const cells = isNotebook ? cellsOf(text) : undefined;
  return { parts: cells?.map(({ source }) => splitLines(source)) ?? [splitLines(text)], isNotebook: !!cells };
}

/**
 * Maps a file's lines to those of an older version. A notebook's cells count as one text, so splitting or joining cells
 * changes nothing.
 */
export class LineOrigins {
  private readonly origins: Int32Array;
  private readonly starts = [0];
  private readonly isNotebook: boolean;
  private readonly oldLines: Lines;
  /** The old lines that are gone, by their text. */
  private deleted: Map<string | undefined, number[]> | undefined;
  readonly isChanged: boolean;

  constructor(before: ComparedText, now: ComparedText) {
    const [oldLines, newLines] = [before.parts.flat(), now.parts.flat()];
    this.origins = lineOrigins(oldLines, newLines);
    this.oldLines = oldLines;
    this.isChanged = !sameLines(oldLines, newLines);
    this.isNotebook = now.isNotebook;
    for (const { length } of now.parts) this.starts.push((this.starts.at(-1) ?? 0) + length);
  }

  /** The old index of each of a marker's lines. Undefined for a marker on the whole file. */
  originsOf(marker: Marker): Int32Array | undefined {
    const span = lineSpanOf(marker);
    if (!span || this.isNotebook !== isInNotebook(marker.resource)) return undefined;
    const part = (cellOf(marker.resource) ?? 1) - 1;
    const [start, end] = [this.starts[part], this.starts[part + 1]];
    if (start === undefined || end === undefined) return undefined;
    // Tools report a missing line end on a line that does not exist.
    return this.origins.subarray(Math.min(start + span.first, end - 1), Math.min(start + span.last + 1, end));
  }

  isNew(marker: Marker): boolean {
    return this.originsOf(marker)?.includes(NEW_LINE) ?? this.isChanged;
  }

  /** The deleted lines with the text of a marker's first line. A diff cannot tell which of equal lines has stayed. */
  deletedLinesLike(marker: Marker): readonly number[] {
    const { oldLines } = this;
    if (!this.deleted) {
      const kept = new Set(this.origins);
      const gone = [...oldLines.keys()].filter((line) => !kept.has(line));
      this.deleted = groupBy(gone, (line) => oldLines[line]);
    }
    return this.deleted.get(oldLines[this.originsOf(marker)?.[0] ?? NEW_LINE]) ?? [];
  }
}

/** A marker's first and last line. A range that ends at column 0 excludes that line. */
export function lineSpanOf({ range, unplaced }: Marker): { first: number; last: number } | undefined {
  if (!range || unplaced) return undefined;
  const { startLine, endLine, endColumn } = range;
  return { first: startLine, last: endColumn === 0 && endLine > startLine ? endLine - 1 : endLine };
}

/** The diff's cost is quadratic in the number of differences. */
const MAX_DIFFERENCES = 500;

export const NEW_LINE = -1;
/** Stands for the line of a marker that has none. */
export const WHOLE_FILE = -2;

/** For each line of `now`, its index in `before`, or `NEW_LINE` if it was added or changed. */
export function lineOrigins(before: Lines, now: Lines): Int32Array {
  const origins = new Int32Array(now.length).fill(NEW_LINE);
  const shorter = Math.min(before.length, now.length);
  let start = 0;
  for (; start < shorter && before[start] === now[start]; start++) origins[start] = start;
  let kept = 0;
  for (; kept < shorter - start && before.at(-1 - kept) === now.at(-1 - kept); kept++)
    origins[now.length - 1 - kept] = before.length - 1 - kept;

  // Leave out the lines that only one side has. They cannot pair, and the diff is much cheaper without them.
  const [oldMiddle, newMiddle] = [before.slice(start, before.length - kept), now.slice(start, now.length - kept)];
  const shared = (lines: Lines, others: Lines): number[] => {
    const known = new Set(others);
    return lines.flatMap((line, index) => (known.has(line) ? start + index : []));
  };
  const [oldRows, newRows] = [shared(oldMiddle, newMiddle), shared(newMiddle, oldMiddle)];
  const textsAt = (lines: Lines, rows: number[]): string[] => rows.map((row) => lines[row] ?? '');
  const pairs = unchangedPairs(textsAt(before, oldRows), textsAt(now, newRows), MAX_DIFFERENCES);
  if (pairs) {
    for (const [oldAt, newAt] of pairs) origins[newRows[newAt] ?? 0] = oldRows[oldAt] ?? NEW_LINE;
  } else {
    // Too many differences for the diff, so pair equal lines from the top.
    const unused = groupBy(oldRows.toReversed(), (row) => before[row]);
    for (const row of newRows) origins[row] = unused.get(now[row])?.pop() ?? NEW_LINE;
  }
  return origins;
}
