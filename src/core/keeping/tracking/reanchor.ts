import type { Lines } from '../../model/text/lines';
import type { Range } from '../../model/text/range';
import { pairChanged } from './reanchor/pairChanged';
import { isExcerpt, pairExcerpt } from './reanchor/pairExcerpt';
import { Pairing } from './reanchor/pairing';
import { pairMoved, pairUnchanged, releaseDoubtful } from './reanchor/pairUnchanged';
import { RangeLocator } from './reanchor/rangeLocator';
import { TextRows } from './reanchor/textRows';

/** Finds ranges of an old text in a new one. A range whose text is gone gives `undefined`. */
export function reanchor(before: Lines, after: Lines, ranges: readonly Range[]): (Range | undefined)[] {
  if (ranges.length === 0) return [];
  const pairing = new Pairing(new TextRows(before), new TextRows(after));
  const markedRows = ranges.flatMap(({ startLine, endLine }) =>
    [startLine, endLine].map((line) => pairing.before.rowFrom(line)),
  );

  const isPartial = isExcerpt(pairing);
  if (isPartial) {
    pairExcerpt(pairing, markedRows);
  } else {
    pairUnchanged(pairing);
    releaseDoubtful(pairing);
    pairMoved(pairing);
  }
  pairChanged(pairing, markedRows, isPartial);

  const locator = new RangeLocator(pairing);
  return ranges.map((range) => locator.find(range));
}
