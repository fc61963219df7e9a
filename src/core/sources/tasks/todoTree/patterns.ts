import type { TagDeclaration, TaskPatternDeclaration } from '../../../declarations/taskSchema';
import { escapePattern } from '../../../model/text/escaping';
import { BOXES } from '../checkboxes';
import { expandTags, GROUP_NAMES } from '../patterns';
import { patternFaults, subTagFault } from '../resolveTasks';
import { asBoolean, type TodoTreeSettings } from './settings';

/** The default patterns of Todo Tree and Better Todo Tree: a tag that starts a comment, a line or a list item. */
const THEIR_DEFAULTS = [
  String.raw`(//|#|<!--|;|/\*|^|^[ \t]*(-|\d+.))\s*($TAGS)`,
  String.raw`(^|//|#|<!--|;|/\*|^[ \t]*(-|\d+.))\s*(?=\[x\]|\[ \]|[A-Za-z0-9_])($TAGS)(?![A-Za-z0-9_])`,
];
/** An escape, a character class or the opening of a named group. */
const PART = /\\.|\[(?:\\.|[^\]\\])*\]|\(\?P?<\w+>/g;
const NAMES_COMMENT_MARK = /\\?\/\\?\/|#|<!--/;
/** Rejects a tag after a comment opener in code, since it is then inside a string or is a name. */
const NOT_A_FALSE_HIT = String.raw`(?<!(?:^|//|#|<!--|;|/\*)[ \t]{0,80})`;
/** Kotlin's `TODO()`, and Rust's `todo!()` where letter case is ignored. Todo Tree finds both by the tag TODO. */
const TODO_CALL = String.raw`TODO(?=!\(|\([")])`;

export interface ImportedSearch {
  readonly position: 'start' | 'patterns';
  readonly patterns: readonly TaskPatternDeclaration[];
  /** The checkboxes that Todo Tree lists. */
  readonly boxes: readonly string[];
}

/** Imports how tasks are found. An unusable regular expression falls back to the default. */
export function importSearch(
  settings: TodoTreeSettings,
  tags: readonly TagDeclaration[],
  ignoreCase: boolean,
): ImportedSearch {
  // Tags such as `todo!`, which are written in code.
  const inCode = tags.map(({ name }) => name).filter((name) => /\p{L}/u.test(name) && !isPlain(name));
  const calls = tags.some(({ name }) => name === 'TODO') ? [TODO_CALL] : [];
  const codeTags = inCode.map(escapePattern);
  const spansLines = settings.take('regex.enableMultiLine', asBoolean) === true;
  const own = settings.take('regex.regex', (value) => {
    if (typeof value !== 'string' || value.trim() === '') return undefined;
    return THEIR_DEFAULTS.includes(value) ? 'default' : translated(value, ignoreCase, spansLines);
  });

  if (own === undefined || own === 'default') {
    const startingStatement = (sources: readonly string[]): TaskPatternDeclaration => ({
      pattern: String.raw`(?:^|;)[ \t]*(?<tag>${sources.join('|')})`,
      ...(ignoreCase && { flags: 'i' }),
    });
    return {
      position: 'start',
      patterns: [
        ...(codeTags.length > 0 ? [startingStatement(codeTags)] : []),
        ...(calls.length > 0
          ? [{ ...startingStatement(calls), files: `**/*.{kt,kts${ignoreCase ? ',rs' : ''}}` }]
          : []),
      ],
      boxes: BOXES.filter((box) => tags.some(({ name }) => name === box || (ignoreCase && name === box.toLowerCase()))),
    };
  }

  const compiled = new RegExp(expandTags(own.pattern, tags), own.flags);
  const boxes = BOXES.filter((box) => [`- ${box} a`, `* ${box} a`].some((item) => compiled.test(item)));
  const isForComments = own.pattern.includes('$TAGS') && NAMES_COMMENT_MARK.test(own.pattern);
  if (!isForComments) return { position: 'patterns', patterns: [own], boxes };
  const inPlaceOfTags = `(?:${[...codeTags, ...calls, `${NOT_A_FALSE_HIT}$TAGS`].join('|')})`;
  const outside = own.pattern.replaceAll('$TAGS', () => inPlaceOfTags);
  const patterns: TaskPatternDeclaration[] = [
    { ...own, in: 'comments' },
    { ...own, pattern: outside, in: 'code' },
  ];
  return { position: 'patterns', patterns, boxes };
}

/** Todo Tree also accepts a pattern without a group, to shorten labels. We have no counterpart for that. */
export function importSubTagPattern(settings: TodoTreeSettings): string | undefined {
  return settings.take('regex.subTagRegex', (value) =>
    typeof value === 'string' && (value === '' || subTagFault(value) === undefined) ? value : undefined,
  );
}

function isPlain(name: string): boolean {
  return BOXES.includes(name) || /^[\p{L}\p{N}_ -]+:?$/u.test(name);
}

/** Translates from ripgrep's dialect, which matches within one line unless told otherwise. */
function translated(regex: string, ignoreCase: boolean, spansLines: boolean): TaskPatternDeclaration | undefined {
  // JavaScript would silently read these constructs as something else.
  if (/\[:\^?[a-z]+:\]/.test(regex) || regex.match(PART)?.some((part) => /^\\[AzhK]$/.test(part))) return undefined;
  const keepsToLine = !spansLines && !regex.includes('\\n');
  const pattern = regex.replace(/^\(\?i\)/, '').replace(PART, (part) => {
    if (part.startsWith('(')) {
      const name = part.slice(part.indexOf('<') + 1, -1);
      return GROUP_NAMES.includes(name) || regex.includes(`\\k<${name}>`) ? `(?<${name}>` : '(';
    }
    if (!keepsToLine) return part;
    if (part === '\\s') return String.raw`[^\S\n]`;
    return /^\[\^|\\[sWD]/.test(part) ? String.raw`(?:(?!\n)${part})` : part;
  });
  const flags = [
    ignoreCase || regex.startsWith('(?i)') ? 'i' : '',
    spansLines ? 's' : '',
    /\\p\{/i.test(regex) ? 'u' : '',
  ].join('');
  const declaration = { pattern, ...(flags && { flags }) };
  return patternFaults(declaration).length === 0 ? declaration : undefined;
}
