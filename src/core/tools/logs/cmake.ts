import { integerOf } from '../reading/fields';
import { placeAt, type WrittenFinding, type WrittenNote } from '../reading/writtenReport';
import type { Passage } from './layout';
import type { Log } from './log';
import { endOfRun, passagesIn } from './passages';

const CMAKE_HEADING =
  /^CMake (?:Deprecation )?(Error|Warning)(?: \(\w+\))? (?:at|in) (.{1,500}?)(?::(\d+)(?: \(\w+\))?)?:$/;
const CALL = /^ {2}(.{1,500}?):(\d+) \((\w+)\)$/;

/** CMake indents a message below its place, and may add the calls that led there. */
export function cmake(lines: readonly string[], log: Log): Passage[] {
  return passagesIn(lines, (heading, start) => {
    const [, level, path, line] = CMAKE_HEADING.exec(heading) ?? [];
    if (path === undefined) return undefined;
    const last = endOfRun(lines, start + 1, (next) => next === '' || next.startsWith('  '));
    const end = lines[last]?.startsWith('Call Stack') ? endOfRun(lines, last + 1, (next) => CALL.test(next)) : last;
    const calls = lines.slice(last + 1, end).map((call): WrittenNote => {
      const [, caller = '', at, name] = CALL.exec(call) ?? [];
      return { ...placeAt(log.pathAt(start, caller), integerOf(at)), message: `From this call of ${name}` };
    });
    const finding: WrittenFinding = {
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
