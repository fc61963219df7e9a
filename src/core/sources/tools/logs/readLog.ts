import type { ProblemMatchers } from '../../../declarations/problemMatcherSchema';
import type { RawFinding } from '../reading/rawReport';
import { compilerLinesIn } from './compilerLog';
import { failuresAmong, type Failures } from './failures';
import { isKnownSource, soleProgramOf } from './knownTools';
import type { LayoutMatch } from './layout';
import { arrows } from './layouts/arrows';
import { biome } from './layouts/biome';
import { cmake, mavenSummary, msbuild } from './layouts/buildTools';
import { ghc } from './layouts/ghc';
import { phpstan } from './layouts/phpstan';
import { placesAbove, placesBelow } from './layouts/placeOnOwnLine';
import { shellcheck } from './layouts/shellcheck';
import { singleLines } from './layouts/singleLines';
import { skippedFiles } from './layouts/skippedFiles';
import { stylish } from './layouts/stylish';
import { formatters } from './layouts/unformattedFiles';
import { workflowCommands } from './layouts/workflowCommands';
import type { Log } from './log';
import { layoutOfMatchers } from './matchers/runMatchers';
import { failedTests } from './testRuns/allRunners';
import { goTests, rustTests } from './testRuns/goAndRust';
import { unparsedAmong } from './unparsedLines';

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
  placesAbove,
  placesBelow,
];
const CARETS = /^\s*[~^]+\s*$/;

export interface LogReading {
  readonly findings: readonly RawFinding[];
  readonly failures: Failures;
  readonly unread: readonly string[];
}

/** @param foreign the lines of JSON or XML in no known format, which only a matcher or a failed test may take */
export function readLog(
  log: Log,
  matchers: ProblemMatchers | undefined,
  foreign: readonly Omit<LayoutMatch, 'findings'>[],
): LogReading {
  const left = [...log.ownLines];
  const isTaken = new Uint8Array(left.length);
  const matches: LayoutMatch[] = [];
  const take = (found: readonly LayoutMatch[]): void => {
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
    unread: unparsedAmong(rest, log),
  };
}

/** Matchers and failed tests know nothing of make's folders. */
function inFolder(finding: RawFinding, log: Log, index: number): RawFinding {
  const { file } = finding.place;
  if (!file || file.bases || log.folders[index] === undefined) return finding;
  return { ...finding, place: { ...finding.place, file: { ...file, ...log.pathAt(index, file.written) } } };
}

function withFormerName(finding: RawFinding, former: RawFinding | undefined): RawFinding {
  if (!former) return finding;
  const { source, code, message } = former;
  const isSame = source === finding.source && code === finding.code && message === finding.message;
  return isSame ? finding : { ...finding, formerly: { source, ...(code !== undefined && { code }), message } };
}

/** Files that a linter checks far more often than a compiler does. */
const NOT_COMPILED =
  /\.(?:py[iw]?|ipynb|[cm]?[jt]sx?|vue|rb|php|(?:ba|z)?sh|s?css|less|html?|md|markdown|rst|txt|adoc|tex|json\w?|ya?ml|toml|ini|cfg|csv|sql)$|^[^.]*$/i;
const SAYS_ERROR = /^(?:\S+ ){0,2}\W?(?:error|fatal)\b/i;

/**
 * If a run failed with no stated error, makes errors of the findings without a level that must be the cause: those that
 * mention an error, and those with no rule in a compiled language. Known linters keep their severity.
 */
function withUnstatedErrors(findings: readonly RawFinding[], exitCode = 0): readonly RawFinding[] {
  if (exitCode === 0 || findings.some(({ severity, hasNoLevel }) => severity === 'error' && !hasNoLevel))
    return findings;
  return findings.map((finding) => {
    const { hasNoLevel, source, code, message, place } = finding;
    if (!hasNoLevel || place.line === undefined || isKnownSource(source)) return finding;
    const isError = SAYS_ERROR.test(message) || (code === undefined && !NOT_COMPILED.test(place.file?.written ?? ''));
    return isError ? { ...finding, severity: 'error' } : finding;
  });
}
