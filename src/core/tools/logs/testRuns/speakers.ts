import { getOrCreate } from '../../../collections';
import type { WrittenFinding, WrittenPlace } from '../../reading/writtenReport';
import type { Layout, Passage } from '../layout';

/** pnpm's `packages/web test: `, Turborepo's `@shop/web:test: `, and Docker Compose's `web-1  | `. */
const RUNNER_PREFIX = /^(?:@[\w.-]+\/)?([\w./-]+)(?:[ :][a-z][\w:-]*:| +\|)(?: |$)/;
const MIN_LINES = 4;

/** Reads each package's lines separately. A task runner interleaves them, with the package as a prefix. */
export function bySpeaker(layout: Layout, lines: readonly string[]): Passage[] {
  const byPrefix = new Map<string, { folder: string; indexes: number[]; own: string[] }>();
  for (const [index, line] of lines.entries()) {
    const [prefix, folder = ''] = RUNNER_PREFIX.exec(line) ?? [];
    if (prefix === undefined) continue;
    const { indexes, own } = getOrCreate(byPrefix, prefix.trimEnd(), () => ({ folder, indexes: [], own: [] }));
    indexes.push(index);
    own.push(line.slice(prefix.length));
  }
  return [...byPrefix.values()].flatMap(({ folder, indexes, own }) =>
    (own.length < MIN_LINES ? [] : layout(own)).flatMap(({ start, end, findings }) =>
      indexes.slice(start, end).map((index, offset) => ({
        start: index,
        end: index + 1,
        findings: offset === 0 ? findings.map((finding) => fromFolder(finding, [folder])) : [],
      })),
    ),
  );
}

function fromFolder(finding: WrittenFinding, bases: readonly string[]): WrittenFinding {
  const based = <T extends WrittenPlace>(place: T): T =>
    place.file && !place.file.bases?.length ? { ...place, file: { ...place.file, bases } } : place;
  const { place, betterPlaces = [], related = [] } = finding;
  return { ...finding, place: based(place), betterPlaces: betterPlaces.map(based), related: related.map(based) };
}
