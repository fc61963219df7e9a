import type { RawFinding, RawNote } from '../../reading/rawReport';
import type { LogTool } from '../../tool';
import { soleProgramOf, toolFinding, toolOf } from '../knownTools';
import { matchLines, skipWhile, type LayoutMatch } from '../layout';
import { positionOf } from '../locatedLine';
import type { Log } from '../log';
import { LEVEL, messagePartsOf, type MessageParts } from '../messageParts';

const ARROWS = [
  /^\s*(?:-->|┌─|╭▸) (?<path>\S.{0,500}?)(?::cell (?<cell>\d+))?:(?<line>\d+)(?::(?<column>\d+))?:?$/,
  /^\s*(?:,-|╭─)\[ ?(?<path>\S.{0,500}?):(?<line>\d+):(?<column>\d+) ?\]$/,
  /^ {2}on (?<path>\S{1,500}) line (?<line>\d+)[,:]/,
];
const ARROW_LINE = /^\s*(?:-->|┌─|╭▸|╭─\[)/;
/** esbuild's place, which counts only below an esbuild heading. */
const BARE_PLACE = /^ {4}(?<path>\S.{0,500}?):(?<line>\d+):(?<column>\d+):$/;
const SYMBOL_HEADING = /^ {1,2}(?<level>[x!×⚠☞]) (?:(?<code>[\w@/-]{1,100}\([\w/-]{1,100}\)): )?/;
const HEADINGS = [
  new RegExp(
    String.raw`^(?<level>${LEVEL}|help)(?:\[(?<code>[^\]]{1,100})\]| \(\d+\))?: (?:\[(?:\*|Fixable)\] )?`,
    'i',
  ),
  /^[A-Z][a-z]+(?<level>Error): /,
  /^(?<code>[A-Z]{1,10}\d{2,5}|(?:[a-z]+(?:-[a-z]+)+|unformatted)(?=:)):? (?:\[\*\] )?/,
  SYMBOL_HEADING,
  /^[✘▲X] \[(?<level>ERROR|WARNING)\] /,
];
/** Whatever stands right above an arrow is its message. */
const ANY_HEADING = /^ {0,2}(?=\p{L})/u;
const MAX_MESSAGE_LINES = 5;
const LINT = /^ *= note: `(?:#\[(?:warn|deny|forbid)\(([\w:]+)\)\]|-[DWF] ([\w:-]+))`/;
const CLIPPY_LINK = /https:\/\/rust-lang\.github\.io\/rust-clippy\/[\w./-]{1,100}#(\w+)/;
const IN_FRAME = /^(?:\s+\S|\d+ *[|│+~-]|\.\.\.|(?:note|help|info): )/;

/** A message, and below it an arrow or a frame with the place: rustc, Ruff, oxlint, esbuild and others. */
export function arrows(printed: readonly string[], log: Log): LayoutMatch[] {
  // Terraform draws a bar beside the whole finding.
  const lines = printed.map((line) => (line.startsWith('│') ? line.slice(2) : line));
  // rustc names a lint only the first time, and its later messages differ only in what they quote.
  const lints = new Map<string, string>();
  return matchLines(lines, (_, start) => {
    const pointed = pointedAt(lines, start);
    if (!pointed) return undefined;
    const { parts, path, position, next } = pointed;
    const end = skipWhile(lines, next, (line) => IN_FRAME.test(line) && !SYMBOL_HEADING.test(line));
    const frame = lines.slice(next, end);
    const wording = parts.message.replace(/`[^`]*`/g, '');
    const code = parts.code ?? lintIn(frame) ?? lints.get(wording);
    if (code !== undefined && parts.code === undefined) lints.set(wording, code);

    const file = log.pathAt(start, path);
    const tool = toolOfArrow(path, { ...parts, code }, log);
    const related = frame.flatMap((line, offset): RawNote[] => {
      const note = /^\w/.test(line) ? pointedAt(lines, next + offset) : undefined;
      if (!note) return [];
      const { place } = toolFinding(log, log.pathAt(start, note.path), note.position, note.parts, tool);
      return [{ ...place, message: note.parts.message }];
    });
    const helpUrl = frame.map((line) => CLIPPY_LINK.exec(line)?.[0]).find(Boolean);
    const finding: RawFinding = {
      ...toolFinding(log, file, position, { ...parts, code }, tool),
      related,
      helpUrl,
    };
    return { start, end, findings: [finding] };
  });
}

function toolOfArrow(path: string, { level, code, message }: MessageParts, log: Log): LogTool {
  if (/\.rs$/i.test(path)) return { source: code?.startsWith('clippy::') ? 'clippy' : 'rustc', columns: 'codePoints' };
  if (/\.(?:pyi?|ipynb)$/i.test(path) && level === undefined && code !== undefined)
    return { source: 'ruff', columns: 'codePoints' };
  // The tools that are merely guessed from a code's shape do not draw arrows.
  const tool = toolOf({ path, code, message }, log);
  return tool.codeShape && !tool.code?.test(code ?? '') && !log.programs.includes(tool.source)
    ? { source: soleProgramOf(log) }
    : tool;
}

function pointedAt(lines: readonly string[], start: number) {
  const known = headingOf(lines[start] ?? '');
  const heading = known ?? (ARROW_LINE.test(lines[start + 1] ?? '') ? ANY_HEADING.exec(lines[start] ?? '') : undefined);
  if (!heading) return undefined;
  const texts = [heading.input.slice(heading[0].length)];
  const isEsbuild = heading[0].includes(' [E') || heading[0].includes(' [W');
  for (let index = start + 1; index <= start + MAX_MESSAGE_LINES; index++) {
    const line = lines[index] ?? '';
    const arrow = (isEsbuild ? [BARE_PLACE] : ARROWS).map((pattern) => pattern.exec(line)?.groups).find(Boolean);
    if (arrow) {
      const position = positionOf(arrow);
      const column = isEsbuild ? (position.column ?? 0) + 1 : position.column;
      const parts = partsOfHeading(texts.join('\n').trim(), heading.groups ?? {}, !known || isEsbuild || !arrow.column);
      return { parts, path: arrow.path ?? '', position: { ...position, column }, next: index + 1 };
    }
    if (headingOf(line) || /^\S/.test(line)) return undefined;
    texts.push(line.replace(/^\s*(?:[|│] )?/, ''));
  }
  return undefined;
}

function headingOf(line: string): RegExpExecArray | undefined {
  return HEADINGS.find((pattern) => pattern.test(line))?.exec(line) ?? undefined;
}

function partsOfHeading(
  message: string,
  { level, code }: Omit<MessageParts, 'message'>,
  mayEndInCode: boolean,
): MessageParts {
  const given = { level: level?.toLowerCase() ?? (code === 'invalid-syntax' ? 'error' : undefined), code };
  return mayEndInCode ? messagePartsOf(message, given) : { ...given, message };
}

function lintIn(frame: readonly string[]): string | undefined {
  for (const line of frame) {
    const [, attribute, flag] = LINT.exec(line) ?? [];
    const rule = CLIPPY_LINK.exec(line)?.[1];
    const lint = attribute ?? flag?.replaceAll('-', '_') ?? (rule && `clippy::${rule}`);
    if (lint) return lint;
  }
  return undefined;
}
