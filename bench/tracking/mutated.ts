import { splitLines } from '../../src/core/model/text/lines';
import type { Random } from '../support/random';
import type { Source } from './sources';
import { lineQuestion, type Trial } from './trial';

/** A line of the changing text, with the old lines that it stands for. */
interface Line {
  text: string;
  origins: number[];
  isTouched?: boolean;
}

/** Changes the text at a line, if that line lends itself to it. */
type Mutation = (lines: Line[], at: number, random: Random) => void;

const IDENTIFIER = /\b[a-z]\w{3,}\b/gi;
const KEYWORD = /^(const|return|function|this|else|null|true|false|typeof|throw|case|break|while|class)$/;
const NAMES = ['amber', 'birch', 'cobalt', 'dune', 'ember', 'fjord', 'grove', 'heath'];

const indentOf = (line: Line | undefined): number => line?.text.search(/\S/) ?? -1;
const isStatement = (line: Line | undefined): line is Line => /^\s*\w.*;$/.test(line?.text ?? '');
const namesIn = (text: string): string[] => (text.match(IDENTIFIER) ?? []).filter((word) => !KEYWORD.test(word));
const freshName = (random: Random): string => `${NAMES[random(NAMES.length)]}${'XYZ'[random(3)]}${'aeiou'[random(5)]}`;
const touch = (line: Line, text = line.text): Line => Object.assign(line, { text, isTouched: true });

/** The number of lines of the statement or block that starts at a line, or 0. */
function blockLength(lines: Line[], at: number): number {
  if (isStatement(lines[at])) return 1;
  if (!/^\s*\w.*\{$/.test(lines[at]?.text ?? '')) return 0;
  const end = lines.findIndex((line, n) => n > at && indentOf(line) >= 0 && indentOf(line) <= indentOf(lines[at]));
  return end - at < 40 && /^\s*\}[);,]*$/.test(lines[end]?.text ?? '') ? end - at + 1 : 0;
}

const move: Mutation = (lines, at, random) => {
  const length = blockLength(lines, at);
  const targets = lines.filter((line, n) => isStatement(line) && (n < at || n >= at + length));
  const target = targets[random(targets.length)];
  if (length === 0 || !target) return;
  const depth = indentOf(lines[at]);
  const indent = target.text.slice(0, indentOf(target));
  const block = lines.splice(at, length).map((line) => touch(line, line.text && indent + line.text.slice(depth)));
  lines.splice(lines.indexOf(target) + 1, 0, ...block);
};

const rename: Mutation = (lines, at, random) => {
  const [name] = namesIn(lines[at]?.text ?? '');
  if (!name || !isStatement(lines[at])) return;
  const [pattern, newName] = [new RegExp(`\\b${name}\\b`, 'g'), freshName(random)];
  for (const line of lines) if (line.text.search(pattern) >= 0) touch(line, line.text.replace(pattern, newName));
};

const split: Mutation = (lines, at, random) => {
  const line = lines[at];
  const [, head, tail] = /^(.*?\w.*?(?:, |\(| = ))(.*\w.*);$/.exec(line?.text ?? '') ?? [];
  if (!line || !head) return;
  lines.splice(at + 1, 0, { text: `${' '.repeat(indentOf(line) + 4)}${tail} ?? ${freshName(random)};`, origins: [] });
  touch(line, head.trimEnd());
};

const merge: Mutation = (lines, at, random) => {
  const [line, next] = [lines[at], lines[at + 1]];
  if (!line || !isStatement(next) || !/^\s*\w/.test(line.text)) return;
  touch(line, `${line.text} ${next.text.trim()} // ${freshName(random)}`).origins.push(...next.origins);
  lines.splice(at + 1, 1);
};

/** Replaces a third of the names in a few lines, and puts new statements among them. */
const rewrite: Mutation = (lines, at, random) => {
  for (const line of lines.slice(at, at + 5).filter((other) => !other.isTouched && namesIn(other.text).length > 2)) {
    const names = namesIn(line.text);
    let { text } = line;
    for (let n = 0; n < names.length / 3; n++)
      text = text.replace(names[random(names.length)] ?? '', freshName(random));
    touch(line, text);
    const added = `${text.slice(0, indentOf(line))}const ${freshName(random)} = check(${names[0]});`;
    if (random(3) === 0) lines.splice(lines.indexOf(line), 0, { text: added, origins: [] });
  }
};

/** Half the time, a statement from elsewhere in the file takes the place of what is deleted. */
const remove: Mutation = (lines, at, random) => {
  const length = blockLength(lines, at);
  const others = lines.filter(isStatement);
  const other = others[random(others.length * 2)];
  if (length === 0) return;
  const indent = lines[at]?.text.slice(0, indentOf(lines[at]));
  const isOther = other && !lines.slice(at, at + length).some((line) => line.text.trim() === other.text.trim());
  lines.splice(at, length, ...(isOther ? [{ text: `${indent}${other.text.trim()}`, origins: [] }] : []));
};

export const MUTATIONS = {
  'Moved and re-indented': [move],
  'Renamed identifiers': [rename],
  'Split and changed': [split],
  'Merged and changed': [merge],
  Rewritten: [rewrite],
  'Deleted or replaced': [remove],
  'All of these at once': [move, rename, split, merge, rewrite, remove],
};

/** Mutates a file about every 20 lines. Every line but the blank ones is asked for, as touched or as untouched. */
export function mutate(
  { name, text }: Source,
  mutations: Mutation[],
  random: Random,
): { touched: Trial; untouched: Trial } {
  const before = splitLines(text);
  const lines: Line[] = before.map((line, origin) => ({ text: line, origins: [origin] }));
  for (let n = 0; n < before.length / 20; n++)
    mutations[random(mutations.length)]?.(lines, random(lines.length), random);

  const after = lines.map((line) => line.text);
  const places = new Map(lines.flatMap(({ origins }, place) => origins.map((origin) => [origin, place] as const)));
  const trialOf = (wantsTouched: boolean): Trial => {
    const isTouched = (origin: number): boolean =>
      !places.has(origin) || lines[places.get(origin) ?? 0]?.isTouched === true;
    const asked = [...before.keys()].filter((origin) => before[origin]?.trim() && isTouched(origin) === wantsTouched);
    return {
      name,
      before,
      after,
      questions: asked.map((origin) => lineQuestion(before, origin, [places.get(origin)])),
    };
  };
  return { touched: trialOf(true), untouched: trialOf(false) };
}
