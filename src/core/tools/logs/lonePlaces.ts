import type { Passage } from './layout';
import { positionOf } from './locatedLine';
import type { Log } from './log';
import { endOfRun, passagesIn } from './passages';
import { LEVEL, remarkOf } from './remark';
import { toolFinding } from './toolFinding';

/** With no column it would be where Node says that it crashed. */
const PLACE = /^(?<path>\S.{0,500}?):(?<line>\d+):(?<column>\d+)(?:-\d+)?:?$/;
const OCAML = /^File "(?<path>[^"]{1,500})", lines? (?<line>\d+)(?:-\d+)?, characters (?<column>\d+)-\d+:$/;
/** OCaml writes `Warning 26 [unused-var]:` and `Error (warning 26 [unused-var]):`. */
const SAYING = new RegExp(
  String.raw`^ {0,8}(?<level>${LEVEL})(?: (?:\(warning )?\d+(?: \[(?<code>[\w-]+)\])?\)?)?: (?<message>.+)`,
  'i',
);
const QUOTED = /^\s*(?:$|(?:\d+ )?[|│]|\^+$)/;
const MAX_LINES_BETWEEN = 20;

/** A place on a line of its own, above its message: gfortran, OCaml and svelte-check. */
export function lonePlaces(lines: readonly string[], log: Log): Passage[] {
  return passagesIn(lines, (line, start) => {
    const place = (PLACE.exec(line) ?? OCAML.exec(line))?.groups;
    if (!place) return undefined;
    const below = lines.slice(start + 1, start + MAX_LINES_BETWEEN);
    const gap = endOfRun(below, 0, (next) => QUOTED.test(next));
    const { level, code, message = '' } = SAYING.exec(below[gap] ?? '')?.groups ?? {};
    const file = log.pathAt(start, place.path ?? '');
    if (level === undefined || !log.isProjectFile(file)) return undefined;

    const position = positionOf(place);
    const column = (position.column ?? 0) + (OCAML.test(line) ? 1 : 0);
    const [flag = '', warning] = / \[(-W[\w=-]{1,100})\]$/.exec(message) ?? [];
    const remark = remarkOf(message.slice(0, message.length - flag.length), { level, code: code ?? warning });
    return { start, end: start + gap + 2, findings: [toolFinding(log, file, { ...position, column }, remark)] };
  });
}
