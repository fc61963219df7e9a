import { cellOf } from './cells';
import type { Marker } from './marker';

/** "line 3", or in a notebook "cell 2, line 3". Empty for a whole file. */
export function lineOf({ resource, range }: Pick<Marker, 'resource' | 'range'>): string {
  const cell = cellOf(resource);
  const line = range ? `line ${range.startLine + 1}` : '';
  return cell === undefined ? line : `cell ${cell}${line && ', '}${line}`;
}
