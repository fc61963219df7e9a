import { placeAt, type RawFinding } from '../../reading/rawReport';
import { matchLines, skipWhile, type LayoutMatch } from '../layout';
import type { Log } from '../log';
import { severityOfLevel } from '../messageParts';

const HEADING = /^In (.{1,500}) line (\d+):$/;
const POINTER = /^( *)(\^-*\^?) (SC\d+)(?: \((\w+)\))?: (.*)/;

/** ShellCheck names a line, quotes it, and points at each finding from below. */
export function shellcheck(lines: readonly string[], log: Log): LayoutMatch[] {
  return matchLines(lines, (heading, start) => {
    const [, path, line] = HEADING.exec(heading) ?? [];
    if (path === undefined) return undefined;
    const last = skipWhile(lines, start + 2, (next) => POINTER.test(next));
    const findings = lines.slice(start + 2, last).map((pointer): RawFinding => {
      const [, indent = '', mark = '', code, level = '', message = ''] = POINTER.exec(pointer) ?? [];
      const column = indent.length + 1;
      const endColumn = mark.endsWith('-') ? undefined : column + mark.length;
      return {
        message,
        severity: severityOfLevel(level),
        source: 'shellcheck',
        code,
        helpUrl: `https://www.shellcheck.net/wiki/${code}`,
        place: placeAt(log.pathAt(start, path), Number(line), { unit: 'tabs', column, endColumn }),
      };
    });
    const end = lines[last + 1]?.startsWith('Did you mean:') ? skipWhile(lines, last + 1, Boolean) : last;
    return findings.length > 0 ? { start, end, findings } : undefined;
  });
}
