import type { WrittenFinding, WrittenNote, WrittenPath } from '../reading/writtenReport';
import { isFromCompiler } from './authorship';
import { isChatter } from './chatter';
import { TSC_RELATED, type CompilerLine } from './compilerLog';
import { continuationOf } from './continuation';
import { isPlacedFailure } from './failures';
import { C_FAMILY } from './knownTools';
import type { Passage } from './layout';
import { locatedLineOf, type LocatedLine } from './locatedLine';
import type { Log } from './log';
import { headingOf, undecorate } from './logLines';
import { passagesIn } from './passages';
import { remarkOf, type Remark } from './remark';
import { toolFinding } from './toolFinding';

const KOTLIN = /^[ew]: (?:file:|\/|\w:\\)/;
/** With debug information a link error has a place, but it stays a failure of the run. */
const LINKER = /^: (?:undefined reference to|multiple definition of) /;

/** A line that begins with a place, taken apart. */
interface ParsedLine {
  /** Without a build tool's tags. */
  readonly text: string;
  readonly tags: string;
  readonly located: LocatedLine;
  readonly file: WrittenPath;
  readonly parts: Remark;
  /** The index after its last line. */
  readonly end: number;
}

/** Findings that begin with their place, from any tool. */
export function singleLines(
  lines: readonly string[],
  log: Log,
  compiled: ReadonlyMap<number, CompilerLine>,
): Passage[] {
  // The finding that later notes attach to. A compiler's finding already has its notes, and takes no more.
  let last: { finding: WrittenFinding; notes?: WrittenNote[] } | undefined;
  return passagesIn(lines, (line, start) => {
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
    const notes: WrittenNote[] = [];
    last = { finding: { ...findingOf(parsed, log), related: notes }, notes };
    return { start, end, findings: [last.finding] };
  });
}

function parsedLineAt(lines: readonly string[], start: number, log: Log, known?: CompilerLine): ParsedLine | undefined {
  const { text, tag, prefix: tags } = undecorate(lines[start] ?? '');
  if (!/[:(,[]/.test(text)) return undefined;
  const heading = known?.heading ?? headingOf(text, tag);
  const located = locatedLineOf(
    heading && text.startsWith(heading.speaker) ? text.slice(heading.speaker.length) : text,
  );
  if (!located) return undefined;

  const { end, said, details, isWhole } = continuationOf(lines, start, text, located);
  const stated = remarkOf(isWhole ? said : located.rest + said, { level: located.level ?? tag });
  // Only the compilers' reader knows the translated words for a level.
  const parts = heading && stated.level === undefined ? remarkOf(heading.message, { level: heading.kind }) : stated;
  return {
    text,
    tags,
    located,
    file: { written: located.path, bases: (known?.finding.place.file ?? log.pathAt(start, '')).bases },
    parts: { ...parts, message: parts.message + details },
    end,
  };
}

function findingOf({ text, tags, located, file, parts }: ParsedLine, log: Log): WrittenFinding {
  const isKotlin = /\.kts?$/i.test(located.path) && (KOTLIN.test(text) || (tags !== '' && !parts.code));
  return toolFinding(log, file, located, parts, isKotlin ? { source: 'kotlin' } : undefined);
}

function isNoteOn({ place, source }: WrittenFinding, { text, located: { path, line }, parts }: ParsedLine): boolean {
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
  return isLogged || isStrayNote || isChatter(text, located);
}
