import { getOrCreate } from '../../../collections';
import type { WrittenFinding, WrittenPlace } from '../../reading/writtenReport';
import type { Layout, Passage } from '../layout';

/** pnpm's `packages/web test: `, Turborepo's `@shop/web:test: `, and Docker Compose's `web-1  | `. */
const SPEAKER = /^(?:@[\w.-]+\/)?([\w./-]+)(?:[ :][a-z][\w:-]*:| +\|)(?: |$)/;
const MIN_LINES = 4;

/** Reads what each package said under a task runner, which names it on every line and mixes it with the others. */
export function bySpeaker(layout: Layout, lines: readonly string[]): Passage[] {
  const speakers = new Map<string, { folder: string; indexes: number[]; said: string[] }>();
  for (const [index, line] of lines.entries()) {
    const [prefix, folder = ''] = SPEAKER.exec(line) ?? [];
    if (prefix === undefined) continue;
    const { indexes, said } = getOrCreate(speakers, prefix.trimEnd(), () => ({ folder, indexes: [], said: [] }));
    indexes.push(index);
    said.push(line.slice(prefix.length));
  }
  return [...speakers.values()].flatMap(({ folder, indexes, said }) =>
    (said.length < MIN_LINES ? [] : layout(said)).flatMap(({ start, end, findings }) =>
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
