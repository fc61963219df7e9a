import { partitionPoint } from '../../collections';
import type { ContentTypeDeclaration } from '../../declarations/contentTypesSchema';
import { escapePattern } from '../../model/text/escaping';
import { formatNumber } from '../../model/text/wording';
import { compileSelector, type FileSelector, type FileTest } from '../content/fileSelector';
import type { Comment } from '../languages/lexer';
import { MAX_MESSAGE_LENGTH, type Tag } from './task';

/** A user's task pattern, with its defaults filled in. */
export interface TaskPattern extends FileSelector {
  readonly pattern: string;
  readonly flags: string;
  readonly in: 'comments' | 'code' | undefined;
  readonly tag: string | undefined;
}

export const GROUP_NAMES = ['tag', 'owner', 'subTag', 'message'];

/** For one pattern in one file. A pattern such as `.` would otherwise fill the memory. */
const MAX_PATTERN_MATCHES = 100_000;

/** Files in which a pattern would match its own declaration. */
const CONFIG_FILE =
  /(^|\/)((markers|markers-baseline|shared-markers|\.vscode\/settings)\.json|[^/]*\.code-workspace)$/i;

type Span = readonly [start: number, end: number];

/** One match of a pattern. */
export interface PatternMatch {
  /** The start of the tag, or else of the first non-blank character. */
  readonly start: number;
  readonly tagEnd: number | undefined;
  readonly matchEnd: number;
  /** The end of the message, or else of the line or the comment. */
  readonly end: number;
  readonly tag: string | undefined;
  readonly owner: string | undefined;
  readonly subTag: string | undefined;
  readonly message: string | undefined;
}

export interface CompiledPattern {
  readonly appliesTo: FileTest;
  /** @param tagged the offsets of tasks found by tags, which count as comments even in prose */
  find(text: string, comments: () => readonly Comment[], tagged: ReadonlySet<number>): PatternMatch[];
}

/** Replaces `$TAGS` by the tags as whole words, longest first. */
export function expandTags(pattern: string, tags: readonly Pick<Tag, 'name'>[]): string {
  const words = tags
    .map(({ name }) => name)
    .sort((a, b) => b.length - a.length)
    .map((name) => (/^\w/.test(name) ? '\\b' : '') + escapePattern(name) + (/\w$/.test(name) ? '\\b' : ''));
  return pattern.replace(/\\.|\$TAGS/g, (part) => (part === '$TAGS' ? `(?:${words.join('|') || '[]'})` : part));
}

export function compilePattern(
  declared: TaskPattern,
  tags: readonly Tag[],
  contentTypes: readonly ContentTypeDeclaration[],
): CompiledPattern {
  const pattern = new RegExp(expandTags(declared.pattern, tags), declared.flags);
  const anyTag = new RegExp(expandTags('$TAGS', tags), pattern.ignoreCase ? 'i' : '');
  const selects = compileSelector(declared, contentTypes);
  const staysOutOfConfig = declared.in !== 'comments' && declared.files.every((glob) => glob.startsWith('!'));

  const tagSpanOf = (match: RegExpExecArray): Span | undefined => {
    const named = match.indices?.groups?.tag;
    if (named && named[1] > named[0]) return named;
    const found = declared.tag === undefined ? anyTag.exec(match[0]) : null;
    return found ? [match.index + found.index, match.index + found.index + found[0].length] : undefined;
  };

  return {
    appliesTo: (path, firstLine) => !(staysOutOfConfig && CONFIG_FILE.test(path)) && selects(path, firstLine),
    find(text, comments, tagged) {
      const hits: PatternMatch[] = [];
      pattern.lastIndex = 0;
      for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
        const tagSpan = tagSpanOf(match);
        const start = tagSpan?.[0] ?? match.index + match[0].search(/\S/);
        if (tagSpan ?? start >= match.index) {
          const all = comments();
          const next = all[partitionPoint(all.length, (index) => (all[index]?.end ?? 0) <= start)];
          const around = next && next.start <= start ? next : undefined;
          if (declared.in === (around || tagged.has(start) ? 'code' : 'comments')) {
            // A rejected match must not consume text in which a valid match could start.
            pattern.lastIndex = Math.min(pattern.lastIndex, around?.end ?? next?.start ?? text.length);
          } else {
            const hit = hitOf(match, start, tagSpan?.[1], around?.textEnd ?? text.length);
            hits.push({ ...hit, tag: tagSpan ? text.slice(...tagSpan).trim() : declared.tag });
          }
        }
        if (hits.length > MAX_PATTERN_MATCHES)
          throw new Error(`It has more than ${formatNumber(MAX_PATTERN_MATCHES)} matches`);
        if (pattern.lastIndex <= match.index)
          pattern.lastIndex = match.index + ((text.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1);
      }
      return hits;
    },
  };
}

/** @param textEnd where the words of the comment end, so that `.*` does not take its closer */
function hitOf(
  match: RegExpExecArray,
  start: number,
  tagEnd: number | undefined,
  textEnd: number,
): Omit<PatternMatch, 'tag'> {
  const { input: text, groups, indices } = match;
  const matchEnd = match.index + match[0].length;
  const [from, to] = indices?.groups?.message ?? [0, 0];
  // A message may run on over further line comments, but not past a closer on its own line.
  const isPastCloser = from <= textEnd && textEnd < to && text[textEnd] !== '\n';
  const message = text.slice(from, isPastCloser ? textEnd : to).trimEnd();
  const line = text.slice(start, Math.min(textEnd, start + MAX_MESSAGE_LENGTH + 1)).split('\n', 1)[0] ?? '';
  return {
    start,
    tagEnd,
    matchEnd,
    end: Math.max(message ? from + message.length : start + line.trimEnd().length, tagEnd ?? start + 1),
    owner: groups?.owner?.trim() || undefined,
    subTag: groups?.subTag?.trim() || undefined,
    message: message || undefined,
  };
}
