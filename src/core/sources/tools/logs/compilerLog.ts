import { integerOf } from '../reading/jsonFields';
import { placeAt, type ColumnUnit, type RawFinding, type RawNote, type RawPlace } from '../reading/rawReport';
import { folderOfRunnerPrefix, headingOf, undecorate, type FindingHeading } from './compilerHeadings';
import type { Log } from './log';

// Baselines store what this file reads, also for lines that now go to another tool, so its results must not change.

const MAX_FOLLOWING_LINES = 40;

/** Lines that show that a text is a build log, even if it has no findings. */
const BUILD_OUTPUT = new RegExp(
  [
    String.raw`^(?:g?make|ninja)(?:\[\d+\])?: `,
    String.raw`^(?:[$+>] )?(?:[\w./-]{0,200}[/-])?(?:gcc|cc|clang|(?:c|g|clang)\+\+|javac|tsc)(?:-\d+)?(?: -| \S+\.\w|$)`,
    String.raw`^> (?:\S+@\d|Task :)|^\[ *\d+(?:%|/\d+)\] |^\[INFO\] |^Note: \S+\.java |^ *(?:CC|CXX|LD) {2}`,
    String.raw`Found 0 errors|BUILD SUCCESS|Build succeeded`,
  ].join('|'),
  'm',
);
const CLANG = /\bclang\b|\d (?:warning|error)s? generated\.|:\{\d+:\d+-/;
const INCLUDED_FROM = /^(?:In file included| {4,20}) from (.{1,1000}?):(\d+)(?::\d+)?[,:]$/;
/** tsc with `--pretty` indents a related place by two, and its message by four. */
export const TSC_RELATED = /^ {2}(\S.{0,1000}?):(\d+):(\d+)(?: - (.*))?$/;

/** A heading, and the lines up to the next. */
interface Entry {
  readonly index: number;
  readonly heading: FindingHeading;
  readonly bases: readonly string[];
  readonly following: string[];
  readonly includes: readonly RawNote[];
  readonly notes: Entry[];
}

export interface CompilerLine {
  readonly heading: FindingHeading;
  readonly finding: RawFinding;
}

export function isBuildOutput(text: string): boolean {
  return BUILD_OUTPUT.test(text);
}

/** The errors and warnings in the forms of gcc, clang, javac and tsc, by the index of their line. */
export function compilerLinesIn(log: Log): Map<number, CompilerLine> {
  const compiler = log.hasLine(CLANG) ? 'clang' : 'gcc';
  return new Map(
    entriesIn(log).map((entry) => [entry.index, { heading: entry.heading, finding: findingOf(entry, compiler) }]),
  );
}

function entriesIn({ lines, folders }: Log): Entry[] {
  const entries: Entry[] = [];
  let includes: RawNote[] = [];
  let current: Entry | undefined;
  for (const [index, line] of lines.entries()) {
    const { text, tag } = undecorate(line);
    const [, includer, includeLine] = INCLUDED_FROM.exec(text) ?? [];
    const heading = headingOf(text, tag);
    const base = folders[index] ?? (heading && folderOfRunnerPrefix(heading.runnerPrefix));
    const bases = base === undefined ? [] : [base];
    if (includer)
      includes.push({
        ...placeAt({ written: includer, bases }, integerOf(includeLine)),
        message: 'Included from here',
      });
    else if (heading) {
      current = { index, heading, bases, following: [], includes, notes: [] };
      (heading.kind === 'note' ? entries.at(-1)?.notes : entries)?.push(current);
      includes = [];
    } else if (current && current.following.length < MAX_FOLLOWING_LINES) {
      const { runnerPrefix } = current.heading;
      current.following.push(text.startsWith(runnerPrefix) ? text.slice(runnerPrefix.length) : text);
    }
  }
  return entries;
}

function findingOf(entry: Entry, compiler: 'gcc' | 'clang'): RawFinding {
  const { heading } = entry;
  const severity = heading.kind === 'error' ? 'error' : 'warning';
  if (heading.style === 'tsc') return { severity, ...tscDetails(entry) };
  if (heading.style === 'maven' || heading.path.endsWith('.java')) return { severity, ...javacDetails(entry) };
  return { severity, ...gnuDetails(entry, compiler) };
}

type Details = Omit<RawFinding, 'severity'>;

function tscDetails(entry: Entry): Details {
  const { heading, following, bases } = entry;
  const related = following.flatMap((text, index): RawNote[] => {
    const [, written, line, column, said] = TSC_RELATED.exec(text) ?? [];
    if (written === undefined) return [];
    const message = said ?? following.slice(index + 1).find((next) => /^ {4}\s*[^\s\d~]/.test(next)) ?? '';
    return [{ ...placeAt({ written, bases }, integerOf(line), { column: integerOf(column) }), message }];
  });
  return {
    message: [heading.message, ...leading(following, /^ {2,}\S/)].join('\n'),
    source: heading.code?.startsWith('TS') ? 'tsc' : 'compiler',
    code: heading.code,
    place: placeOf(entry, 'utf16'),
    related: [...related, ...entry.notes.map((note) => ({ ...placeOf(note, 'utf16'), message: note.heading.message }))],
  };
}

function javacDetails(entry: Entry): Details {
  const { heading, following } = entry;
  const [category = '', code] = /^\[([\w-]+)\] /.exec(heading.message) ?? [];
  const caret = following.findIndex((text) => /^\s*\^\s*$/.test(text));
  const column = caret < 0 ? undefined : (following[caret] ?? '').indexOf('^') + 1;
  const details = leading(following.slice(caret + 1), /^ {2,}\S/);
  return {
    message: [heading.message.slice(category.length), ...details].join('\n'),
    source: 'javac',
    code,
    place: heading.column === undefined ? placeOf(entry, 'utf16', column) : placeOf(entry, 'tabs'),
  };
}

function gnuDetails(entry: Entry, compiler: 'gcc' | 'clang'): Details {
  const { heading, following, notes, includes } = entry;
  const [suffix = '', flags] = / \[(-W[^[\]]*)\]$/.exec(heading.message) ?? [];
  // A caret with no margin comes from a gcc that still counted bytes.
  const unit = compiler === 'clang' || /^[\s~]*\^/.test(following[1] ?? '') ? 'bytes' : 'display';
  return {
    message: heading.message.slice(0, heading.message.length - suffix.length),
    source: compiler,
    code: flags?.split(',').findLast((flag) => flag.startsWith('-W')),
    place: placeOf(entry, unit),
    related: [...notes.map((note) => ({ ...placeOf(note, unit), message: note.heading.message })), ...includes],
  };
}

function placeOf({ heading, bases }: Entry, unit: ColumnUnit, column = heading.column): RawPlace {
  return placeAt({ written: heading.path, bases }, heading.line, { unit, column });
}

function leading(lines: readonly string[], pattern: RegExp): readonly string[] {
  const end = lines.findIndex((line) => !pattern.test(line));
  return end < 0 ? lines : lines.slice(0, end);
}
