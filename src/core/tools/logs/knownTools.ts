import type { Severity } from '../../markers/marker';
import type { ColumnUnit } from '../reading/writtenReport';
import type { Log } from './log';

export interface Tool {
  readonly source: string;
  /** Its programs, if they are not just called like it. */
  readonly programs?: readonly string[];
  readonly files?: RegExp;
  /** Only this tool writes such a code or message, or such a line anywhere in its output. */
  readonly code?: RegExp;
  readonly message?: RegExp;
  readonly says?: RegExp;
  /** The shape of its codes, which others share. */
  readonly codeShape?: RegExp;
  /** Its best-known codes. Others may borrow them, so the command is believed first. */
  readonly usualCode?: RegExp;
  readonly unit?: ColumnUnit;
  readonly countsFromZero?: boolean;
  readonly hasInclusiveEnd?: boolean;
  /** For a finding that states none. */
  readonly severityOf?: (code: string) => Severity;
}

const PYTHON = /\.(?:py[iw]?|ipynb)$/i;
const SCRIPT = /\.(?:[cm]?[jt]sx?|vue|svelte|astro)$/i;
const PROBLEM_COUNT = /^(?:[✖⚠×] )?\d+ problems?(?: \(|$)/;
const GO = /\.go$/i;
export const C_FAMILY = /\.(?:[ch](?:c|h|pp|xx|\+\+)?|[it]pp|tcc|in[clo]|cuh?|mm?|ii?|s|ll?|yy?|f(?:or|\d\d)?|def)$/i;

const flake8Severity = (code: string): Severity => (/^[EF]\d/.test(code) ? 'error' : 'warning');
const pylintSeverity = (code: string): Severity =>
  /^[EF]/.test(code) ? 'error' : /^[CRI]/.test(code) ? 'info' : 'warning';
/** Go's linters pass on the compiler's errors, and give only the last one a code. */
const goLintSeverity = (code: string): Severity => (/^(?:compile|typecheck|)$/.test(code) ? 'error' : 'warning');

// Reading needs no entry here. An entry gives a tool its name, its way to count columns and its severities.
// prettier-ignore
const TOOLS: readonly Tool[] = [
  { source: 'shellcheck', code: /^SC\d{4}$/, files: /^(?!.*(?:Docker|Container)file)/i, unit: 'codePoints' },
  { source: 'hadolint', code: /^(?:DL|SC)\d{4}$/, files: /(?:Docker|Container)file/i },
  { source: 'markdownlint', programs: ['markdownlint', 'markdownlint-cli', 'markdownlint-cli2'], code: /^MD\d{3}$/ },
  { source: 'cspell', message: /^(?:Unknown|Forbidden|Misspelled) word \(/ },
  { source: 'codespell', message: /^\S+ ==> \S/ },
  { source: 'pylint', files: PYTHON, code: /^[CRWEFI]\d{4}$/, unit: 'bytes', countsFromZero: true, severityOf: pylintSeverity },
  { source: 'basedpyright', files: PYTHON },
  { source: 'pyright', files: PYTHON, code: /^report[A-Z]/, says: /^\d+ errors?, \d+ warnings?, \d+ (?:information|note)/ },
  { source: 'flake8', files: PYTHON, codeShape: /^[A-Z]{1,3}\d{3}$/, unit: 'codePoints', severityOf: flake8Severity, usualCode: /^(?:[EWFBCDN])\d{3}$/ },
  { source: 'ruff', files: PYTHON, code: /^(?:RUF|UP|PL[CERW])\d|^invalid-syntax$/, says: /^\[\*\] \d+ fixable|^Found \d+ errors?(?: \(\d+ fixed.*)?\.$/, codeShape: /^[A-Z]+\d+$/, unit: 'codePoints' },
  { source: 'mypy', programs: ['mypy', 'dmypy'], files: PYTHON, message: /^Revealed type is /, says: /^Found \d+ errors? in \d+ files? \(|^Success: no issues found/, codeShape: /^[a-z]+(?:-[a-z]+)*$/, unit: 'bytes', hasInclusiveEnd: true, usualCode: /^(?:(?:arg|return|valid)-(?:type|value)|(?:attr|name)-defined|assignment|call-(?:arg|overload)|import(?:-.*)?|index|misc|no-(?:untyped|any|redef).*|operator|override|return|syntax|union-attr|unused-ignore|var-annotated)$/ },
  { source: 'pycodestyle', files: PYTHON, unit: 'codePoints' },
  { source: 'pyflakes', files: PYTHON, unit: 'bytes' },
  { source: 'clang-tidy', programs: ['clang-tidy', 'run-clang-tidy'], files: C_FAMILY, code: /^(?:clang-(?:analyzer|diagnostic)|bugprone|cert|cppcoreguidelines|google|hicpp|llvm|misc|modernize|performance|portability|readability)-/, unit: 'bytes' },
  { source: 'cpplint', files: C_FAMILY, code: /^(?:build|legal|readability|runtime|whitespace)\// },
  { source: 'cppcheck', files: new RegExp(`${C_FAMILY.source}|^nofile$`, 'i'), says: /^Checking \S+ \.\.\.$|^\d+\/\d+ files checked/, codeShape: /^[a-z]\w+$/, unit: 'bytes', usualCode: /^(?:[a-z]+[A-Z]\w*|memleak|uninitvar|zerodiv)$/ },
  { source: 'staticcheck', files: GO, codeShape: /^(?:S[AT]?|U|QF)\d{4}$/, unit: 'bytes', severityOf: goLintSeverity, usualCode: /^(?:S[AT]?|U|QF)\d{4}$/ },
  { source: 'golangci-lint', files: GO, codeShape: /^[a-z]\w+$/, unit: 'bytes', severityOf: goLintSeverity, usualCode: /^(?:errcheck|gosimple|govet|ineffassign|staticcheck|unused|revive|gosec|gocritic|gofmt|typecheck)$/ },
  { source: 'go vet', files: GO, says: /^vet: |^# \[/, unit: 'bytes' },
  { source: 'go', files: GO, says: /^# [\w./-]+(?: \[\S+\])?$/, unit: 'bytes', severityOf: () => 'error' },
  { source: 'clippy', programs: [], code: /^clippy::/, unit: 'codePoints' },
  { source: 'rustc', programs: ['rustc', 'cargo', 'cargo clippy'], files: /\.rs$/i, code: /^E\d{4}$/, says: /^ +(?:Compiling|Checking|Finished) |^error: (?:could not compile|aborting due)|^warning: .{0,200}(?:generated \d+ warning|warnings? emitted)/, unit: 'codePoints' },
  { source: 'oxlint', code: /^[\w-]+\([\w/-]+\)$/, says: /^Finished in \S+ on \d+ files? /, files: SCRIPT, unit: 'bytes' },
  { source: 'biome', code: /^(?:lint|assist)\/\w+\/\w+$/, unit: 'codePoints' },
  { source: 'eslint', files: SCRIPT, codeShape: /^[@a-z][\w/-]*$/, says: PROBLEM_COUNT },
  { source: 'stylelint', files: /\.(?:s?css|sass|less|vue)$/i, codeShape: /^[@a-z][\w/]*-/, says: PROBLEM_COUNT },
  { source: 'actionlint', files: /workflows[\\/].{1,200}\.ya?ml$/i, code: /^(?:syntax-check|expression|runner-label|action|events|job-needs|shellcheck)$/ },
  { source: 'yamllint', files: /\.ya?ml$/i, codeShape: /^[a-z]+(?:-[a-z]+)*$/, unit: 'codePoints', usualCode: /^(?:braces|brackets|colons|commas|comments.*|document-(?:start|end)|empty-(?:lines|values)|hyphens|indentation|key-(?:duplicates|ordering)|line-length|new-line.*|quoted-strings|syntax|trailing-spaces|truthy)$/ },
  { source: 'rubocop', files: /\.(?:rb|rake|gemspec)$|(?:Gem|Rake)file$/i, code: /^[A-Z]\w+\/[A-Z]\w+$/, unit: 'codePoints' },
  { source: 'luacheck', files: /\.lua$/i, codeShape: /^[EW]\d{3}$/, unit: 'codePoints', usualCode: /^[EW]\d{3}$/ },
  { source: 'swiftlint', files: /\.swift$/i, message: /^[\w ]{1,80} Violation: / },
  { source: 'checkstyle', files: /\.java$/i, codeShape: /^[A-Z][a-z]+[A-Za-z]*$/, unit: 'tabs', usualCode: /^(?:[A-Z][a-z]+){2,9}$|^Indentation$/ },
  { source: 'sqlfluff', files: /\.sql$/i, codeShape: /^[A-Z]{1,2}\d{2,3}$/, unit: 'codePoints', says: /^== \[.{1,500}\] FAIL$/ },
  { source: 'dart', files: /\.dart$/i, codeShape: /^[a-z_]+$/, says: /^\d+ issues? found\./ },
  { source: 'tsc', programs: ['tsc', 'vue-tsc', 'tsgo'], files: SCRIPT, code: /^TS\d+$/ },
  { source: 'msvc', programs: ['cl'], code: /^C\d{4,5}$/, files: C_FAMILY },
  { source: 'csc', code: /^CS\d{4}$/, files: /\.cs$/i },
];
const COMPILER = /(?:^|-)(?:g?cc|[cg]\+\+|clang(?:\+\+)?|javac|cmake)$/;

const programsOf = ({ source, programs = [source] }: Tool): readonly string[] => programs;
const KNOWN_PROGRAMS = new Set(TOOLS.flatMap(programsOf));

export interface Clues {
  readonly path: string;
  readonly code?: string | undefined;
  readonly message: string;
}

export function isCompilerProgram(program: string): boolean {
  return COMPILER.test(program);
}

/** The known tool that the command runs on such a file. */
export function commandedTool(path: string, { programs }: Log): Tool | undefined {
  return TOOLS.find((tool) => isCommanded(tool, programs) && tool.files?.test(path));
}

/** Who wrote a finding: what its text proves, else what the command says, else what its text suggests. */
export function toolOf({ path, code = '', message }: Clues, log: Log): Tool {
  const fitting = toolsFitting(path);
  const commanded = fitting.filter((tool) => isCommanded(tool, log.programs));
  const hasShape = ({ codeShape }: Tool): boolean => codeShape?.test(code) ?? false;
  const isSaid = (tool: Tool): boolean => tool.says !== undefined && log.says(tool.says);
  const unknown = log.programs.filter((program) => !KNOWN_PROGRAMS.has(program) && !isCompilerProgram(program));
  const proven = fitting.find((tool) => tool.code?.test(code) === true || tool.message?.test(message));
  // These two share their codes with a tool that they imitate.
  const imitator = commanded.find(
    ({ source }) => source === { pyright: 'basedpyright', ruff: 'flake8' }[proven?.source ?? ''],
  );
  return (
    imitator ??
    proven ??
    commanded.find(hasShape) ??
    fitting.find((tool) => isSaid(tool) && hasShape(tool)) ??
    commanded.find(({ files }) => files) ??
    fitting.find((tool) => isSaid(tool) && (code === '' || !tool.codeShape)) ??
    (unknown.length === 1 && unknown[0] ? { source: unknown[0] } : undefined) ??
    fitting.find(({ usualCode }) => usualCode?.test(code)) ??
    commanded[0] ?? { source: soleProgramOf(log) }
  );
}

/** The name for findings of which nothing more is known. */
export function soleProgramOf({ programs, name }: Log): string {
  return (programs.length === 1 ? programs[0] : undefined) ?? name;
}

let lastFit: { path: string; tools: readonly Tool[] } | undefined;

/** Findings come file by file. */
function toolsFitting(path: string): readonly Tool[] {
  if (lastFit?.path !== path)
    lastFit = { path, tools: TOOLS.filter(({ files }) => files?.test(path.slice(-300)) ?? true) };
  return lastFit.tools;
}

function isCommanded(tool: Tool, programs: readonly string[]): boolean {
  return programs.length > 0 && programsOf(tool).some((program) => programs.includes(program));
}
