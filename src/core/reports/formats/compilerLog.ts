import { splitLines } from '../../text/lines';
import { LOG_FORMAT } from '../importedReport';
import { integerOf } from '../reading/fields';
import {
  placeAt,
  type ColumnUnit,
  type Reader,
  type WrittenFinding,
  type WrittenNote,
  type WrittenPlace,
} from '../reading/writtenReport';
import { failureAmong, folderOfSpeaker, headingOf, undecorate, type Heading } from './logLines';

const MAX_LINE_LENGTH = 10_000;
const MAX_FOLLOWING_LINES = 40;

/** What a build says when it has nothing to complain about. */
const BUILD_TALK = new RegExp(
  [
    String.raw`^(?:g?make|ninja)(?:\[\d+\])?: `,
    String.raw`^(?:[$+>] )?(?:[\w./-]{0,200}[/-])?(?:gcc|cc|clang|(?:c|g|clang)\+\+|javac|tsc)(?:-\d+)?(?: -| \S+\.\w|$)`,
    String.raw`^> (?:\S+@\d|Task :)|^\[ *\d+(?:%|/\d+)\] |^\[INFO\] |^Note: \S+\.java |^ *(?:CC|CXX|LD) {2}`,
    String.raw`Found 0 errors|BUILD SUCCESS|Build succeeded`,
  ].join('|'),
  'm',
);
const DIRECTORY = /^\S*(?:make|ninja)(?:\.exe)?(?:\[\d+\])?: (Entering|Leaving) directory [`'‘"](.*)['’"]/;
const INCLUDED_FROM = /^(?:In file included| {4,20}) from (.{1,1000}?):(\d+)(?::\d+)?[,:]$/;
/** tsc with `--pretty` indents a related place by two, and its message by four. */
const TSC_RELATED = /^ {2}(\S.{0,1000}?):(\d+):(\d+)(?: - (.*))?$/;

/** A heading, and the lines up to the next. */
interface Entry {
  readonly heading: Heading;
  readonly bases: readonly string[];
  readonly following: string[];
  readonly includes: readonly WrittenNote[];
  readonly notes: Entry[];
}

export const compilerLog: Reader<string> = {
  format: LOG_FORMAT,
  recognises: (text) => BUILD_TALK.test(text),
  read(text) {
    const compiler = /\bclang\b|\d (?:warning|error)s? generated\.|:\{\d+:\d+-/.test(text) ? 'clang' : 'gcc';
    return { findings: entriesIn(text).map((entry) => findingOf(entry, compiler)) };
  },
};

/** Why the build failed, for a log that has no findings. */
export function failureIn(log: string): string | undefined {
  return failureAmong(splitLines(log).map((line) => plain(line).text));
}

function plain(line: string): ReturnType<typeof undecorate> {
  return undecorate(line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line);
}

function entriesIn(log: string): Entry[] {
  const entries: Entry[] = [];
  const folders: string[] = [];
  let includes: WrittenNote[] = [];
  let current: Entry | undefined;
  for (const line of splitLines(log)) {
    const { text, tag } = plain(line);
    const [, move, folder = ''] = DIRECTORY.exec(text) ?? [];
    const [, includer, includeLine] = INCLUDED_FROM.exec(text) ?? [];
    const heading = headingOf(text, tag);
    const base = folders.at(-1) ?? (heading && folderOfSpeaker(heading));
    const bases = base === undefined ? [] : [base];
    if (move === 'Entering') folders.push(folder);
    else if (move) folders.splice(folders.lastIndexOf(folder), 1);
    else if (includer)
      includes.push({
        ...placeAt({ written: includer, bases }, integerOf(includeLine)),
        message: 'Included from here',
      });
    else if (heading) {
      current = { heading, bases, following: [], includes, notes: [] };
      (heading.kind === 'note' ? entries.at(-1)?.notes : entries)?.push(current);
      includes = [];
    } else if (current && current.following.length < MAX_FOLLOWING_LINES) {
      const { speaker } = current.heading;
      current.following.push(text.startsWith(speaker) ? text.slice(speaker.length) : text);
    }
  }
  return entries;
}

function findingOf(entry: Entry, compiler: 'gcc' | 'clang'): WrittenFinding {
  const { heading } = entry;
  const severity = heading.kind === 'error' ? 'error' : 'warning';
  if (heading.style === 'tsc') return { severity, ...fromTsc(entry) };
  if (heading.style === 'maven' || heading.path.endsWith('.java')) return { severity, ...fromJavac(entry) };
  return { severity, ...fromGnu(entry, compiler) };
}

type Details = Omit<WrittenFinding, 'severity'>;

function fromTsc(entry: Entry): Details {
  const { heading, following, bases } = entry;
  const related = following.flatMap((text, index): WrittenNote[] => {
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

function fromJavac(entry: Entry): Details {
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

function fromGnu(entry: Entry, compiler: 'gcc' | 'clang'): Details {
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

function placeOf({ heading, bases }: Entry, unit: ColumnUnit, column = heading.column): WrittenPlace {
  return placeAt({ written: heading.path, bases }, heading.line, { unit, column });
}

function leading(lines: readonly string[], pattern: RegExp): readonly string[] {
  const end = lines.findIndex((line) => !pattern.test(line));
  return end < 0 ? lines : lines.slice(0, end);
}
