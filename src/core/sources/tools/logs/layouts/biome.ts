import { toolFinding } from '../knownTools';
import { matchLines, seek, skipWhile, type LayoutMatch } from '../layout';
import { positionOf } from '../locatedLine';
import type { Log } from '../log';

const HEADING =
  /^(?:(?<path>\S.{0,500}?)(?::(?<line>\d+):(?<column>\d+))? )?(?<code>[a-z][\w/]{0,100})(?: {1,2}[A-Z]{5,12} ?){0,3} {1,2}━{3,}$/;
const MESSAGE = /^ {2}([×✖!⚠iℹ]) (.*)/;

/** Biome prints a heading with the place and the rule, and indents the rest. */
export function biome(lines: readonly string[], log: Log): LayoutMatch[] {
  return matchLines(lines, (line, start) => {
    const heading = line.endsWith('━') ? HEADING.exec(line)?.groups : undefined;
    // A heading with no file is a summary or a failure.
    if (heading?.path === undefined) return undefined;
    const end = skipWhile(lines, start + 1, (next) => next === '' || next.startsWith('  '));
    const first = skipWhile(lines, start + 1, (next) => next.trim() === '');
    const [, level, said] = MESSAGE.exec(lines[first] ?? '') ?? [];
    if (said === undefined) return undefined;
    const more = lines.slice(first + 1, seek(lines, /^(?! {4}\S)/, first + 1));
    const parts = { level, code: heading.code, message: [said, ...more.map((next) => next.trim())].join('\n') };
    const file = log.pathAt(start, heading.path);
    const finding = toolFinding(log, file, positionOf(heading), parts, { source: 'biome', columns: 'codePoints' });
    return { start, end, findings: [finding] };
  });
}
