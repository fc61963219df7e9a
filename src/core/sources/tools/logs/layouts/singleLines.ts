import type { RawFinding, RawNote, RawPath } from '../../reading/rawReport';
import { headingOf, undecorate } from '../compilerHeadings';
import { TSC_RELATED, type CompilerLine } from '../compilerLog';
import { isPlacedFailure } from '../failures';
import { C_FAMILY, commandedTool, isCompilerProgram, toolFinding } from '../knownTools';
import { matchLines, skipWhile, type LayoutMatch } from '../layout';
import { locatedLineOf, type LocatedLine } from '../locatedLine';
import type { Log } from '../log';
import { messagePartsOf, type MessageParts } from '../messageParts';

const KOTLIN = /^[ew]: (?:file:|\/|\w:\\)/;
/** With debug information a link error has a place, but it stays a failure of the run. */
const LINKER = /^: (?:undefined reference to|multiple definition of) /;

/** A line that begins with a place, taken apart. */
interface ParsedLine {
  /** Without a build tool's tags. */
  readonly text: string;
  readonly tags: string;
  readonly located: LocatedLine;
  readonly file: RawPath;
  readonly parts: MessageParts;
  /** The index after its last line. */
  readonly end: number;
}

/** Findings that begin with their place, from any tool. */
export function singleLines(
  lines: readonly string[],
  log: Log,
  compiled: ReadonlyMap<number, CompilerLine>,
): LayoutMatch[] {
  // The finding that later notes attach to. A compiler's finding already has its notes, and takes no more.
  let last: { finding: RawFinding; notes?: RawNote[] } | undefined;
  return matchLines(lines, (line, start) => {
    const known = compiled.get(start);
    const parsed = known && isFromCompiler(known, log) ? undefined : parsedLineAt(lines, start, log, known);
    if (!parsed) {
      if (known) last = { finding: known.finding };
      return known && { start, end: start + 1, findings: [known.finding] };
    }
    const { text, located, file, parts, end } = parsed;
    if (!known) {
      if (LINKER.test(located.rest) || isPlacedFailure(text)) return undefined;
      const isOfTsc = last?.finding.source === 'tsc' && TSC_RELATED.exec(text)?.[4] !== undefined && !parts.level;
      if (last && (isOfTsc || isNoteOn(last.finding, parsed))) {
        last.notes?.push({ ...findingOf(parsed, log).place, message: parts.message });
        return { start, end, findings: [] };
      }
      if (isNoFinding(parsed, log.stamped.has(start))) return { start, end, findings: [] };
      // A message in the wrong encoding may have nothing but U+FFFD for letters.
      if (!/[\p{L}\ufffd]/u.test(parts.message + (parts.code ?? ''))) return undefined;
      if (!KOTLIN.test(line) && !log.isProjectFile(file)) return undefined;
    }
    const notes: RawNote[] = [];
    last = { finding: { ...findingOf(parsed, log), related: notes }, notes };
    return { start, end, findings: [last.finding] };
  });
}

function parsedLineAt(lines: readonly string[], start: number, log: Log, known?: CompilerLine): ParsedLine | undefined {
  const { text, tag, prefix: tags } = undecorate(lines[start] ?? '');
  if (!/[:(,[]/.test(text)) return undefined;
  const heading = known?.heading ?? headingOf(text, tag);
  const located = locatedLineOf(
    heading && text.startsWith(heading.runnerPrefix) ? text.slice(heading.runnerPrefix.length) : text,
  );
  if (!located) return undefined;

  const { end, said, details, isWhole } = continuationOf(lines, start, text, located);
  const stated = messagePartsOf(isWhole ? said : located.rest + said, { level: located.level ?? tag });
  // Only the compilers' reader knows the translated words for a level.
  const parts =
    heading && stated.level === undefined ? messagePartsOf(heading.message, { level: heading.kind }) : stated;
  return {
    text,
    tags,
    located,
    file: { written: located.path, bases: (known?.finding.place.file ?? log.pathAt(start, '')).bases },
    parts: { ...parts, message: parts.message + details },
    end,
  };
}

function findingOf({ text, tags, located, file, parts }: ParsedLine, log: Log): RawFinding {
  const isKotlin = /\.kts?$/i.test(located.path) && (KOTLIN.test(text) || (tags !== '' && !parts.code));
  return toolFinding(log, file, located, parts, isKotlin ? { source: 'kotlin' } : undefined);
}

function isNoteOn({ place, source }: RawFinding, { text, located: { path, line }, parts }: ParsedLine): boolean {
  if (text.startsWith('\t') && /\.go$/i.test(path)) return source.startsWith('go');
  if (parts.level !== 'note' || parts.code !== undefined) return false;
  // In C a note always explains what came before. Other tools, such as mypy, also make notes that stand alone.
  if (/^(?:gcc|clang|cppcheck)/.test(source) && !/\.pyi?$/i.test(path)) return true;
  if (/\.(?:swift|cs|java)$/i.test(path) || C_FAMILY.test(path)) return true;
  return (place.file?.written === path && place.line === line) || /(?:defined|declared) here/.test(text);
}

function isNoFinding({ text, tags, located, parts: { level, code } }: ParsedLine, isStamped: boolean): boolean {
  const isBare = level === undefined && code === undefined && located.column === undefined;
  const isLogged = (isBare && isStamped) || (/\[(?:info|debug|trace)\]/i.test(tags) && code === undefined);
  const isStrayNote = level === 'note' && code === undefined && C_FAMILY.test(located.path);
  return isLogged || isStrayNote || isNoise(text, located);
}

const MAVEN_CHECKSTYLE = /^\([a-z]+\) [A-Z]\w+: /;
const LINTERS_CODE = / \[[A-Za-z][\w./,-]{1,200}\]$|^\[?[A-Z]{1,10}\d{2,5}\b/;
const COMPILER_OUTPUT =
  / \[-W|: In (?:member )?function |^ +\d+ \| |\d (?:warning|error)s? generated|^compilation terminated/;

/** Whether a line is really from gcc, clang, javac or tsc. Many other tools imitate their forms. */
function isFromCompiler({ heading: { style, path, message }, finding }: CompilerLine, log: Log): boolean {
  if (style === 'tsc') return finding.source === 'tsc';
  if (log.tool) return false;
  if (finding.source === 'javac') {
    const isLinters = MAVEN_CHECKSTYLE.test(message) || / \[[A-Z][A-Za-z]{5,100}\]$/.test(message);
    return /\.java$/i.test(path) && !isLinters;
  }
  if (finding.code !== undefined) return true;
  if (LINTERS_CODE.test(message) || commandedTool(path, log)) return false;
  // A compiler may include a file of any name, and the C++ library's headers have no ending.
  if (finding.related?.some((note) => note.message === 'Included from here')) return true;
  if (!C_FAMILY.test(path) && /\.\w+(?::\d+){0,2}$|file$/i.test(path)) return false;
  return log.programs.length !== 1 || log.programs.some(isCompilerProgram) || log.hasLine(COMPILER_OUTPUT);
}

/** What follows a place on a line that is no finding. */
const NOISE_AFTER_PLACE = new RegExp(
  [
    // Stack frames of Ruby, Go and pytest
    String.raw`^:in [\x60']|^ \+0x[\da-f]+|^: in \S+$`,
    // Tests that pass, and coverage
    String.raw`^ › |^:\w+:(?:PASS|IGNORE)\b|^[:\s-]{1,20}(?:ok|OK|[Pp]ass(?:ed)?|PASS(?:ED)?|[Ss]kipped|SKIPPED|✓|✔)(?:$|[.:]| \(| in )|\t[\d.]{1,6}%$`,
    // How a C++ compiler got there
    String.raw`^: {2,9}(?:recursively )?(?:required|instantiated|in) `,
    String.raw`^: recipe for target `,
    // golangci-lint names the package whose errors follow
    String.raw`^: : # \S+$`,
  ].join('|'),
);
/** A test runner lists the warnings that Python raised, also when all tests pass. */
const PYTHON_WARNING = /^: \w*Warning: /;

/** Whether a line names a place for another reason than a finding. */
function isNoise(text: string, { rest }: LocatedLine): boolean {
  return NOISE_AFTER_PLACE.test(rest) || (/^\s/.test(text) && PYTHON_WARNING.test(rest));
}

const MAX_WRAPPED_LINES = 10;

export interface Continuation {
  /** The index after the finding's last line. */
  readonly end: number;
  /** The rest of its message, which may end in its code. */
  readonly said: string;
  /** What follows the message and its code. */
  readonly details: string;
  /** The first line holds no part of the message. */
  readonly isWhole?: boolean;
}

/** The lines that continue a finding's message. Most tools only quote the source there. */
function continuationOf(
  lines: readonly string[],
  start: number,
  text: string,
  { path, rest }: LocatedLine,
): Continuation {
  const indented = (pattern: RegExp): [number, string] => {
    const end = skipWhile(lines, start + 1, (line) => pattern.test(line));
    return [
      end,
      lines
        .slice(start + 1, end)
        .map((line) => line.replace(/^\s+/, '\n  '))
        .join(''),
    ];
  };
  if (/\.go$/i.test(path)) {
    const [end, details] = indented(/^\t+(?:have|want) /);
    const [code = ''] = / \((?:compile|typecheck)\)$/.exec(details) ?? [];
    return { end, said: code, details: details.slice(0, details.length - code.length) };
  }
  // pydocstyle
  if (
    /^ (?:at module level|in (?:public|private) .{1,300}):$/.test(rest) &&
    /^\s+D\d{3}: /.test(lines[start + 1] ?? '')
  )
    return { end: start + 2, said: lines[start + 1] ?? '', details: '', isWhole: true };
  // Pyright
  if (/^ {2}\S/.test(text) && /^ - \w+: /.test(rest)) {
    const [end, said] = indented(/^\s{4,}\S/);
    return { end, said, details: '' };
  }
  // mypy with --pretty wraps a message, and then quotes and underlines the source.
  if (/\.pyi?$/i.test(path) && rest.startsWith(': error:')) {
    const below = lines.slice(start + 1, start + MAX_WRAPPED_LINES);
    const quote = below.findIndex((line) => !/^\S/.test(line));
    const wrapped = /^ {4,}\^[~.]*$/.test(below[quote + 1] ?? '') ? below.slice(0, Math.max(quote, 0)) : [];
    if (!wrapped.some(locatedLineOf))
      return { end: start + 1 + wrapped.length, said: wrapped.map((line) => ` ${line}`).join(''), details: '' };
  }
  return { end: start + 1, said: '', details: '' };
}
