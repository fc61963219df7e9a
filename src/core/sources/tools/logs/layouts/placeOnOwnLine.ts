import type { LogTool } from '../../tool';
import { toolFinding } from '../knownTools';
import { matchLines, skipWhile, type LayoutMatch } from '../layout';
import { positionOf } from '../locatedLine';
import type { Log } from '../log';
import { LEVEL, messagePartsOf } from '../messageParts';

/** A message, and some lines below it a place of that tool's own form. */
interface Form {
  readonly message: RegExp;
  readonly place: RegExp;
  /** What may stand between the two. */
  readonly between: RegExp;
  /** For a message that does not state its level. */
  readonly levelIn?: (between: string) => string;
  readonly tool?: LogTool;
}

const FORMS: readonly Form[] = [
  // Elixir
  {
    message: new RegExp(String.raw`^ {0,8}(?<level>${LEVEL}): (?<message>.+)`, 'i'),
    place: /^ +(?:└─ )?(?<path>\S{1,500}\.(?:exs?|h?eex)):(?<line>\d+)(?::(?<column>\d+))?(?:: .*)?$/,
    between: /^$|^\s/,
  },
  {
    message: /^>> Issue: \[(?<code>B\d+):\w+\] (?<message>.+)/,
    place: /^ {3}Location: (?<path>.{1,500}?):(?<line>\d+)(?::(?<column>\d+))?$/,
    between: /^ {3}\w/,
    levelIn: (text) =>
      text.includes('Severity: High') ? 'error' : text.includes('Severity: Low') ? 'info' : 'warning',
    tool: { source: 'bandit', columns: 'bytes', countsFromZero: true },
  },
  {
    message: /^(?<code>TS\d+) \[(?<level>ERROR|WARN)\]: (?<message>.+)/,
    place: /^ {4}at (?<path>file:.{1,500}?):(?<line>\d+):(?<column>\d+)$/,
    between: /./,
    tool: { source: 'deno' },
  },
  {
    message: /^(?:DEPRECATION )?(?<level>Error|WARNING)(?: \[(?<code>[\w-]+)\])?: (?<message>.+)/,
    place: /^ {2,4}(?<path>\S.{0,500}?\.s[ac]ss) (?<line>\d+):(?<column>\d+) {2}/,
    between: /^/,
    tool: { source: 'sass' },
  },
];
const MAX_LINES_BETWEEN = 20;

/** A message whose place comes last: Elixir, Bandit, Deno's type checker and Sass. */
export function placesBelow(lines: readonly string[], log: Log): LayoutMatch[] {
  const read = ({ message: heading, place, between, levelIn, tool }: Form, start: number): LayoutMatch | undefined => {
    const said = heading.exec(lines[start] ?? '')?.groups;
    if (!said) return undefined;
    const below = lines.slice(start + 1, start + MAX_LINES_BETWEEN);
    const gap = skipWhile(below, 0, (next) => between.test(next) && !place.test(next) && !heading.test(next));
    const found = place.exec(below[gap] ?? '')?.groups;
    const file = found && log.pathAt(start, found.path ?? '');
    if (!file || !log.isProjectFile(file)) return undefined;
    const level = said.level ?? levelIn?.(below.slice(0, gap).join('\n'));
    const parts = messagePartsOf(said.message ?? '', { level, code: said.code });
    // Sass goes on to the files that imported this one.
    const end = skipWhile(lines, start + gap + 2, (next) => place.test(next));
    return { start, end, findings: [toolFinding(log, file, positionOf(found), parts, tool)] };
  };
  return matchLines(lines, (_, start) => FORMS.map((form) => read(form, start)).find(Boolean));
}

/** The column is required, since `path:line` alone is how Node begins a crash report. */
const PLACE = /^(?<path>\S.{0,500}?):(?<line>\d+):(?<column>\d+)(?:-\d+)?:?$/;
const OCAML = /^File "(?<path>[^"]{1,500})", lines? (?<line>\d+)(?:-\d+)?, characters (?<column>\d+)-\d+:$/;
/** OCaml writes `Warning 26 [unused-var]:` and `Error (warning 26 [unused-var]):`. */
const MESSAGE = new RegExp(
  String.raw`^ {0,8}(?<level>${LEVEL})(?: (?:\(warning )?\d+(?: \[(?<code>[\w-]+)\])?\)?)?: (?<message>.+)`,
  'i',
);
const QUOTED = /^\s*(?:$|(?:\d+ )?[|│]|\^+$)/;

/** A place on a line of its own, above its message: gfortran, OCaml and svelte-check. */
export function placesAbove(lines: readonly string[], log: Log): LayoutMatch[] {
  return matchLines(lines, (line, start) => {
    const place = (PLACE.exec(line) ?? OCAML.exec(line))?.groups;
    if (!place) return undefined;
    const below = lines.slice(start + 1, start + MAX_LINES_BETWEEN);
    const gap = skipWhile(below, 0, (next) => QUOTED.test(next));
    const { level, code, message = '' } = MESSAGE.exec(below[gap] ?? '')?.groups ?? {};
    const file = log.pathAt(start, place.path ?? '');
    if (level === undefined || !log.isProjectFile(file)) return undefined;

    const position = positionOf(place);
    const column = (position.column ?? 0) + (OCAML.test(line) ? 1 : 0);
    const [flag = '', warning] = / \[(-W[\w=-]{1,100})\]$/.exec(message) ?? [];
    const parts = messagePartsOf(message.slice(0, message.length - flag.length), { level, code: code ?? warning });
    return { start, end: start + gap + 2, findings: [toolFinding(log, file, { ...position, column }, parts)] };
  });
}
