import type { PathMapping } from '../../../declarations/reportSchema';

/** The mapping that leads from a path as a report wrote it to the file that it means, if their names agree. */
export function mappingBetween(written: string, actual: string): PathMapping | undefined {
  const from = written.split(/[\\/]/);
  const to = actual.split('/');
  let common = 0;
  const plain = (segment = ''): string => segment.replaceAll('%20', ' ').toLowerCase();
  while (common < Math.min(from.length, to.length) && plain(from.at(-1 - common)) === plain(to.at(-1 - common)))
    common++;
  if (common === 0) return undefined;
  return { from: from.slice(0, -common).join('/'), to: to.slice(0, -common).join('/') || '.' };
}
