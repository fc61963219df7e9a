import type { RawFinding } from '../../reading/rawReport';
import { toolFinding } from '../knownTools';
import { matchLines, type LayoutMatch } from '../layout';
import { positionOf } from '../locatedLine';
import type { Log } from '../log';
import { LEVEL, messagePartsOf, type MessageParts } from '../messageParts';

/** A path alone, or as SQLFluff and PHP_CodeSniffer announce it. */
const HEADING = /^\s{0,4}(?:== \[(.+)\] FAIL|FILE: (.+)|(\S.*?)(?::\d+:\d+|:)?)$/;
const ROWS = [
  new RegExp(
    String.raw`^\s*(?<line>\d+):(?<column>\d+)(?:-(?<endLine>\d+):(?<endColumn>\d+))?\s+(?<level>${LEVEL}|[✖⚠ℹ×‼i]):?\s`,
    'i',
  ),
  new RegExp(String.raw`^\s+(?<level>${LEVEL}|[✖⚠])\s+(?<line>\d+):(?<column>\d+)\s`, 'i'),
  /^\s+(?:[Ll]ine )?(?<line>\d+)(?::|\s+col )(?<column>\d+):? {2}/,
  /^\s+(?:cell (?<cell>\d+):)?(?<line>\d+):(?<column>\d+):? /,
  /^\s*(?<code>[A-Z]{1,10}\d{2,5}):? +(?<line>\d+):(?<column>\d+):? /,
  /^L: *(?<line>\d+) \| P: *(?<column>\d+) \| +(?<code>\w+) \| /,
  /^ *(?<line>\d+) \| (?<level>ERROR|WARNING) +\| (?:\[[x ]\] )?/,
];
/** What may stand between a heading and its rows. */
const RULE = /^(?:[-=─━]{10,}|FOUND \d+ .*)$/;
const WRAPPED = /^ {5,}(?:\| +){0,2}(?=\S)/;
/** The tools built on unified name the plug-in after the code. */
const CODES_AT_END = [/ ([\w-]+) +re(?:mark|text|hype)-[\w-]+$/, / {2}\(?([@\w][\w@./:-]*)\)?$/];
const MAX_HEADING_LENGTH = 500;
const MAX_ENDING_LENGTH = 200;

/** A file's name, and below it a row for each finding: ESLint, Stylelint, yamllint, Vale and others. */
export function stylish(lines: readonly string[], log: Log): LayoutMatch[] {
  return matchLines(lines, (heading, start) => {
    let index = start + 1;
    while (index < start + 4 && RULE.test(lines[index] ?? '')) index++;
    const first = rowOf(lines[index]);
    const path =
      first && heading.length <= MAX_HEADING_LENGTH && HEADING.exec(heading.trimEnd())?.slice(1).find(Boolean);
    if (!path || rowOf(heading)) return undefined;
    const file = log.pathAt(start, path);
    // Rows that state their level are findings even if the file is not here.
    if (!(first.groups?.level && /^\S*[./\\]\S+$|^(?:\/|\w:\\)/.test(path)) && !log.isProjectFile(file))
      return undefined;

    const findings: RawFinding[] = [];
    for (let row; (row = rowOf(lines[index]));) {
      const groups = row.groups ?? {};
      const texts = [row.input.slice(row[0].length)];
      while (isContinued(lines, ++index)) texts.push((lines[index] ?? '').replace(WRAPPED, ''));
      findings.push(toolFinding(log, file, positionOf(groups), partsOfRow(texts, groups)));
    }
    return { start, end: index, findings };
  });
}

function rowOf(line = ''): RegExpExecArray | undefined {
  for (const pattern of ROWS) {
    const match = pattern.exec(line);
    if (match) return match;
  }
  return undefined;
}

/** A message is wrapped to its column, or has line breaks of its own and another row follows. */
function isContinued(lines: readonly string[], index: number): boolean {
  const line = lines[index] ?? '';
  if (line.trim() === '' || rowOf(line)) return false;
  if (WRAPPED.test(line)) return true;
  return /\s/.test(line.trim()) && !/^== |[/\\]/.test(line) && rowOf(lines[index + 1]) !== undefined;
}

/** The code is a column of its own, on the first line or the last. */
function partsOfRow(texts: readonly string[], given: Omit<MessageParts, 'message'>): MessageParts {
  let { code } = given;
  const pieces = texts.map((text) => {
    if (code !== undefined) return text.trim();
    const [said, name] = partedAtCode(text.trim());
    code = name;
    return said;
  });
  const message = pieces.join(' ');
  const level = given.level?.toLowerCase();
  return code === undefined ? messagePartsOf(message, { level }) : { level, code, message };
}

function partedAtCode(row: string): readonly [message: string, code?: string] {
  const [first = '', second = ''] = row.split(/ {2,}/, 2);
  // Spectral puts the code first. After the message it names the key that is meant.
  if (/^[a-z]\w*(?:-\w+)+$/.test(first) && second.includes(' ')) return [second, first];
  const [ending, code] = CODES_AT_END.map((pattern) => pattern.exec(row.slice(-MAX_ENDING_LENGTH))).find(Boolean) ?? [];
  return ending === undefined || code === undefined ? [row] : [row.slice(0, -ending.length).trimEnd(), code];
}
