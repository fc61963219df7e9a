import { getOrCreate, groupBy } from '../../collections';
import { comparePositions, descriptionOf, isMirrored, type Marker } from '../../model/markers/marker';
import type { Lines } from '../../model/text/lines';
import { asFormerly, codeOf, sourceOf } from '../tools/sourcesAndCodes';
import { contextsIn, type Context } from './contexts';
import { fingerprintAt, hashOfLine, placeOf } from './fingerprint';
import { withoutPaths } from './messages';

/** The problems of one file, with its text if it has one. */
export interface FileProblems {
  readonly path: string;
  readonly markers: readonly Marker[];
  /** A baseline neither records nor hides these, but their entries are not stale. */
  readonly suppressed?: readonly Marker[];
  readonly lines: Lines | undefined;
}

/** A problem as a baseline sees it. */
export class Problem {
  readonly place: string;
  readonly fingerprint: string;

  /** @param copies a compiler repeats a header's warning for every file that includes it */
  constructor(
    readonly marker: Marker,
    readonly copies: readonly Marker[],
    private readonly lines: Lines | undefined,
    private readonly contextAt: ((line: number) => Context) | undefined,
  ) {
    this.place = placeOf(marker, lines);
    this.fingerprint = fingerprintAt(marker, this.place);
  }

  get lineHash(): string {
    return hashOfLine(this.marker.range ? this.place : withoutPaths(this.place));
  }

  get context(): Context | undefined {
    return this.marker.range && this.contextAt?.(this.marker.range.startLine);
  }

  /** The same problem as an earlier version named it. */
  get formerly(): Problem | undefined {
    const former = asFormerly(this.marker);
    return former && new Problem(former, this.copies, this.lines, this.contextAt);
  }
}

/** Extensions' problems, and all others. A tool and its extension may both report one, so each side counts apart. */
export type Sides = readonly (readonly Problem[])[];

const known = new WeakMap<FileProblems, Sides>();

/** In the order of their positions. */
export function sidesOf(file: FileProblems): Sides {
  return getOrCreate(known, file, ({ markers, lines }) => {
    const contextAt = lines && contextsIn(lines);
    const keyOf = (marker: Marker): string =>
      marker.range
        ? JSON.stringify([isMirrored(marker), marker.range, sourceOf(marker), codeOf(marker), descriptionOf(marker)])
        : marker.id;
    const problems = [...groupBy(markers.toSorted(comparePositions), keyOf).values()].flatMap((copies) =>
      copies[0] ? new Problem(copies[0], copies, lines, contextAt) : [],
    );
    return [...groupBy(problems, ({ marker }) => isMirrored(marker)).values()];
  });
}

export function withSuppressed(file: FileProblems): FileProblems {
  const { path, markers, suppressed = [], lines } = file;
  return suppressed.length === 0 ? file : { path, markers: [...markers, ...suppressed], lines };
}
