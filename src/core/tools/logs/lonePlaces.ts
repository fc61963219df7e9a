import type { Passage } from './layout';
import { positionOf } from './locatedLine';
import type { Log } from './log';
import { endOfRun, passagesIn } from './passages';
import { MAX_LINES_BETWEEN } from './placesBelow';
import { LEVEL, remarkOf } from './remark';
import { toolFinding } from './toolFinding';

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
export function lonePlaces(lines: readonly string[], log: Log): Passage[] {
  return passagesIn(lines, (line, start) => {
    const place = (PLACE.exec(line) ?? OCAML.exec(line))?.groups;
    if (!place) return undefined;
    const below = lines.slice(start + 1, start + MAX_LINES_BETWEEN);
    const gap = endOfRun(below, 0, (next) => QUOTED.test(next));
    const { level, code, message = '' } = MESSAGE.exec(below[gap] ?? '')?.groups ?? {};
    const file = log.pathAt(start, place.path ?? '');
    if (level === undefined || !log.isProjectFile(file)) return undefined;

    const position = positionOf(place);
    const column = (position.column ?? 0) + (OCAML.test(line) ? 1 : 0);
    const [flag = '', warning] = / \[(-W[\w=-]{1,100})\]$/.exec(message) ?? [];
    const parts = remarkOf(message.slice(0, message.length - flag.length), { level, code: code ?? warning });
    return { start, end: start + gap + 2, findings: [toolFinding(log, file, { ...position, column }, parts)] };
  });
}
