import type { Passage } from './layout';
import { positionOf } from './locatedLine';
import type { Log } from './log';
import { endOfRun, passagesIn } from './passages';
import { toolFinding } from './toolFinding';

const RUST_FAILED = /^---- (\S{1,500}) stdout ----$/;
const RUST_PANIC =
  /^thread '(?<test>[^']{1,500})'(?: \(\d+\))? panicked at (?<path>.{1,500}\.rs):(?<line>\d+):(?<column>\d+):$/;

/** The panics of the tests that `cargo test` lists as failed. A test that is meant to panic is not listed. */
export function rustTests(lines: readonly string[], log: Log): Passage[] {
  const failed = new Set(lines.flatMap((line) => RUST_FAILED.exec(line)?.[1] ?? []));
  return passagesIn(lines, (text, start) => {
    const panic = RUST_PANIC.exec(text)?.groups;
    if (!panic?.test || !failed.has(panic.test)) return undefined;
    const end = endOfRun(lines, start + 1, (next) => !/^$|^stack backtrace:|^note: run with /.test(next));
    const parts = { level: 'error', code: panic.test, message: lines.slice(start + 1, end).join('\n') };
    const file = log.pathAt(start, panic.path ?? '');
    const finding = toolFinding(log, file, positionOf(panic), parts, { source: 'cargo test', columns: 'codePoints' });
    return { start, end, findings: [finding] };
  });
}
