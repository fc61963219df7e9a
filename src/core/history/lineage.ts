import { cellOf, isInNotebook } from '../markers/cells';
import type { Marker } from '../markers/marker';
import { cellsOf } from '../notebooks/ipynb';
import { sameLines, splitLines, type Lines } from '../text/lines';
import { lineOrigins, NEW_LINE } from './lineOrigins';

/** The lines of a file, or those of each cell of a notebook. */
export interface Content {
  readonly parts: readonly Lines[];
  readonly isNotebook: boolean;
}

export function contentOf(text: string, isNotebook: boolean): Content {
  const cells = isNotebook ? cellsOf(text) : undefined;
  return { parts: cells?.map(({ source }) => splitLines(source)) ?? [splitLines(text)], isNotebook: !!cells };
}

/**
 * Maps a file's lines to those of an older version. A notebook's cells count as one text, so splitting or joining cells
 * changes nothing.
 */
export class Lineage {
  private readonly origins: Int32Array;
  private readonly starts = [0];
  private readonly isNotebook: boolean;
  readonly isChanged: boolean;

  constructor(before: Content, now: Content) {
    const [oldLines, newLines] = [before.parts.flat(), now.parts.flat()];
    this.origins = lineOrigins(oldLines, newLines);
    this.isChanged = !sameLines(oldLines, newLines);
    this.isNotebook = now.isNotebook;
    for (const { length } of now.parts) this.starts.push((this.starts.at(-1) ?? 0) + length);
  }

  /** The old index of each of a marker's lines. Undefined for a marker on the whole file. */
  originsOf(marker: Marker): Int32Array | undefined {
    const span = spanOf(marker);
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
}

/** A marker's first and last line. A range that ends at column 0 excludes that line. */
export function spanOf({ range, unplaced }: Marker): { first: number; last: number } | undefined {
  if (!range || unplaced) return undefined;
  const { startLine, endLine, endColumn } = range;
  return { first: startLine, last: endColumn === 0 && endLine > startLine ? endLine - 1 : endLine };
}
