import { toolFinding } from '../knownTools';
import { matchLines, skipWhile, type LayoutMatch } from '../layout';
import { positionOf } from '../locatedLine';
import type { Log } from '../log';

// A.hs:1:2, A.hs:1:2-4 and A.hs:(1,2)-(3,4)
const HEADING =
  /^(?<path>\S.{0,500}?\.l?hs):\(?(?<line>\d+)[:,](?<column>\d+)(?:-(?<last>\d+)|\)-\((?<endLine>\d+),(?<endColumn>\d+)\))?: (?<level>error|warning):(?<tags>(?: \[[^\]]{1,200}\]){0,3})(?<said>.*)/;

/** GHC's place and codes, and indented below them its message. */
export function ghc(lines: readonly string[], log: Log): LayoutMatch[] {
  return matchLines(lines, (line, start) => {
    const groups = line.includes('hs:') ? HEADING.exec(line)?.groups : undefined;
    if (!groups) return undefined;
    const { path = '', level, tags = '', said = '', last } = groups;
    const end = skipWhile(lines, start + 1, (next) => /^ {4}\s*[^\s|]/.test(next));
    const message = [said, ...lines.slice(start + 1, end).map((next) => next.slice(4))].join('\n').trim();
    const code = (/-W[\w-]+/.exec(tags) ?? /GHC-\d+/.exec(tags))?.[0];
    const position = positionOf({ ...groups, endColumn: groups.endColumn ?? last });
    const tool = { source: 'ghc', columns: 'tabs', hasInclusiveEnd: true } as const;
    const finding = toolFinding(log, log.pathAt(start, path), position, { level, code, message }, tool);
    return { start, end, findings: [finding] };
  });
}
