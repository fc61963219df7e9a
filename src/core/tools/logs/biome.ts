import type { Passage } from './layout';
import { positionOf } from './locatedLine';
import type { Log } from './log';
import { endOfRun, passagesIn } from './passages';
import { toolFinding } from './toolFinding';

const HEADING =
  /^(?:(?<path>\S.{0,500}?)(?::(?<line>\d+):(?<column>\d+))? )?(?<code>[a-z][\w/]{0,100})(?: {1,2}[A-Z]{5,12} ?){0,3} {1,2}━{3,}$/;
const MESSAGE = /^ {2}([×✖!⚠iℹ]) (.*)/;

/** Biome rules off a heading with the place and the rule, and indents the rest. */
export function biome(lines: readonly string[], log: Log): Passage[] {
  return passagesIn(lines, (line, start) => {
    const heading = line.endsWith('━') ? HEADING.exec(line)?.groups : undefined;
    // One with no file is a summary or a failure.
    if (heading?.path === undefined) return undefined;
    const end = endOfRun(lines, start + 1, (next) => next === '' || next.startsWith('  '));
    const first = endOfRun(lines, start + 1, (next) => next.trim() === '');
    const [, level, said] = MESSAGE.exec(lines[first] ?? '') ?? [];
    if (said === undefined) return undefined;
    const more = lines.slice(
      first + 1,
      endOfRun(lines, first + 1, (next) => /^ {4}\S/.test(next)),
    );
    const remark = { level, code: heading.code, message: [said, ...more.map((next) => next.trim())].join('\n') };
    const file = log.pathAt(start, heading.path);
    return {
      start,
      end,
      findings: [toolFinding(log, file, positionOf(heading), remark, { source: 'biome', columns: 'codePoints' })],
    };
  });
}
