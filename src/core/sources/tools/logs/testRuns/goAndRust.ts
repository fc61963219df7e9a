import { placeAt, type RawFinding } from '../../reading/rawReport';
import { toolFinding } from '../knownTools';
import { matchLines, skipWhile, type LayoutMatch } from '../layout';
import { positionOf } from '../locatedLine';
import type { Log } from '../log';

const GO_TEST = /^\s*(?:=== (?:RUN|CONT|NAME) +|--- (FAIL|PASS|SKIP): )(\S+)/;
const GO_LOGGED = /^( {4,40})(\S{1,500}\.go):(\d+): ?(.*)/;

/** `go test` prints what a test logs and why it fails in the same form, so only the test's result tells them apart. */
export function goTests(lines: readonly string[], log: Log): LayoutMatch[] {
  const failed = new Set(lines.flatMap((line) => (line.includes('--- FAIL') ? (GO_TEST.exec(line)?.[2] ?? []) : [])));
  let test: string | undefined;
  return matchLines(lines, (text, start) => {
    test = GO_TEST.exec(text)?.[2] ?? test;
    const [, indent = '', path, line, said] = GO_LOGGED.exec(text) ?? [];
    if (test === undefined || path === undefined) return undefined;
    const end = skipWhile(lines, start + 1, (next) => next.startsWith(`${indent}    `));
    const finding: RawFinding = {
      message: [said, ...lines.slice(start + 1, end).map((next) => next.trim())].join('\n'),
      severity: 'error',
      source: 'go test',
      code: test,
      place: placeAt(log.pathAt(start, path), Number(line)),
    };
    return { start, end, findings: failed.has(test) ? [finding] : [] };
  });
}

const RUST_FAILED = /^---- (\S{1,500}) stdout ----$/;
const RUST_PANIC =
  /^thread '(?<test>[^']{1,500})'(?: \(\d+\))? panicked at (?<path>.{1,500}\.rs):(?<line>\d+):(?<column>\d+):$/;

/** The panics of the tests that `cargo test` lists as failed. A test that is meant to panic is not listed. */
export function rustTests(lines: readonly string[], log: Log): LayoutMatch[] {
  const failed = new Set(lines.flatMap((line) => RUST_FAILED.exec(line)?.[1] ?? []));
  return matchLines(lines, (text, start) => {
    const panic = RUST_PANIC.exec(text)?.groups;
    if (!panic?.test || !failed.has(panic.test)) return undefined;
    const end = skipWhile(lines, start + 1, (next) => !/^$|^stack backtrace:|^note: run with /.test(next));
    const parts = { level: 'error', code: panic.test, message: lines.slice(start + 1, end).join('\n') };
    const file = log.pathAt(start, panic.path ?? '');
    const finding = toolFinding(log, file, positionOf(panic), parts, { source: 'cargo test', columns: 'codePoints' });
    return { start, end, findings: [finding] };
  });
}
