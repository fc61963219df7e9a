import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { LineIndex } from '../../../model/text/lines';
import { oneLine } from '../../../model/text/wording';
import { messageOf } from '../../../unknownValues';
import { fieldsOf, objectsOf, stringOf, type Fields } from './jsonFields';
import { faultAt, MAX_NESTING } from './reportErrors';

/** Names have no namespace prefix. */
export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: readonly XmlElement[];
  readonly text: string;
}

const PREDEFINED: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const CLOSERS: Readonly<Record<string, string>> = { '<!--': '-->', '<![CDATA[': ']]>', '<?': '?>' };

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  removeNSPrefix: true,
  ignorePiTags: true,
  parseTagValue: false,
  trimValues: false,
  processEntities: false,
  cdataPropName: '#cdata',
  maxNestedTags: MAX_NESTING,
});

/** Parses the document that begins at `start`. */
export function parseXml(text: string, start: number): { value: XmlElement; end: number } {
  const { from, end } = findRoot(text, start);
  const xml = text.slice(from, end);
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- Its successor is a second package for the same check.
  const verdict = XMLValidator.validate(xml);
  if (verdict !== true) {
    const { line, col, msg } = verdict.err;
    const offset = from + new LineIndex(xml).offsetAt(line - 1, (col || 1) - 1);
    throw faultAt(text, offset, `The XML is malformed: ${oneLine(msg.replace(/ \(opened in [^)]*\)|\.$/g, ''), 200)}`);
  }
  if (end === undefined) throw faultAt(text, text.length, 'The XML is cut off');
  try {
    const [value] = elementOf('', {}, parser.parse(xml)).children;
    if (!value) throw new SyntaxError('it has no element');
    return { value, end };
  } catch (error) {
    throw faultAt(text, from, `The XML is malformed: ${oneLine(messageOf(error), 200)}`);
  }
}

export function childrenOf(element: XmlElement | undefined, name: string): XmlElement[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}

export function childOf(element: XmlElement | undefined, name: string): XmlElement | undefined {
  return element?.children.find((child) => child.name === name);
}

/** Replaces character references and the five predefined entities. No other entity is ever expanded. */
export function unescapeXml(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(amp|lt|gt|quot|apos|#\d{1,8}|#x[\da-fA-F]{1,8});/g, (reference, name: string) => {
    const code = Number(name.replace('#', '0'));
    return PREDEFINED[name] ?? (code <= 0x10ffff ? String.fromCodePoint(code) : reference);
  });
}

/** Finds the root element, and refuses what the parser should never see. It has no end if a tag was left open. */
function findRoot(text: string, start: number): { from: number; end: number | undefined } {
  const markup = /<!--|<!\[CDATA\[|<\?|<!ENTITY|<!|<[^>"']*(?:(?:"[^"]*"|'[^']*')[^>"']*){0,1000}>/y;
  let root: { from: number; closer: string } | undefined;
  let depth = 0;
  for (let offset = text.indexOf('<', start); offset >= 0; offset = text.indexOf('<', offset + 1)) {
    markup.lastIndex = offset;
    const tag = markup.exec(text)?.[0];
    if (tag === undefined) break;
    if (tag === '<!ENTITY') throw faultAt(text, offset, 'The XML declares an entity, which is not allowed');
    const closer = CLOSERS[tag];
    if (closer) offset = text.indexOf(closer, offset + tag.length);
    if (offset < 0) break;
    if (closer || tag === '<!') continue;

    root ??= { from: offset, closer: `</${/[^\s<>/]+/.exec(tag)?.[0] ?? ''}>` };
    depth += tag.startsWith('</') ? -1 : tag.endsWith('/>') ? 0 : 1;
    if (depth > MAX_NESTING) throw faultAt(text, offset, `The XML is nested more than ${MAX_NESTING} levels deep`);
    if (depth <= 0) return { from: root.from, end: offset + tag.length };
    offset += tag.length - 1;
  }
  if (root && text.trimEnd().endsWith(root.closer)) return { from: root.from, end: undefined };
  throw faultAt(text, text.length, 'The XML is cut off');
}

function elementOf(name: string, written: Fields, nodes: unknown): XmlElement {
  const attributes: Record<string, string> = {};
  for (const key in written) attributes[key] = unescapeXml(stringOf(written[key]) ?? '');
  const children: XmlElement[] = [];
  let text = '';
  for (const node of objectsOf(nodes)) {
    const key = Object.keys(node).find((candidate) => candidate !== ':@') ?? '';
    if (key === '#text') text += unescapeXml(stringOf(node[key]) ?? '');
    else if (key === '#cdata') text += stringOf(objectsOf(node[key])[0]?.['#text']) ?? '';
    else children.push(elementOf(key, fieldsOf(node[':@']), node[key]));
  }
  return { name, attributes, children, text };
}
