import type { ProblemMatchers } from '../../declarations/matcherSchema';
import type { WrittenFinding } from '../reading/writtenReport';
import { arrows } from './arrows';
import { biome } from './biome';
import { cmake } from './cmake';
import { compilerLinesIn } from './compilerLog';
import { failedTests } from './failedTests';
import { failuresAmong, type Failures } from './failures';
import { formatters } from './formatters';
import { ghc } from './ghc';
import { goTests } from './goTests';
import { soleProgramOf } from './knownTools';
import type { Passage } from './layout';
import type { Log } from './log';
import { lonePlaces } from './lonePlaces';
import { mavenSummary } from './mavenSummary';
import { msbuild } from './msbuild';
import { phpstan } from './phpstan';
import { placesBelow } from './placesBelow';
import { layoutOfMatchers } from './problemMatcher';
import { rustTests } from './rustTests';
import { shellcheck } from './shellcheck';
import { singleLines } from './singleLines';
import { skippedFiles } from './skippedFiles';
import { stylish } from './stylish';
import { unreadAmong } from './unreadLines';
import { withUnstatedErrors } from './unstatedErrors';
import { workflowCommands } from './workflowCommands';

/** In the order in which they are tried. Each is given the lines that those before it have left. */
const LAYOUTS = [
  workflowCommands,
  goTests,
  rustTests,
  biome,
  shellcheck,
  arrows,
  cmake,
  msbuild,
  mavenSummary,
  formatters,
  skippedFiles,
  stylish,
  ghc,
  phpstan,
  lonePlaces,
  placesBelow,
];
const CARETS = /^\s*[~^]+\s*$/;

export interface LogReading {
  readonly findings: readonly WrittenFinding[];
  readonly failures: Failures;
  readonly unread: readonly string[];
}

/** @param foreign the lines of JSON or XML in no known format, which only a matcher or a failed test may take */
export function readLog(
  log: Log,
  matchers: ProblemMatchers | undefined,
  foreign: readonly Omit<Passage, 'findings'>[],
): LogReading {
  const left = [...log.ownLines];
  const isTaken = new Uint8Array(left.length);
  const matches: Passage[] = [];
  const take = (found: readonly Passage[]): void => {
    // A layout sees a taken line as blank, and may pass over it, but must not begin there.
    for (const match of found.filter(({ start }) => !isTaken[start])) {
      matches.push(match);
      left.fill('', match.start, match.end);
      isTaken.fill(1, match.start, match.end);
    }
  };

  const compiled = compilerLinesIn(log);
  if (matchers !== undefined) take(layoutOfMatchers(matchers, soleProgramOf(log))(log.lines));
  take(failedTests(left));
  for (const { start, end } of foreign) left.fill('', start, end);
  for (const layout of LAYOUTS) take(layout(left, log));
  take(singleLines(left, log, compiled));

  const findings = matches
    .sort((a, b) => a.start - b.start)
    .flatMap(({ start, findings: found }) =>
      found.map((finding) =>
        withFormerName(inFolder(finding, log, start), found.length === 1 ? compiled.get(start)?.finding : undefined),
      ),
    );
  // A line above carets is quoted source, even if it reads like a failure.
  const rest = left.map((line, index) => (CARETS.test(left[index + 1] ?? '') ? '' : line));
  return {
    findings: withUnstatedErrors(findings, log.exitCode),
    failures: failuresAmong(rest, log),
    unread: unreadAmong(rest, log),
  };
}

/** Matchers and failed tests know nothing of make's folders. */
function inFolder(finding: WrittenFinding, log: Log, index: number): WrittenFinding {
  const { file } = finding.place;
  if (!file || file.bases || log.folders[index] === undefined) return finding;
  return { ...finding, place: { ...finding.place, file: { ...file, ...log.pathAt(index, file.written) } } };
}

function withFormerName(finding: WrittenFinding, former: WrittenFinding | undefined): WrittenFinding {
  if (!former) return finding;
  const { source, code, message } = former;
  const isSame = source === finding.source && code === finding.code && message === finding.message;
  return isSame ? finding : { ...finding, formerly: { source, ...(code !== undefined && { code }), message } };
}
