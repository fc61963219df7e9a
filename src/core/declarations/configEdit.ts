import { createScanner, findNodeAtLocation, parseTree, type Node, type ParseError } from 'jsonc-parser';
import type { ListKey } from './schema';

/**
 * The functions here edit a list in markers.json and touch nothing else. The `modify` of jsonc-parser
 * reformats neighbouring lines, and drops or misplaces the comments beside the item.
 */
export function appendItem(text: string, key: ListKey, item: object): string {
  const root = rootOf(text);
  if (!root) return appendItem(`${text}${/^$|\n$/.test(text) ? '' : eolOf(text)}{}${eolOf(text)}`, key, item);
  const list = findNodeAtLocation(root, [key]);
  if (!list) return appendItem(appendChild(text, root, `"${key}": []`), key, item);
  if (list.type !== 'array') throw new Error(`"${key}" is not a list.`);
  return appendChild(text, list, inline(item));
}

/** Comments inside the old item are moved above the new one. */
export function replaceItem(text: string, key: ListKey, index: number, item: object): string {
  const { offset, length } = itemOf(text, key, index);
  const lineBreak = eolOf(text) + indentAt(text, offset);
  const comments = tokensOf(text.slice(offset, offset + length)).filter(isComment);
  return (
    text.slice(0, offset) +
    [...comments.map((token) => token.text), inline(item)].join(lineBreak) +
    text.slice(offset + length)
  );
}

export function removeItem(text: string, key: ListKey, index: number): string {
  const { offset, length, parent } = itemOf(text, key, index);
  const previous = parent?.children?.[index - 1];
  const comma = commaAfter(text, offset + length);
  const head =
    comma === undefined && previous
      ? without(text.slice(0, offset), commaAfter(text, endOf(previous)))
      : text.slice(0, offset);
  const tail = without(text, comma).slice(offset + length);
  const isAloneOnLine = /\n[ \t]*$/.test(head) && /^[ \t]*\r?\n/.test(tail);
  return isAloneOnLine ? head.replace(/[ \t]*$/, '') + tail.replace(/^[ \t]*\r?\n/, '') : head + tail;
}

/** Puts `child` on a line of its own, last in an object or array. */
function appendChild(text: string, container: Node, child: string): string {
  const eol = eolOf(text);
  const outer = indentAt(text, container.offset);
  const last = container.children?.at(-1);
  const close = endOf(container) - 1;
  const needsComma = last && commaAfter(text, endOf(last)) === undefined;
  const head = needsComma ? `${text.slice(0, endOf(last))},${text.slice(endOf(last), close)}` : text.slice(0, close);
  const unit = /^([ \t]+)"/m.exec(text)?.[1] ?? '  ';
  return `${head.trimEnd()}${eol}${outer}${unit}${child}${eol}${outer}${text.slice(close)}`;
}

function rootOf(text: string): Node | undefined {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors.length > 0 || (root && root.type !== 'object')) throw new Error('It has a syntax error; fix that first.');
  return root;
}

function itemOf(text: string, key: ListKey, index: number): Node {
  const root = rootOf(text);
  const item = root && findNodeAtLocation(root, [key, index]);
  if (!item) throw new Error(`"${key}" has changed meanwhile.`);
  return item;
}

/** `{ "id": "a", "files": ["b", "c"] }` */
function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).filter(([, inner]) => inner !== undefined);
  return `{ ${entries.map(([name, inner]) => `${JSON.stringify(name)}: ${inline(inner)}`).join(', ')} }`;
}

function tokensOf(text: string): { text: string; offset: number }[] {
  const scanner = createScanner(text);
  const tokens = [];
  while (scanner.getPosition() < text.length) {
    scanner.scan();
    tokens.push({
      text: text.slice(scanner.getTokenOffset(), scanner.getPosition()),
      offset: scanner.getTokenOffset(),
    });
  }
  return tokens.filter((token) => token.text.trim() !== '');
}

function commaAfter(text: string, offset: number): number | undefined {
  const next = tokensOf(text.slice(offset)).find((token) => !isComment(token));
  return next?.text === ',' ? offset + next.offset : undefined;
}

const isComment = (token: { text: string }): boolean => token.text.startsWith('/');
const endOf = (node: Node): number => node.offset + node.length;
const eolOf = (text: string): string => (text.includes('\r\n') ? '\r\n' : '\n');
const without = (text: string, at: number | undefined): string =>
  at === undefined ? text : text.slice(0, at) + text.slice(at + 1);
const indentAt = (text: string, offset: number): string =>
  /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset) + 1))?.[0] ?? '';
