import { placeAt, type WrittenFinding } from '../reading/writtenReport';
import type { Passage } from './layout';
import type { Log } from './log';
import { endOfRun, passagesIn } from './passages';

const GO_TEST = /^\s*(?:=== (?:RUN|CONT|NAME) +|--- (FAIL|PASS|SKIP): )(\S+)/;
const GO_LOGGED = /^( {4,40})(\S{1,500}\.go):(\d+): ?(.*)/;

/** `go test` prints what a test logs and why it fails in the same form, so only the test's result tells them apart. */
export function goTests(lines: readonly string[], log: Log): Passage[] {
  const failed = new Set(lines.flatMap((line) => (line.includes('--- FAIL') ? (GO_TEST.exec(line)?.[2] ?? []) : [])));
  let test: string | undefined;
  return passagesIn(lines, (text, start) => {
    test = GO_TEST.exec(text)?.[2] ?? test;
    const [, indent = '', path, line, said] = GO_LOGGED.exec(text) ?? [];
    if (test === undefined || path === undefined) return undefined;
    const end = endOfRun(lines, start + 1, (next) => next.startsWith(`${indent}    `));
    const finding: WrittenFinding = {
      message: [said, ...lines.slice(start + 1, end).map((next) => next.trim())].join('\n'),
      severity: 'error',
      source: 'go test',
      code: test,
      place: placeAt(log.pathAt(start, path), Number(line)),
    };
    return { start, end, findings: failed.has(test) ? [finding] : [] };
  });
}
