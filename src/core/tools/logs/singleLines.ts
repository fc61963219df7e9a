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
interface Statement {
  /** Without a build tool's tags. */
  readonly text: string;
  readonly tags: string;
  readonly located: LocatedLine;
  readonly file: WrittenPath;
  readonly remark: Remark;
  /** The index after its last line. */
  readonly end: number;
}

/** Findings that begin with their place, from any tool. */
export function singleLines(
  lines: readonly string[],
  log: Log,
  compiled: ReadonlyMap<number, CompilerLine>,
): Passage[] {
  // A compiler's findings come with their notes, and so collect none.
  let last: { finding: WrittenFinding; notes?: WrittenNote[] } | undefined;
  return passagesIn(lines, (line, start) => {
    const known = compiled.get(start);
    const statement = known && isFromCompiler(known, log) ? undefined : statementAt(lines, start, log, known);
    if (!statement) {
      if (known) last = { finding: known.finding };
      return known && { start, end: start + 1, findings: [known.finding] };
    }
    const { text, located, file, remark, end } = statement;
    if (!known) {
      if (LINKER.test(located.rest) || isPlacedFailure(text)) return undefined;
      const isOfTsc = last?.finding.source === 'tsc' && TSC_RELATED.exec(text)?.[4] !== undefined && !remark.level;
      if (last && (isOfTsc || isNoteOn(last.finding, statement))) {
        last.notes?.push({ ...findingOf(statement, log).place, message: remark.message });
        return { start, end, findings: [] };
      }
      if (isNoFinding(statement, log.stamped.has(start))) return { start, end, findings: [] };
      // A message in the wrong encoding may have nothing but U+FFFD for letters.
      if (!/[\p{L}\ufffd]/u.test(remark.message + (remark.code ?? ''))) return undefined;
      if (!KOTLIN.test(line) && !log.isProjectFile(file)) return undefined;
    }
    const notes: WrittenNote[] = [];
    last = { finding: { ...findingOf(statement, log), related: notes }, notes };
    return { start, end, findings: [last.finding] };
  });
}

function statementAt(lines: readonly string[], start: number, log: Log, known?: CompilerLine): Statement | undefined {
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
  const remark = heading && stated.level === undefined ? remarkOf(heading.message, { level: heading.kind }) : stated;
  return {
    text,
    tags,
    located,
    file: { written: located.path, bases: (known?.finding.place.file ?? log.pathAt(start, '')).bases },
    remark: { ...remark, message: remark.message + details },
    end,
  };
}

function findingOf({ text, tags, located, file, remark }: Statement, log: Log): WrittenFinding {
  const isKotlin = /\.kts?$/i.test(located.path) && (KOTLIN.test(text) || (tags !== '' && !remark.code));
  return toolFinding(log, file, located, remark, isKotlin ? { source: 'kotlin' } : undefined);
}

function isNoteOn({ place, source }: WrittenFinding, { text, located: { path, line }, remark }: Statement): boolean {
  if (text.startsWith('\t') && /\.go$/i.test(path)) return source.startsWith('go');
  if (remark.level !== 'note' || remark.code !== undefined) return false;
  // In C a note always explains what came before. Other tools, such as mypy, also make notes that stand alone.
  if (/^(?:gcc|clang|cppcheck)/.test(source) && !/\.pyi?$/i.test(path)) return true;
  if (/\.(?:swift|cs|java)$/i.test(path) || C_FAMILY.test(path)) return true;
  return (place.file?.written === path && place.line === line) || /(?:defined|declared) here/.test(text);
}

function isNoFinding({ text, tags, located, remark: { level, code } }: Statement, isStamped: boolean): boolean {
  const isBare = level === undefined && code === undefined && located.column === undefined;
  const isLogged = (isBare && isStamped) || (/\[(?:info|debug|trace)\]/i.test(tags) && code === undefined);
  const isStrayNote = level === 'note' && code === undefined && C_FAMILY.test(located.path);
  return isLogged || isStrayNote || isChatter(text, located);
}
