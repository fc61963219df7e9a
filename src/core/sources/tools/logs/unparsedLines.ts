import { isLibraryPath } from '../placing/suffixMatch';
import { undecorate } from './compilerHeadings';
import { isPlacedFailure } from './failures';
import { locatedLineOf } from './locatedLine';
import type { Log } from './log';
import { messagePartsOf } from './messageParts';

const PATH = /(?:\b[a-z]:[\\/])?[\w@~+./\\-]+/gi;
const FILE_NAME = /\.[a-z]\w{0,9}$|(?:Make|Docker)file$/i;
/** What tools put between a path and its line. A number with a unit is a count or a time. */
const LINE_AFTER = new RegExp(
  [
    String.raw`^["'\x60>\])]?`,
    String.raw`(?: ?(?:[:#@;,|(\t[]|[-=>]>|::|:cell_)| ?[,:@-]? ?\(?(?:(?:at|on) )?(?:lines?|ln|row)[ :=]|[ #:]L|["']? line=| (?=\d+:\d))`,
    String.raw` ?"?\d+(?!\d|\.\d| ?(?:%|/\d|(?:m?s|[km]i?b|of|bytes|passed|(?:line|test|file|error|warning|issue|problem|check)s?)\b))`,
  ].join(''),
  'i',
);
const PROSE = /\p{L}{2} \p{L}{2}/u;
const LINE_BEFORE = /\b(?:line|ln|row)[ :=]{1,2}\d/i;
const COMPLAINT =
  /(?<![\w./-])(?:errors?|warn(?:ings?)?|fatal|violations?|problems?|issues?|fail(?:s|ed|ure)?|critical|severity|severe|major|minor|high|medium|low|location|style|deprecated|unused|missing|invalid|unexpected|should|must)(?![\w/-]|\.\w)/i;
const CODE = /\b[A-Z]{1,6}-?\d{2,5}\b|^\W{0,3}[EW]\W/;
/** A place in a frame, or alone and not indented, belongs to a finding on another line. */
const LONE_PLACE = /^(?:[┃└╰┌╭├]| {0,8}-->| {1,8}[┌╭])[\s─-╿[▸]{0,20}\S{1,500}:\d|^[^\s:]{1,500}:\d+:\d+:?$/;
const NO_FINDING = new RegExp(
  [
    // Stack frames, include chains and quoted source
    String.raw`^\s*(?:at |from |File "|#\d+ |[❯#] |In file included |inlined from |\d*\s?[|│]|>\s+\d+ \|)|^\s{1,20}\d+\s{1,5}[|│]`,
    // Passing tests, progress, summaries and a program's own log
    String.raw`^\s*(?:[✓✔√]|(?:ok|PASS(?:ED)?|SKIP(?:PED)?|XFAIL)\b|Found \d+ errors? |\d{4}[/-]\d\d[/-]\d\d|(?:time|ts|level)=)|\.\.\. ok$| › `,
    String.raw`\b(?:INFO|DEBUG|TRACE)\b|(?<![:\d])\d\d:\d\d:\d\d\b`,
    // What make says of its own recipes
    String.raw`^\S{0,200}make(?:\[\d+\])?: `,
  ].join('|'),
);
/** A file with no line, and then a level. */
const ON_WHOLE_FILE = /^([\w@~+./\\-]{1,500})[\s:?-]{1,10}(?:[a-z]{1,20} )?[[(]?(?:error|warning|fatal)[\])]? ?[:\])]/i;
const NUMBERED_ROW = /^\s+(?:L|[Ll]ine:? ?|#\d+ .{0,300}Line |[[(])?\d+(?:[:,]\d+)?(?:[:\])]| \|| {2}|, )/;
/** In a record of one field a line, as in TAP or YAML. */
const LINE_FIELD = /^[\s>*-]{0,20}line(?:[ _]?(?:number|no))?\s{0,10}[:=]\s{0,10}\d+\b/i;
const MAX_RECORD_LINES = 12;
const MAX_LENGTH = 1000;
const MAX_PATHS = 5;

/** The lines that no layout has read but that look like findings. */
export function unparsedAmong(lines: readonly string[], log: Log): string[] {
  let isBelowFile = false;
  let lastLineField = -Infinity;
  return lines.filter((whole, index) => {
    const line = whole.slice(0, MAX_LENGTH);
    const text = line.trim();
    if (isBelowFile && NUMBERED_ROW.test(line) && /\p{L}{2}/u.test(text)) return true;
    const isFile = (path: string): boolean =>
      FILE_NAME.test(path.slice(-20)) && log.isProjectFile(log.pathAt(index, path));
    if (LINE_FIELD.test(line)) {
      const record = lines.slice(Math.max(index - MAX_RECORD_LINES, 0), index + 3);
      if (index - lastLineField > MAX_RECORD_LINES && !record.some((other) => namesFile(other, isFile))) return false;
      lastLineField = index;
      return true;
    }
    if (text === '' || /^\S/.test(line)) isBelowFile = false;
    if (!/\s/.test(text) && NUMBERED_ROW.test(lines[index + 1] ?? '')) isBelowFile = isFile(text.replace(/:$/, ''));
    if (log.stamped.has(index) || NO_FINDING.test(line) || isPlacedFailure(line)) return false;
    const [, wholeFile] = ON_WHOLE_FILE.exec(text) ?? [];
    if (wholeFile !== undefined && isFile(wholeFile)) return true;
    return /\d/.test(text) && (isAboutProject(line, isFile) || isAboutMissingFile(undecorate(line).text));
  });
}

function namesFile(line: string, isFile: (path: string) => boolean): boolean {
  return (line.slice(0, MAX_LENGTH).match(PATH) ?? []).slice(-MAX_PATHS).some(isFile);
}

/** Whether a line names a project file and a line number, with a message. */
function isAboutProject(line: string, isFile: (path: string) => boolean): boolean {
  const text = line.trim();
  const complains = COMPLAINT.test(text) || CODE.test(text) || LONE_PLACE.test(line);
  const names = [...text.replace(/\bhttps?:\/\/\S*/g, (url) => ' '.repeat(url.length)).matchAll(PATH)];
  return names
    .filter(([name]) => /\.[a-z]|file$/i.test(name))
    .slice(0, MAX_PATHS)
    .some(({ 0: name, index }) => {
      const path = name.replace(/\.$/, '');
      const after = text.slice(index + path.length);
      const isSuspect = LINE_AFTER.test(after)
        ? complains || PROSE.test(after) || (LINE_BEFORE.test(after) && PROSE.test(text))
        : LINE_BEFORE.test(text) && (complains || PROSE.test(text));
      return isSuspect && isFile(path);
    });
}

/** Whether a line is a finding whose file was not found, as when the tool ran in another folder. */
function isAboutMissingFile(text: string): boolean {
  const located = locatedLineOf(text);
  if (
    located?.line === undefined ||
    !FILE_NAME.test(located.path.slice(-20)) ||
    /\s/.test(located.path) ||
    isLibraryPath(located.path.replaceAll('\\', '/'))
  )
    return false;
  const { level, code, message } = messagePartsOf(located.rest);
  const isHost = /^[\w.-]+$/.test(located.path) && located.column === undefined && code === undefined;
  return !isHost && /\p{L}/u.test(message) && (located.column ?? code ?? level) !== undefined;
}

/** Whether JSON or XML in no known format refers to lines in the project's files. */
export function looksLikeFindings(document: string, log: Log): boolean {
  const head = document.slice(0, 20 * MAX_LENGTH);
  if (
    !/(?:line|row)\w{0,10}"?\s{0,3}[:=>]\s{0,3}"?\d/i.test(head) ||
    !/message|msg|text|descri|reason|rule|code/i.test(head)
  )
    return false;
  const values = [...head.matchAll(/[">]([^"<>\s]{1,500})(?=["<])/g)].map(([, value = '']) =>
    value.replaceAll('\\\\', '/'),
  );
  return values
    .filter((value) => FILE_NAME.test(value.slice(-20)))
    .slice(0, MAX_PATHS)
    .some((written) => log.isProjectFile({ written }));
}
