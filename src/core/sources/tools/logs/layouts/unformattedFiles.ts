import { integerOf } from '../../reading/jsonFields';
import { placeAt, type RawFinding } from '../../reading/rawReport';
import { matchLines, skipWhile, type LayoutMatch } from '../layout';
import type { Log } from '../log';

const UNFORMATTED = [
  ['prettier', /^\[warn\] (.{1,500})$/],
  ['black', /^would reformat (.{1,500})$/],
  ['ruff', /^Would reformat: (.{1,500})$/],
  ['isort', /^ERROR: (.{1,500}) Imports are incorrectly sorted/],
  ['rustfmt', /^Diff in (.{1,500}?)(?::| at line )\d+:$/],
  ['dart', /^Changed (.{1,500}\.dart)$/],
] as const;
/** These print the bare path and may exit with 0, so only the command tells what the line means. */
const LISTERS = [
  ...['gofmt', 'gofumpt', 'goimports'].map((source) => [source, /^(\S.{0,500}\.go)$/] as const),
  ['shfmt', /^(\S.{0,500}\.(?:ba)?sh)$/],
] as const;
/** With these options the listed files have just been formatted, and are no findings. */
const WRITES = /\s(?:-l?wl?|--write)(?:\s|$)/;
const PRETTIER_ERROR = /^\[error\] (.{1,500}?): (\w*Error: .*?)(?: \((\d+):(\d+)\))?$/;

/** A formatter's check lists the files that it would change. */
export function formatters(lines: readonly string[], log: Log): LayoutMatch[] {
  const listers = WRITES.test([log.command].flat().join(' ')) ? [] : LISTERS;
  const patterns = [...UNFORMATTED, ...listers.filter(([source]) => log.programs.includes(source))];
  return matchLines(lines, (text, start) => {
    const [, broken, message = '', line, column] = PRETTIER_ERROR.exec(text) ?? [];
    const brokenFile = broken === undefined ? undefined : log.pathAt(start, broken);
    if (brokenFile && log.isProjectFile(brokenFile)) {
      const place = placeAt(brokenFile, integerOf(line), { column: integerOf(column) });
      const end = skipWhile(lines, start + 1, (next) => /^\[error\] [ >]/.test(next));
      return { start, end, findings: [{ message, severity: 'error', source: 'prettier', place }] };
    }
    for (const [source, pattern] of patterns) {
      const path = pattern.exec(text)?.[1];
      if (path === undefined) continue;
      const file = log.pathAt(start, path);
      if (!log.isProjectFile(file)) continue;
      const place = placeAt(file, undefined);
      const finding: RawFinding = {
        message: 'The file is not formatted.',
        severity: 'warning',
        source,
        place,
        // rustfmt names a file once for each difference.
        identity: `${source} ${path}`,
        hasNoLevel: true,
      };
      return { start, end: start + 1, findings: [finding] };
    }
    return undefined;
  });
}
