import { partitionPoint } from '../../collections';
import type { ContentTypeDeclaration } from '../../declarations/contentTypesSchema';
import type { AttributeValue, Finding } from '../../model/markers/marker';
import type { Range } from '../../model/text/range';
import { formatNumber, oneLine } from '../../model/text/wording';
import { compileSelector, type FileTest } from '../content/fileSelector';
import type { Comment } from '../languages/lexer';
import type { Rule } from './rule';

/** For one rule in one file. A pattern such as `.` would otherwise fill the memory. */
export const MAX_MATCHES = 20_000;

const MAX_MESSAGE_LENGTH = 1000;
export const RULES_SOURCE = 'markers';
const OWN_FILE = /(^|\/)(markers|markers-baseline|shared-markers)\.json$/i;

/** A text with `\n` line ends, and the lookups that all rules share. */
export interface ScannedText {
  readonly text: string;
  rangeAt(start: number, end: number): Range;
  comments(): readonly Comment[];
}

export interface CompiledRule {
  readonly appliesTo: FileTest;
  find(subject: ScannedText, withFixes: boolean): Finding[];
}

export function compileRule(rule: Rule, contentTypes: readonly ContentTypeDeclaration[]): CompiledRule {
  const pattern = new RegExp(rule.pattern, rule.flags);
  return {
    appliesTo: filesOf(rule, contentTypes),
    find(subject, withFixes) {
      const { text } = subject;
      const findings: Finding[] = [];
      pattern.lastIndex = 0;
      for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
        const span = spanOf(match, rule.group);
        const resumeAt = span && rule.in && endOfWrongPart(subject, span, rule.in);
        if (resumeAt !== undefined) {
          // A rejected match must not consume text in which a valid match could start.
          pattern.lastIndex = Math.min(pattern.lastIndex, resumeAt);
        } else if (span) {
          const range = subject.rangeAt(...span);
          if (findings.length === MAX_MATCHES) return [...findings, overflowNotice(rule, range)];
          findings.push(findingOf(rule, match, range, withFixes));
        }
        if (pattern.lastIndex <= match.index) {
          pattern.lastIndex = match.index + ((text.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1);
        }
      }
      return findings;
    },
  };
}

type Span = readonly [start: number, end: number];

/** Undefined if the group took no part in the match. */
function spanOf(match: RegExpExecArray, group: number | string): Span | undefined {
  if (group === 0) return [match.index, match.index + match[0].length];
  return typeof group === 'number' ? match.indices?.[group] : match.indices?.groups?.[group];
}

/** If the span is not in the wanted part, the end of the comment or code around its first non-blank character. */
function endOfWrongPart(subject: ScannedText, [start, end]: Span, wanted: 'comments' | 'code'): number | undefined {
  const offset = start + Math.max(subject.text.slice(start, end).search(/\S/), 0);
  const comments = subject.comments();
  const next = comments[partitionPoint(comments.length, (index) => (comments[index]?.end ?? 0) <= offset)];
  if (next && next.start <= offset) return wanted === 'comments' ? undefined : next.end;
  return wanted === 'code' ? undefined : (next?.start ?? subject.text.length);
}

/** A rule without `files` skips our own JSON files, where it would match its own pattern and findings. */
function filesOf(rule: Rule, contentTypes: readonly ContentTypeDeclaration[]): FileTest {
  const matches = compileSelector(rule, contentTypes);
  if (rule.files.some((glob) => !glob.startsWith('!'))) return matches;
  return (path, firstLine) => !OWN_FILE.test(path) && matches(path, firstLine);
}

function findingOf(rule: Rule, match: RegExpExecArray, range: Range, withFixes: boolean): Finding {
  const { id, type, severity, helpUrl } = rule;
  const filledIn = (template: string): string => oneLine(expand(template, match), MAX_MESSAGE_LENGTH);
  const message = filledIn(rule.message ?? '') || id;
  const attributes: Record<string, AttributeValue> = { message, severity, code: id, source: RULES_SOURCE };
  if (helpUrl !== undefined) attributes.helpUrl = helpUrl;
  for (const [name, value] of Object.entries(rule.attributes)) {
    attributes[name] = typeof value === 'string' ? filledIn(value) : value;
  }
  if (!withFixes) return { type, range, attributes };
  const fixes = rule.fixes.map(({ label, replace }) => ({ label, edits: [{ range, text: expand(replace, match) }] }));
  return { type, range, attributes, fixes };
}

function overflowNotice({ id }: Rule, range: Range): Finding {
  const message = `The rule "${id}" has more than ${formatNumber(MAX_MATCHES)} matches in this file. From here on they are not marked.`;
  return { type: 'problem', range, attributes: { message, severity: 'info', source: RULES_SOURCE } };
}

/** Fills in `$1`, `$<name>`, `$&` and `$$` as `String.replace` does. A reference to a missing group is kept. */
function expand(template: string, match: RegExpExecArray): string {
  if (!template.includes('$')) return template;
  const isGroup = (digits: string): boolean => Number(digits) > 0 && Number(digits) < match.length;

  return template.replace(/\$(?:[$&]|\d\d?|<[^>$]*>)/g, (reference) => {
    const key = reference.slice(1);
    if (key === '$') return '$';
    if (key === '&') return match[0];
    if (key.startsWith('<')) {
      const name = key.slice(1, -1);
      return match.groups && name in match.groups ? (match.groups[name] ?? '') : reference;
    }
    if (isGroup(key)) return match[Number(key)] ?? '';
    // With fewer than ten groups, `$10` is the first group and a zero.
    return isGroup(key.charAt(0)) ? (match[Number(key.charAt(0))] ?? '') + key.slice(1) : reference;
  });
}
