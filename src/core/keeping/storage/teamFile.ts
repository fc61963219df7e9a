import * as z from 'zod';
import { attributeValue } from '../../declarations/schemaParts';
import { anchorAmong, type Anchor } from '../../model/text/anchor';
import { contentRange, splitLines } from '../../model/text/lines';
import { rangeOf } from '../../model/text/range';
import { isObject, messageOf, tryParseJson } from '../../unknownValues';
import { LATEST_VERSION, versionFor } from './formatVersions';

const count = z.int().min(0).max(10_000_000);

const placeSchema = z.looseObject({
  /** From 1. Only a hint: it is not rewritten when lines shift. */
  line: count.min(1),
  before: z.array(z.string()),
  text: z.string(),
  after: z.array(z.string()),
  /** Start column, number of further lines, end column. Absent for a marker on the whole line. */
  span: z.tuple([z.int().min(0), count, z.int().min(0)]).optional(),
});

const recordSchema = z.looseObject({
  path: z
    .string()
    .refine((path) => !/^[/\\]|^[a-z]:|(^|[/\\])\.\.([/\\]|$)/i.test(path), 'It must stay inside the folder'),
  id: z.string().min(1),
  type: z.string().min(1),
  attributes: z.record(z.string(), attributeValue),
  createdAt: z.iso.datetime(),
  place: placeSchema.optional(),
});

type TeamPlace = z.infer<typeof placeSchema>;
export type TeamRecord = z.infer<typeof recordSchema>;

/** Relative to the workspace folder. */
export const TEAM_FILE_PATH = '.vscode/shared-markers.json';
export const MAX_TEAM_FILE_BYTES = 16 * 1024 * 1024;

export interface TeamFile {
  /** All that could be read. After a merge conflict, the markers of both sides. */
  readonly records: readonly TeamRecord[];
  /** Why the file must not be rewritten as it is. */
  readonly fault?: { readonly kind: 'conflict' | 'newer' | 'invalid'; readonly line: number; readonly message: string };
}

export function parseTeamFile(text: string): TeamFile {
  const lines = splitLines(text);
  const conflict = lines.findIndex((line) => line.startsWith('<<<<<<<'));
  if (conflict < 0) return parseClean(text);

  const sides = (['theirs', 'ours'] as const).map((side) => parseClean(sideOf(lines, side)));
  const records = [...new Map(sides.flatMap((side) => side.records).map((record) => [record.id, record])).values()];
  const kind = sides.some(({ fault }) => fault) ? 'invalid' : 'conflict';
  return { records, fault: { kind, line: conflict, message: `It has a merge conflict at line ${conflict + 1}.` } };
}

/** Sorted, one marker a line with a blank line between, so that Git merges most changes by itself. */
export function formatTeamFile(records: Iterable<TeamRecord>, eol: string): string {
  const keyOf = ({ path, id }: TeamRecord): string => `${path}\0${id}`;
  const sorted = [...records].sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  const items = sorted.map((record) => `    ${JSON.stringify(record)}`);
  const version = versionFor(sorted.map(({ path }) => path));
  const list = items.length > 0 ? `[\n${items.join(',\n\n')}\n  ]` : '[]';
  return `{\n  "version": ${version},\n  "markers": ${list}\n}\n`.replaceAll('\n', eol);
}

function parseClean(text: string): TeamFile {
  const invalid = (message: string, records: TeamRecord[] = []): TeamFile => ({
    records,
    fault: { kind: 'invalid', line: 0, message },
  });
  if (text.trim() === '') return { records: [] };
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    return invalid(`It is not valid JSON: ${messageOf(error)}.`, salvage(text));
  }
  if (isObject(json) && typeof json.version === 'number' && json.version > LATEST_VERSION) {
    const message = 'It was written by a newer version of Marker Workbench.';
    return { records: [], fault: { kind: 'newer', line: 0, message } };
  }
  if (!isObject(json) || !Array.isArray(json.markers)) return invalid('It has no list of "markers".');

  const results = json.markers.map((item) => recordSchema.safeParse(item));
  const records = results.flatMap(({ data }) => data ?? []);
  const index = results.findIndex(({ success }) => !success);
  const [issue] = results[index]?.error?.issues ?? [];
  return issue
    ? invalid(`Marker ${index + 1} has a wrong "${issue.path.join('.')}": ${issue.message}.`, records)
    : { records };
}

/** Reads the lines that parse by themselves, for a file that is invalid as a whole, such as after a bad merge. */
function salvage(text: string): TeamRecord[] {
  return splitLines(text).flatMap((line) => recordSchema.safeParse(tryParseJson(line.replace(/,\s*$/, ''))).data ?? []);
}

function sideOf(lines: readonly string[], side: 'ours' | 'theirs'): string {
  const sections: Readonly<Record<string, string>> = {
    '<<<<<<<': 'ours',
    '|||||||': 'base',
    '=======': 'theirs',
    '>>>>>>>': 'both',
  };
  let section = 'both';
  return lines
    .filter((line) => {
      const next = /^[<|=>]{7}/.test(line) ? sections[line.slice(0, 7)] : undefined;
      section = next ?? section;
      return next === undefined && (section === 'both' || section === side);
    })
    .join('\n');
}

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
