import { normalise, parentPath } from '../../../../paths';
import { integerOf } from '../../reading/jsonFields';
import { placeAt, type RawFinding, type RawNote } from '../../reading/rawReport';
import { undecorate } from '../compilerHeadings';
import { toolFinding } from '../knownTools';
import { matchLines, skipWhile, type LayoutMatch } from '../layout';
import { locatedLineOf } from '../locatedLine';
import type { Log } from '../log';
import { messagePartsOf } from '../messageParts';

const CMAKE_HEADING =
  /^CMake (?:Deprecation )?(Error|Warning)(?: \(\w+\))? (?:at|in) (.{1,500}?)(?::(\d+)(?: \(\w+\))?)?:$/;
const CALL = /^ {2}(.{1,500}?):(\d+) \((\w+)\)$/;

/** CMake indents a message below its place, and may add the calls that led there. */
export function cmake(lines: readonly string[], log: Log): LayoutMatch[] {
  return matchLines(lines, (heading, start) => {
    const [, level, path, line] = CMAKE_HEADING.exec(heading) ?? [];
    if (path === undefined) return undefined;
    const last = skipWhile(lines, start + 1, (next) => next === '' || next.startsWith('  '));
    const end = lines[last]?.startsWith('Call Stack') ? skipWhile(lines, last + 1, (next) => CALL.test(next)) : last;
    const calls = lines.slice(last + 1, end).map((call): RawNote => {
      const [, caller = '', at, name] = CALL.exec(call) ?? [];
      return { ...placeAt(log.pathAt(start, caller), integerOf(at)), message: `From this call of ${name}` };
    });
    const finding: RawFinding = {
      message: lines
        .slice(start + 1, last)
        .filter(Boolean)
        .map((text) => text.slice(2))
        .join('\n'),
      severity: level === 'Error' ? 'error' : 'warning',
      source: 'cmake',
      place: placeAt(log.pathAt(start, path), integerOf(line)),
      related: calls,
    };
    // An error in one of CMake's own modules is about the project's call of it.
    const isOwn = log.isProjectFile(log.pathAt(start, path));
    return { start, end, findings: [isOwn ? finding : { ...finding, betterPlaces: calls }] };
  });
}

const MSBUILD_PROJECT = / \[([^[\]]{1,500}\.(?:\w{0,10}proj|slnx?))(?:::[^[\]]{0,200})?\]$/;
const MSBUILD_SUMMARY = /^Build (?:succeeded|FAILED)\.$/;
const MSBUILD_LEVEL = /^ ?: (error|fatal error|warning)(?: ([A-Za-z]+\d+))? ?: /;

/** MSBuild ends a line with its project, and prints it again for each target framework and in its summary. */
export function msbuild(lines: readonly string[], log: Log): LayoutMatch[] {
  const seen = new Set<string>();
  return matchLines(lines, (line, start) => {
    const [suffix = '', project] = (line.endsWith(']') && MSBUILD_PROJECT.exec(line.slice(-750))) || [];
    if (project === undefined && !log.hasLine(MSBUILD_SUMMARY)) return undefined;
    const { text } = undecorate(line.slice(0, line.length - suffix.length));
    const located = locatedLineOf(text);
    const rest = located?.line === undefined ? `: ${located?.rest}` : located.rest;
    const [kind, level, code] = MSBUILD_LEVEL.exec(rest) ?? [];
    if (!located || kind === undefined) return undefined;

    const file = { written: located.path, bases: [parentPath(normalise(project ?? ''))].filter(Boolean) };
    // `CSC : error` and `LINK : fatal error` name no file: they are failures.
    if (located.line === undefined && !log.isProjectFile(file)) return undefined;
    const parts = code === undefined ? messagePartsOf(rest) : { level, code, message: rest.slice(kind.length) };
    const finding: RawFinding = toolFinding(log, file, located, parts, {
      source: code?.startsWith('TS') ? 'tsc' : 'msbuild',
    });
    // A relative path means another file in another project.
    const key = `${/^(?:\w:)?[\\/]/.test(located.path) ? '' : project} ${text.trim()}`;
    const findings = seen.has(key) ? [] : [finding];
    seen.add(key);
    return { start, end: start + 1, findings };
  });
}

const MAVEN_SUMMARY = '[ERROR] Failed to execute goal ';

/** When a build fails, Maven prints the compiler's errors a second time. */
export function mavenSummary(lines: readonly string[]): LayoutMatch[] {
  const summary = lines.findIndex((line) => line.startsWith(MAVEN_SUMMARY));
  if (summary < 0) return [];
  const printed = new Set(lines.slice(0, summary).map(findingKeyOf));
  return lines.flatMap((line, start) => {
    const key = start > summary ? findingKeyOf(line) : undefined;
    return key !== undefined && printed.has(key) ? [{ start, end: start + 1, findings: [] }] : [];
  });
}

/** The summary may write a place in another form. */
function findingKeyOf(line: string): string | undefined {
  const located = line.startsWith('[ERROR] ') ? locatedLineOf(undecorate(line).text) : undefined;
  return located && [located.path, located.line, located.column, located.rest.trim()].join('\n');
}
