import type { RawFinding } from '../../reading/rawReport';
import { toolFinding } from '../knownTools';
import { linesBefore, matchLines, skipWhile, type LayoutMatch } from '../layout';
import type { Log } from '../log';

const RULE = /^ -{4,} -{4,}\s*$/;
const HEADING = /^ {2}Line {2,9}(\S.{0,500})/;
const ROW = /^ {2}:?(\d+) +(?=\S)/;
const IDENTIFIER = /^🪪 +(\S+)/u;
/** What follows a message: its identifier, a tip, and a link for the editor. */
const EXTRA = /^(?:🪪|💡|✏)/u;

/** PHPStan's table for each file. */
export function phpstan(lines: readonly string[], log: Log): LayoutMatch[] {
  return matchLines(lines, (heading, start) => {
    const title = HEADING.exec(heading)?.[1];
    if (title === undefined || !RULE.test(lines[start + 1] ?? '')) return undefined;
    const file = log.pathAt(start, title.trim().split(' (in context of ')[0] ?? '');
    const findings: RawFinding[] = [];
    let end = start + 2;
    for (let row; (row = ROW.exec(lines[end] ?? ''));) {
      const next = skipWhile(lines, end + 1, (line) => line.startsWith('     '));
      const texts = [row.input.slice(row[0].length), ...lines.slice(end + 1, next)].map((text) => text.trim());
      const message = linesBefore(texts, EXTRA).join(' ');
      const code = texts.map((text) => IDENTIFIER.exec(text)?.[1]).find(Boolean);
      findings.push(
        toolFinding(log, file, { line: Number(row[1]) }, { level: 'error', code, message }, { source: 'phpstan' }),
      );
      end = next;
    }
    return { start, end, findings };
  });
}
