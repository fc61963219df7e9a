import type { RawFinding } from '../reading/rawReport';
import { canHideFailure } from '../shellCommands';
import { ERROR, undecorate } from './compilerHeadings';
import type { Log } from './log';

const anyOf = (...patterns: readonly RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join('|'));

/** From tsc, javac, a compiler's driver or a linker. Not `Error:`, which passing tests print too. */
const PLACELESS_ERROR = new RegExp(
  String.raw`^(?:\S+(?: \S*)?: ){0,2}(?:${ERROR})(?: [A-Z]+\d+|\[E\d+\])? ?[:：]\s*\S`,
);
/** A script could not run one of its lines, so what that would have found is missing. */
const SCRIPT_ERROR = anyOf(
  /^[^:]{1,300}(?:: line |: )\d+: (?:cd: |.{1,300}: (?:(?:command )?not found|No such file or directory|Permission denied|Is a directory|[Bb]ad substitution|unbound variable|parameter (?:null or )?not set|cannot execute.{0,100})$)/,
  /^[^:]{1,300}: line \d+: +\d+ (?:Segmentation fault|Bus error|Illegal instruction|Aborted|Killed)/,
  /^[^:]{1,300}:\d+: (?:command not found|no such file or directory|permission denied): /,
);
/** Failures that no finding can explain. */
const FATAL_ERROR = anyOf(
  SCRIPT_ERROR,
  /: (?:undefined reference to|multiple definition of) |^(?:\S{0,200}\/)?ld(?:\.\w+)?: (?:cannot|symbol|library) |^Undefined symbols for /,
  /^(?:\S{0,200}\/)?(?:ba|da|z|a)?sh: (?:(?:line )?\d+: )?.{1,300}: (?:not found|No such file or directory|Permission denied)$/,
  /: command not found|is not recognized as (?:an internal|the name of)|^\S{1,200}: No module named /,
  // cmd.exe says that in the language of the system.
  /' as an internal or external command|" ist entweder falsch geschrieben|pas reconnu en tant que commande|no se reconoce como un comando|не является внутренней или внешней|内部コマンドまたは外部コマンド|不是内部或外部命令/,
  /^\S{0,200}make(?:\[\d+\])?: (?:\*\*\* (?:No rule to make|No targets|\[.{0,500}\] (?:Error 12[67]|Error 13\d|[A-Z][a-z]+(?: [a-z]+)?(?: \(core dumped\))?)$))/,
  /^(?:Segmentation fault|Bus error|Illegal instruction|Aborted|Killed)(?:$| \(core dumped\)|: \d| {2})/,
  /^Oops! Something went wrong|^FATAL ERROR: |^npm (?:error|ERR!) (?:Missing script|could not determine executable|code E(?!LIFECYCLE))/,
  /^CMake Error: |^\[error\] (?:No files matching|No parser could|Invalid configuration)|^ruff failed$|^(?:configuration|internalError\S{0,50}) ━/,
  /^go: (?:cannot find main module|go\.mod file not found|errors parsing)|^mypy: can't read file |: openBinaryFile: |: error: INTERNAL ERROR/,
  /^level=error msg="Running error: |^Could not open input file: |^docker: (?:Cannot connect|Error response)/,
);
/** A build tool or a compiler says that a step has failed. */
const STEP_FAILED = anyOf(
  /^(?:\S*make(?:\.exe)?(?:\[\d+\])?: \*\*\* |ninja: build stopped|Failed to execute goal |BUILD FAILED|Build FAILED|FAILURE: Build )/,
  /^-- Configuring incomplete|^ {2}× Some errors were emitted|^Error: Command failed: |^\*\* BUILD FAILED \*\*|^\([\w /-]{1,100}\) (?:Compilation failed|sbt\.)/,
  /^(?:\S+: )?(?:fatal )?error: (?:could not compile|aborting due to|(?:build|test|doctest|\d+ targets?) failed|too many errors|warnings found and -Werror|(?:[Cc]ompilation|Type checking) failed|fatalError$|[\w-]{1,50} command failed|the following (?:build )?command failed|Recipe |script "|command .{0,200} failed)/,
);
/** The summary of a test runner whose failures no layout reads: RSpec, ExUnit, Minitest, PHPUnit, cargo, .NET and so on. */
const TESTS_FAILED = anyOf(
  /^(?:\d+ [a-z]+, ){1,3}(?:[1-9]\d* failures?|0 failures, [1-9]\d* errors?)\b|^(?:FAILURES|ERRORS)!$|^test result: FAILED\./,
  /^Failed! +- Failed: |^\d+% tests passed, [1-9]|^The following tests FAILED:|^\*\* TEST FAILED \*\*|^ ?[1-9]\d* FAILED TESTS?$/,
  /^\s*Executed \d+ tests?, with (?:\d+ tests? skipped and )?[1-9]|^\d+ tests? completed, [1-9]\d* failed|Some tests failed\.$/,
);
/** Ruby could not load a tool. */
const RUBY_LOAD_ERROR = /^\S{1,500}:\d+:in [`'][^']{1,200}': .*\((?:(?:Gem|Bundler)::\w{1,50}|LoadError)\)$/;
const TRACE = anyOf(
  RUBY_LOAD_ERROR,
  /^Traceback \(most recent call last\):|^panic: |^Exception in thread "|^thread '.{1,200} panicked at |^PHP Fatal error: /,
);
/** A program gave up before it did its work. Tests print such lines too. */
const STARTUP_ERROR = anyOf(
  /^(?:\S{1,200}: ){0,2}(?:[Ii]nvalid|[Uu]nknown|[Uu]nrecogni[sz]ed|[Ii]llegal|[Nn]o such|[Bb]ad) (?:option|argument|flag|command)s?\b/,
  /^(?:Error|ERROR): (?:(?:Could not|Cannot|Unable to) (?:find|load|open|read|access|resolve)|No .{1,40} found)\b/,
  /^(?:Syntax|Indentation|Tab)Error: |^\(Use `node --trace-uncaught |^\S{1,200}: can't open file /,
);
/** A clean-up that finds nothing to remove is no failure. */
const UNREADABLE =
  /^(?!rm(?:dir)?: )(?:\S{1,200}: |error reading ).{0,300}(?:no such file or directory|permission denied)/i;
const THROWN = /^(?:Uncaught )?(?:\w{0,50}Error(?: \[\w+\])?|ERROR|FATAL|fatal): \S/;
const STACK_FRAME = /^\s+at \S/;
/** What a test prints to standard error is read after the summary on standard output. */
const IN_TEST =
  /at (?:Test)?Context\.|node_modules.(?:mocha|jest|@?vitest)|test_runner|^Traceback.*\n.*, in (?!<module>|_run_)/;
const TESTS_FINISHED =
  /\b\d+ pass(?:ed|ing)\b|^OK\b|^Ran \d+ tests? in|^[#ℹ] pass \d|^ok\s|^test result: ok|BUILD SUCCESS/;
/** These tools exit with an error code for any finding, whatever its level. */
const STRICT_TOOLS = /^(?:pylint|shellcheck|rubocop|markdownlint|hadolint|luacheck|sqlfluff)$/;

/** The lines of a log that say that something broke. */
export interface Failures {
  /** Failures that no finding can explain. */
  readonly causes: readonly string[];
  /** Lines such as "BUILD FAILED", which a finding of error severity explains. */
  readonly failedSteps: readonly string[];
  /** Summaries of failed tests, which a linter's findings do not explain. */
  readonly tests: readonly string[];
}

/** @param lines the log's lines that are not part of a finding */
export function failuresAmong(lines: readonly string[], { exitCode, command = [], tool, ownLines }: Log): Failures {
  const causes: string[] = [];
  const failedSteps: string[] = [];
  const tests: string[] = [];
  const mayHaveCrashed = exitCode !== 0 || canHideFailure(command);
  // An error printed before the tests' summary did not end the run.
  const survivedUntil = ownLines.findLastIndex((line) => TESTS_FINISHED.test(line));
  for (const [index, line] of lines.entries()) {
    if (line === '') continue;
    const { text } = undecorate(line);
    const isFatal = (): boolean =>
      mayHaveCrashed &&
      index > survivedUntil &&
      !(survivedUntil >= 0 && IN_TEST.test(lines.slice(index, index + 15).join('\n')));
    if (FATAL_ERROR.test(line))
      causes.push(line.startsWith('Oops') || line.endsWith('━') ? withDetail(lines, index) : line);
    else if (mayHaveCrashed && TESTS_FAILED.test(text)) tests.push(text.trim());
    else if (STEP_FAILED.test(text)) failedSteps.push(text);
    else if (PLACELESS_ERROR.test(text)) causes.push(text);
    else if (TRACE.test(text) && isFatal())
      causes.push(text.startsWith('Traceback') ? exceptionAfter(lines, index) : text);
    else if (mayHaveCrashed && survivedUntil < 0 && !tool && isStartupError(text, exitCode)) causes.push(text);
    else if (THROWN.test(text) && isFatal()) {
      if (lines.slice(index + 1, index + 6).some((next) => STACK_FRAME.test(next))) causes.push(text);
      else if (exitCode) failedSteps.push(text);
    }
  }
  return { causes: [...new Set(causes)], failedSteps, tests };
}

/** The failures that the findings of the same run do not explain. */
export function unexplained(
  { causes, failedSteps, tests }: Failures,
  findings: readonly RawFinding[],
): readonly string[] {
  if (causes.length > 0) return causes;
  const hasStatedError = findings.some(({ severity, hasNoLevel }) => severity === 'error' && !hasNoLevel);
  if (tests.length > 0 && !hasStatedError) return tests.slice(0, 1);
  const canFail = ({ severity, hasNoLevel, source }: RawFinding): boolean =>
    severity === 'error' || hasNoLevel === true || STRICT_TOOLS.test(source);
  return findings.some(canFail) ? [] : failedSteps.slice(0, 1);
}

/** Whether a line that begins with a place tells of a broken run, and so is no finding. */
export function isPlacedFailure(line: string): boolean {
  return SCRIPT_ERROR.test(line) || RUBY_LOAD_ERROR.test(line);
}

/** Whether a failure comes from a compiler or a build tool, rather than a shell or a crash. */
export function isBuildFailure(failure: string): boolean {
  return PLACELESS_ERROR.test(failure) || STEP_FAILED.test(failure);
}

function isStartupError(line: string, exitCode = 0): boolean {
  return STARTUP_ERROR.test(line) || (exitCode !== 0 && UNREADABLE.test(line));
}

function withDetail(lines: readonly string[], index: number): string {
  return lines
    .slice(index, index + 6)
    .join(' ')
    .replace(/━+/g, '');
}

/** Python names the exception below its frames. */
function exceptionAfter(lines: readonly string[], index: number): string {
  return lines.slice(index + 1, index + 500).find((line) => /^\S/.test(line)) ?? lines[index] ?? '';
}
