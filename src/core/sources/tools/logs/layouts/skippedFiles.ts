import { unreadableFile } from '../../formats/unreadableFile';
import { placeAt } from '../../reading/rawReport';
import { toolOf } from '../knownTools';
import { matchLines, type LayoutMatch } from '../layout';
import type { Log } from '../log';

const SKIPPED =
  /^warning: (?:failed to|unable to|could not|cannot) (?:lint|check|format|analy[sz]e|parse|read) ["'`]?(\S.{0,500}?)["'`]?(?::\d+){0,2}: (.+)$/i;

/** Some tools only warn that they skipped a file, and then exit with 0. */
export function skippedFiles(lines: readonly string[], log: Log): LayoutMatch[] {
  return matchLines(lines, (text, start) => {
    const [, path, message = ''] = SKIPPED.exec(text) ?? [];
    if (path === undefined) return undefined;
    const file = log.pathAt(start, path);
    if (!log.isProjectFile(file)) return undefined;
    const { source } = toolOf({ path, code: undefined, message }, log);
    const finding = unreadableFile(source, placeAt(file, undefined), message);
    return { start, end: start + 1, findings: [finding] };
  });
}
