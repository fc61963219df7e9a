// Where a new comment can go without changing what a text means.
import { groupBy, memoize } from '../../collections';
import { LineIndex, splitLines, type Lines } from '../../model/text/lines';
import { LANGUAGES } from './languages';
import { blanked, commentsIn, type Comment, type Syntax } from './lexer';

interface Delimiters {
  readonly open: string;
  readonly close: string;
}

const MARKUP: Delimiters = { open: '<!-- ', close: ' -->' };
const JSX: Delimiters = { open: '{/* ', close: ' */}' };
/** At each place, the first of these that the language reads as a comment is used. */
const USUAL: readonly Delimiters[] = [
  { open: '// ', close: '' },
  { open: '# ', close: '' },
  { open: '/* ', close: ' */' },
  { open: '-- ', close: '' },
  MARKUP,
];
const WITH_JSX = ['javascript', 'javascriptreact', 'typescriptreact'];
const WITH_TEMPLATES = ['vue', 'svelte', 'astro', 'html'];
/** Our syntaxes for these languages accept comments that their real parsers reject. */
const WITHOUT_COMMENTS = ['json', 'mdx'];

/** A shebang or an encoding, which counts only at the top of a file. */
const HEADER = /^\ufeff?(?:#!|#.*coding[:=]|@charset |<\?xml)/;
/** What closes a here-document or a code fence must be alone on its line. */
const CLOSER = /^[\s>]*[\w`~=.!-]+\s*$/;

export const indentOf = (line: string): string => /^[ \t]*/.exec(line)?.[0] ?? '';

export class CommentPlaces {
  readonly lines: Lines;
  /** The text with `\n` line ends. All offsets refer to it. */
  readonly text: string;
  readonly index: LineIndex;
  /** The lines, with spaces in place of comments. */
  readonly code: Lines;

  private readonly syntax: Syntax;
  private readonly byLastLine: ReadonlyMap<number, readonly Comment[]>;
  /** For each line, and for the end of the text: how to write a comment before it. */
  private readonly before: (Delimiters | undefined)[] = [];
  private readonly preformatted: ReadonlySet<number>;
  private readonly markdown: ReturnType<typeof markdownPlaces> | undefined;

  /** @param inTemplates whether to use the markup around the scripts and styles of a page or a component */
  constructor(
    text: string,
    readonly language: string,
    inTemplates: boolean,
  ) {
    this.lines = splitLines(text);
    this.text = this.lines.join('\n');
    this.index = new LineIndex(this.text);
    this.syntax = (WITHOUT_COMMENTS.includes(language) ? undefined : LANGUAGES.get(language)?.syntax) ?? [];
    this.markdown = language === 'markdown' ? markdownPlaces(this.lines) : undefined;
    const comments = commentsIn(this.text, this.syntax);
    this.byLastLine = groupBy(comments, ({ end }) => this.index.positionAt(end).line);
    this.code = blanked(this.text, comments).split('\n');
    this.preformatted = this.linesBeginningIn(
      [...this.text.matchAll(/<pre[\s>][^]*?(?:<\/pre|$)/g)].map(({ 0: all, index }) => ({
        start: index,
        end: index + all.length,
      })),
    );

    const inComments = this.linesBeginningIn(comments);
    const free = [...this.lines.keys(), this.lines.length].filter(
      (line) => !inComments.has(line) && !this.code[line - 1]?.endsWith('\\'),
    );
    for (const delimiters of [...USUAL, JSX]) {
      if (delimiters === MARKUP && !inTemplates && WITH_TEMPLATES.includes(language)) continue;
      const untried = free.filter((line) => !this.before[line] && this.suits(delimiters, line));
      if (untried.length > 0) this.tryBefore(untried, delimiters);
    }
  }

  /** The comments that end on a line. */
  commentsOn(line: number): readonly Comment[] {
    return this.byLastLine.get(line) ?? [];
  }

  /** The comment that runs to the end of a line. */
  lineCommentOn(line: number): Comment | undefined {
    return this.commentsOn(line).find(({ end, textEnd }) => end === textEnd);
  }

  isHeader(line: number): boolean {
    return line < 2 && HEADER.test(this.lines[line] ?? '');
  }

  /** How to write a comment on a new line above this one, if that is safe. */
  above(line: number): Delimiters | undefined {
    return this.markdown?.allowsAbove(line) === false ? undefined : this.before[line];
  }

  /** How to write a comment at the end of a line, if that is safe. */
  readonly atEnd = memoize((line: number): Delimiters | undefined => {
    const delimiters = this.before[line + 1];
    if (!delimiters || this.markdown?.allowsAtEnd(line) === false) return undefined;
    if (this.before[line] || this.lineCommentOn(line)) return delimiters;
    const mayClose = delimiters !== JSX && !this.code[line - 1]?.endsWith('\\');
    if (mayClose && CLOSER.test(this.lines[line] ?? '')) return undefined;
    // The line begins inside a literal, so test whether the literal ends before the line does.
    const end = this.index.offsetAt(line, Infinity);
    const trial = `${this.text.slice(0, end)} ${delimiters.open}x${delimiters.close}`;
    const last = commentsIn(trial + this.text.slice(end), this.syntax, trial.length).at(-1);
    return last && last.start > end ? delimiters : undefined;
  });

  private linesBeginningIn(spans: readonly Pick<Comment, 'start' | 'end'>[]): Set<number> {
    const lines = new Set<number>();
    for (const { start, end } of spans) {
      const { startLine, endLine } = this.index.rangeAt(start, end);
      for (let line = startLine + 1; line <= endLine; line++) lines.add(line);
    }
    return lines;
  }

  private suits(delimiters: Delimiters, line: number): boolean {
    if (delimiters === JSX) return WITH_JSX.includes(this.language) && !this.isBetweenWords(line);
    if (delimiters !== MARKUP || this.markdown) return true;
    // Only before a tag. Inside a tag, the `>` of the trial comment would close it.
    return /^\s*</.test(this.lines[line] ?? '') && !this.preformatted.has(line);
  }

  /** JSX reads a line break between two pieces of text as a space, and drops one that is next to a comment. */
  private isBetweenWords(line: number): boolean {
    return !/[>}]$/.test(this.filledLine(line - 1, -1).trimEnd()) && !/^\s*[<{]/.test(this.filledLine(line, 1));
  }

  /** The first line from this one on, upwards or downwards, that is not blank. */
  private filledLine(line: number, step: 1 | -1): string {
    while (this.lines[line]?.trim() === '') line += step;
    return this.lines[line] ?? '';
  }

  /** Writes a comment before all these lines at once, and asks the lexer which of them are comments. */
  private tryBefore(lines: readonly number[], delimiters: Delimiters): void {
    const [wanted, lineAt] = [new Set(lines), new Map<number, number>()];
    let trial = '';
    for (const [line, text] of [...this.lines, ''].entries()) {
      if (wanted.has(line)) {
        trial += indentOf(this.filledLine(line, 1));
        lineAt.set(trial.length + (delimiters === JSX ? 1 : 0), line);
        trial += `${delimiters.open}x${delimiters.close}\n`;
      }
      trial += `${text}\n`;
    }
    for (const { start } of commentsIn(trial, this.syntax)) {
      const line = lineAt.get(start);
      if (line !== undefined) this.before[line] = delimiters;
    }
  }
}

const FRONT_MATTER = /^\ufeff?(?:---|\+\+\+)\s*$/;
const LIST_ITEM = /^\s*(?:[-*+]|\d+[.)])(?:\s|$)/;
const INDENTED = /^(?: {4}| {0,3}\t)/;
/** A heading, a link's definition, a row of a table, a rule, an underline or nothing. */
const NOT_PROSE = /^[\s>]*(?:#|\[[^\]]*\]:|\|)|^[-\s>=*_|:]*$/;
const TABLE_RULE = /^(?=.*\|)(?=.*-)[-\s>|:]*$/;
/** A tag or a link's target that goes on in the next line. */
const UNCLOSED = /<[a-z][^<>]*$|\]\([^()]*$/i;
/** A tag alone on a line starts an HTML block, which a comment after it would undo. */
const LONE_TAG = /^\s*<[^<>]*>\s*$/;
const VERBATIM_MARK = /^\s*\$\$\s*$|<\/?(?:pre|script|style|textarea)\b/gi;

/**
 * In Markdown, a comment on its own line ends a paragraph, list or table, and a comment after a line can change the
 * line's kind. Code fences are left to the lexer.
 */
function markdownPlaces(lines: Lines): Record<'allowsAbove' | 'allowsAtEnd', (line: number) => boolean> {
  const at = (line: number): string => lines[line] ?? '';
  const isBlank = (line: number): boolean => at(line).trim() === '';
  const frontMatterEnd = FRONT_MATTER.test(at(0))
    ? lines.findIndex((text, line) => line > 0 && FRONT_MATTER.test(text))
    : -1;
  let marks = 0;
  const endsVerbatim = lines.map((text) => (marks += text.match(VERBATIM_MARK)?.length ?? 0) % 2 === 1);

  function isIndentedCode(line: number): boolean {
    if (!INDENTED.test(at(line))) return false;
    if (!LIST_ITEM.test(at(line))) return true;
    while (line > 0 && (isBlank(line) || /^\s/.test(at(line))) && !/^ {0,3}[-*+\d]/.test(at(line))) line--;
    return INDENTED.test(at(line)) || !LIST_ITEM.test(at(line));
  }

  return {
    allowsAbove: (line) =>
      line > frontMatterEnd &&
      !endsVerbatim[line - 1] &&
      (isBlank(line - 1) || line === frontMatterEnd + 1) &&
      !isBlank(line) &&
      !LIST_ITEM.test(at(line)) &&
      !INDENTED.test(at(line)),
    allowsAtEnd(line) {
      if (line <= frontMatterEnd || endsVerbatim[line] || NOT_PROSE.test(at(line)) || isIndentedCode(line))
        return false;
      if (LONE_TAG.test(at(line))) return false;
      let first = line;
      while (!isBlank(first - 1)) first--;
      if (lines.slice(first, line + 2).some((text) => TABLE_RULE.test(text))) return false;
      const paragraph = lines.slice(first, line + 1).join('\n');
      const isInCodeSpan = (paragraph.match(/`+/g)?.length ?? 0) % 2 === 1;
      return !isInCodeSpan && !UNCLOSED.test(paragraph) && !/^ {0,3}(?:=+|-+)\s*$/.test(at(line + 1));
    },
  };
}

const CONTINUED = /(?:\||\|&|&&)$/;
const BEFORE_BRANCH = /(?:;;|;;?&|\bcase\s.*\sin|\(\))$/;
const NO_COMMAND = /^\s*(?:$|(?:then|elif|else|fi|do|done|esac|in)(?![\w=-])|[});`])/;
/** Quotes and escapes, which hide brackets, and then the brackets. */
const BRACKETS = /\\.|'[^']*'|"(?:\\.|[^"\\])*"|=\(|\(\(|\[\[(?=\s|$)|(?<!\S)\]\]|[()]/g;

/** Returns a function for the first line of a line's statement, or the reason why no comment can go above it. */
export function statementStarts(places: CommentPlaces): (line: number) => number | string {
  const { code, language } = places;
  const isShell = language === 'shellscript';
  const inWords = isShell ? linesInWordLists(places) : new Set<number>();
  function codeBefore(line: number): string {
    while (code[line - 1]?.trim() === '') line--;
    return code[line - 1]?.trim() ?? '';
  }
  const isContinuation = (line: number): boolean =>
    !places.above(line) || inWords.has(line) || (isShell && CONTINUED.test(codeBefore(line)));

  return (line) => {
    while (line > 0 && isContinuation(line)) line--;
    if (!isShell) return line;
    if (codeBefore(line) === '') return 'A comment before the first command would count for the whole file.';
    return BEFORE_BRANCH.test(codeBefore(line)) || NO_COMMAND.test(code[line] ?? '')
      ? 'The comment can only stand before a whole command, and this line does not begin one.'
      : line;
  };
}

/** The lines of a shell script that begin inside an array, arithmetic or `[[ ]]`, where there are no commands. */
function linesInWordLists(places: CommentPlaces): Set<number> {
  const inside = new Set<number>();
  let [depth, first] = [0, 0];
  for (const [line, text] of places.code.entries()) {
    if (depth === 0 && !places.above(line) && !places.code[line - 1]?.endsWith('\\')) continue;
    for (const [mark] of text.matchAll(BRACKETS)) {
      if (depth === 0 && !['=(', '((', '[['].includes(mark)) continue;
      if (depth === 0) first = line;
      depth += mark === '((' ? 2 : ['(', '=(', '[['].includes(mark) ? 1 : [')', ']]'].includes(mark) ? -1 : 0;
      if (depth === 0) for (let each = first + 1; each <= line; each++) inside.add(each);
    }
  }
  return inside;
}
