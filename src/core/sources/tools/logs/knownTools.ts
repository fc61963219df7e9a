import type { Severity } from '../../../model/markers/marker';
import { CATALOG, sourcesOf } from '../catalog';
import { PYTHON_FILE as PYTHON } from '../catalogShorthands';
import { placeAt, type ColumnUnit, type RawFinding, type RawPath, type RawPlace } from '../reading/rawReport';
import type { LogTool, Tool } from '../tool';
import type { PrintedPosition } from './locatedLine';
import type { Log } from './log';
import { severityOfLevel, type MessageParts } from './messageParts';

const GO = /\.go$/i;
export const C_FAMILY = /\.(?:[ch](?:c|h|pp|xx|\+\+)?|[it]pp|tcc|in[clo]|cuh?|mm?|ii?|s|ll?|yy?|f(?:or|\d\d)?|def)$/i;

/** Go's linters pass on the compiler's errors, and give only the last one a code. */
const goLintSeverity = (code: string): Severity => (/^(?:compile|typecheck|)$/.test(code) ? 'error' : 'warning');

// A tool's output is read even without an entry. An entry supplies its name, column unit and severities.
// prettier-ignore
const OTHER_TOOLS: readonly LogTool[] = [
  { source: 'hadolint', code: /^(?:DL|SC)\d{4}$/, files: /(?:Docker|Container)file/i },
  { source: 'cspell', message: /^(?:Unknown|Forbidden|Misspelled) word \(/ },
  { source: 'codespell', message: /^\S+ ==> \S/ },
  { source: 'pycodestyle', files: PYTHON, columns: 'codePoints' },
  { source: 'pyflakes', files: PYTHON, columns: 'bytes' },
  { source: 'clang-tidy', programs: ['clang-tidy', 'run-clang-tidy'], files: C_FAMILY, code: /^(?:clang-(?:analyzer|diagnostic)|bugprone|cert|cppcoreguidelines|google|hicpp|llvm|misc|modernize|performance|portability|readability)-/, columns: 'bytes' },
  { source: 'cpplint', files: C_FAMILY, code: /^(?:build|legal|readability|runtime|whitespace)\// },
  { source: 'cppcheck', files: new RegExp(`${C_FAMILY.source}|^nofile$`, 'i'), telltaleLine: /^Checking \S+ \.\.\.$|^\d+\/\d+ files checked/, codeShape: /^[a-z]\w+$/, columns: 'bytes', usualCode: /^(?:[a-z]+[A-Z]\w*|memleak|uninitvar|zerodiv)$/ },
  { source: 'staticcheck', files: GO, codeShape: /^(?:S[AT]?|U|QF)\d{4}$/, columns: 'bytes', severityOf: goLintSeverity, usualCode: /^(?:S[AT]?|U|QF)\d{4}$/ },
  { source: 'golangci-lint', files: GO, codeShape: /^[a-z]\w+$/, columns: 'bytes', severityOf: goLintSeverity, usualCode: /^(?:errcheck|gosimple|govet|ineffassign|staticcheck|unused|revive|gosec|gocritic|gofmt|typecheck)$/ },
  { source: 'actionlint', files: /workflows[\\/].{1,200}\.ya?ml$/i, code: /^(?:syntax-check|expression|runner-label|action|events|job-needs|shellcheck)$/ },
  { source: 'yamllint', files: /\.ya?ml$/i, codeShape: /^[a-z]+(?:-[a-z]+)*$/, columns: 'codePoints', usualCode: /^(?:braces|brackets|colons|commas|comments.*|document-(?:start|end)|empty-(?:lines|values)|hyphens|indentation|key-(?:duplicates|ordering)|line-length|new-line.*|quoted-strings|syntax|trailing-spaces|truthy)$/ },
  { source: 'rubocop', files: /\.(?:rb|rake|gemspec)$|(?:Gem|Rake)file$/i, code: /^[A-Z]\w+\/[A-Z]\w+$/, columns: 'codePoints' },
  { source: 'luacheck', files: /\.lua$/i, codeShape: /^[EW]\d{3}$/, columns: 'codePoints', usualCode: /^[EW]\d{3}$/ },
  { source: 'swiftlint', files: /\.swift$/i, message: /^[\w ]{1,80} Violation: / },
  { source: 'checkstyle', files: /\.java$/i, codeShape: /^[A-Z][a-z]+[A-Za-z]*$/, columns: 'tabs', usualCode: /^(?:[A-Z][a-z]+){2,9}$|^Indentation$/ },
  { source: 'sqlfluff', files: /\.sql$/i, codeShape: /^[A-Z]{1,2}\d{2,3}$/, columns: 'codePoints', telltaleLine: /^== \[.{1,500}\] FAIL$/ },
  { source: 'dart', files: /\.dart$/i, codeShape: /^[a-z_]+$/, telltaleLine: /^\d+ issues? found\./ },
  { source: 'msvc', programs: ['cl'], code: /^C\d{4,5}$/, files: C_FAMILY },
  { source: 'csc', code: /^CS\d{4}$/, files: /\.cs$/i },
];
// Tools that are recognised by their codes come last, since a finding without a code is not theirs.
const TOOLS = [...OTHER_TOOLS, ...CATALOG.flatMap(logToolsOf).sort((a, b) => Number(!!a.code) - Number(!!b.code))];
const COMPILER = /(?:^|-)(?:g?cc|[cg]\+\+|clang(?:\+\+)?|javac|cmake)$/;

const programsOf = ({ source, programs = [source] }: LogTool): readonly string[] => programs;
const KNOWN_PROGRAMS = new Set(TOOLS.flatMap(programsOf));

export interface Clues {
  readonly path: string;
  readonly code?: string | undefined;
  readonly message: string;
}

export function logToolsOf({ declaration, clues = [] }: Tool): LogTool[] {
  const { id, columns, columnsByCode } = declaration;
  return clues.map((clue) => ({ source: sourcesOf(declaration)[0] ?? id, columns, columnsByCode, ...clue }));
}

export function isKnownProgram(program: string): boolean {
  return KNOWN_PROGRAMS.has(program);
}

export function isKnownSource(source: string): boolean {
  return TOOLS.some((tool) => tool.source === source);
}

export function isCompilerProgram(program: string): boolean {
  return COMPILER.test(program);
}

/** The known tool that the command runs on such a file. */
export function commandedTool(path: string, { programs }: Log): LogTool | undefined {
  return TOOLS.find((tool) => isCommanded(tool, programs) && tool.files?.test(path));
}

/** The tool behind a finding: the declared one, else by certain signs, else by the command, else by likely signs. */
export function toolOf({ path, code = '', message }: Clues, log: Log): LogTool {
  if (log.tool) return log.tool;
  const fitting = toolsFitting(path);
  const commanded = fitting.filter((tool) => isCommanded(tool, log.programs));
  const hasShape = ({ codeShape }: LogTool): boolean => codeShape?.test(code) ?? false;
  const isSaid = (tool: LogTool): boolean => tool.telltaleLine !== undefined && log.hasLine(tool.telltaleLine);
  const unknown = log.programs.filter((program) => !KNOWN_PROGRAMS.has(program) && !isCompilerProgram(program));
  const proven = fitting.find((tool) => tool.code?.test(code) === true || tool.message?.test(message));
  const imitator = commanded.find(({ source }) => proven?.sharesCodesWith?.includes(source));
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

/** The source for findings whose tool is not recognised. */
export function soleProgramOf({ tool, programs, name }: Log): string {
  return tool?.source ?? (programs.length === 1 ? programs[0] : undefined) ?? name;
}

let lastFit: { path: string; tools: readonly LogTool[] } | undefined;

/** Remembers the last path, because findings come file by file. */
function toolsFitting(path: string): readonly LogTool[] {
  if (lastFit?.path !== path)
    lastFit = { path, tools: TOOLS.filter(({ files }) => files?.test(path.slice(-300)) ?? true) };
  return lastFit.tools;
}

function isCommanded(tool: LogTool, programs: readonly string[]): boolean {
  return programs.length > 0 && programsOf(tool).some((program) => programs.includes(program));
}

/** A finding under its tool's name, with columns and severity as that tool means them. */
export function toolFinding(
  log: Log,
  file: RawPath,
  position: PrintedPosition,
  { level, code, message }: MessageParts,
  tool = toolOf({ path: file.written, code, message }, log),
): RawFinding {
  return {
    message,
    severity: level === undefined ? (tool.severityOf?.(code ?? '') ?? 'warning') : severityOfLevel(level),
    source: tool.source,
    code,
    place: { ...placeFor(tool, code, file, position), ...(position.cell !== undefined && { cell: position.cell }) },
    ...(level === undefined && { hasNoLevel: true }),
  };
}

export function columnUnitOf(
  { columns, columnsByCode = {} }: Pick<LogTool, 'columns' | 'columnsByCode'>,
  code = '',
): ColumnUnit | undefined {
  return Object.entries(columnsByCode).find(([pattern]) => new RegExp(`^(?:${pattern})$`).test(code))?.[1] ?? columns;
}

function placeFor(
  tool: LogTool,
  code: string | undefined,
  file: RawPath,
  { line, column, endLine, endColumn }: PrintedPosition,
): RawPlace {
  return placeAt(file, line, {
    unit: columnUnitOf(tool, code) ?? 'utf16',
    column: column !== undefined && tool.countsFromZero ? column + 1 : column,
    endLine,
    endColumn: endColumn !== undefined && tool.hasInclusiveEnd ? endColumn + 1 : endColumn,
  });
}
