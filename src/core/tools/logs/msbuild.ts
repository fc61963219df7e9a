import { normalise, parentPath } from '../../text/paths';
import type { WrittenFinding } from '../reading/writtenReport';
import type { Passage } from './layout';
import { locatedLineOf } from './locatedLine';
import type { Log } from './log';
import { undecorate } from './logLines';
import { passagesIn } from './passages';
import { remarkOf } from './remark';
import { toolFinding } from './toolFinding';

const MSBUILD_PROJECT = / \[([^[\]]{1,500}\.(?:\w{0,10}proj|slnx?))(?:::[^[\]]{0,200})?\]$/;
const MSBUILD_SUMMARY = /^Build (?:succeeded|FAILED)\.$/;
const MSBUILD_LEVEL = /^ ?: (error|fatal error|warning)(?: ([A-Za-z]+\d+))? ?: /;

/** MSBuild ends a line with its project, and prints it again for each target framework and in its summary. */
export function msbuild(lines: readonly string[], log: Log): Passage[] {
  const seen = new Set<string>();
  return passagesIn(lines, (line, start) => {
    const [suffix = '', project] = (line.endsWith(']') && MSBUILD_PROJECT.exec(line.slice(-750))) || [];
    if (project === undefined && !log.says(MSBUILD_SUMMARY)) return undefined;
    const { text } = undecorate(line.slice(0, line.length - suffix.length));
    const located = locatedLineOf(text);
    const rest = located?.line === undefined ? `: ${located?.rest}` : located.rest;
    const [kind, level, code] = MSBUILD_LEVEL.exec(rest) ?? [];
    if (!located || kind === undefined) return undefined;

    const file = { written: located.path, bases: [parentPath(normalise(project ?? ''))].filter(Boolean) };
    // `CSC : error` and `LINK : fatal error` name no file: they are failures.
    if (located.line === undefined && !log.isProjectFile(file)) return undefined;
    const parts = code === undefined ? remarkOf(rest) : { level, code, message: rest.slice(kind.length) };
    const finding: WrittenFinding = toolFinding(log, file, located, parts, {
      source: code?.startsWith('TS') ? 'tsc' : 'msbuild',
    });
    // A relative path means another file in another project.
    const key = `${/^(?:\w:)?[\\/]/.test(located.path) ? '' : project} ${text.trim()}`;
    const findings = seen.has(key) ? [] : [finding];
    seen.add(key);
    return { start, end: start + 1, findings };
  });
}
