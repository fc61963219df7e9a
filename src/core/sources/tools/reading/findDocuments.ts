import type { Readers } from '../formats/documentFormats';
import { ReportError } from '../importedReport';
import { parseJson } from './jsonSyntax';
import type { RawReport, Reader } from './rawReport';
import { checkCount } from './reportErrors';
import { parseXml } from './xmlSyntax';

/** Tells a damaged report from other text in brackets. */
const REPORT_SIGN =
  /sarif|"(?:runs|filePath|check_name|fingerprint|compiler-message|generalDiagnostics)"|<(?:\?xml|checkstyle|pmd|BugCollection|testsuite|results)/;
/** A false start may cost a pass over the text, so a long text is allowed fewer. */
const MIN_FALSE_STARTS = 20;
const FALSE_START_CHARACTERS = 5_000_000;

/** JSON or XML, somewhere in a text. With neither report nor error, it is in no known format. */
export interface FoundDocument {
  readonly start: number;
  readonly end: number;
  /** Such as `XML with the root "project"`. */
  readonly what: string;
  readonly report?: RawReport | undefined;
  /** Set if the document is damaged, or says that its tool failed. */
  readonly error?: ReportError;
}

/** The documents among other lines: a package manager prints a banner, and a command may run several tools. */
export function documentsIn(text: string, readers: Readers): FoundDocument[] {
  const documents: FoundDocument[] = [];
  if (readers.json.length + readers.xml.length === 0) return documents;
  let falseStarts = Math.max(MIN_FALSE_STARTS, FALSE_START_CHARACTERS / text.length);
  let damaged = 0;
  for (let next = nextDocumentStart(text); next && damaged < MIN_FALSE_STARTS;) {
    const { start, head } = next;
    // The head may reach into a later document.
    const isMeant = REPORT_SIGN.test(head.slice(0, endOfDamage(head, 0)));
    let document: FoundDocument | undefined;
    try {
      if (falseStarts > 0 || isMeant) document = documentAt(text, start, readers);
    } catch (error) {
      if (!(error instanceof ReportError)) throw error;
      if (isMeant) {
        documents.push({ start, end: endOfDamage(text, start), what: 'text', error });
        damaged++;
      } else falseStarts--;
    }
    if (document) checkCount(documents.push(document));
    const from = Math.max(documents.at(-1)?.end ?? 0, start + 1);
    // Some tools end a report without a line break, and the next follows at once.
    const adjoining = document ? text.slice(from, from + head.length) : '';
    next = DOCUMENT_START.test(adjoining) ? { start: from, head: adjoining } : nextDocumentStart(text, from);
  }
  return documents;
}

/** Throws if the document is malformed. */
export function documentAt(text: string, start: number, readers: Readers): FoundDocument {
  if (text[start] === '<') {
    const { value, end } = parseXml(text, start);
    return { start, end, what: `XML with the root "${value.name.slice(0, 50)}"`, ...readWith(readers.xml, value) };
  }
  const { value, end } = parseJson(text, start);
  // An empty list could be any tool's.
  const [first] = readers.json;
  if (first && Array.isArray(value) && value.length === 0)
    return { start, end, what: 'JSON', report: { format: first.format, findings: [] } };
  return { start, end, what: 'JSON', ...readWith(readers.json, value) };
}

function readWith<Document>(
  readers: readonly Reader<Document>[],
  document: Document,
): Pick<FoundDocument, 'report' | 'error'> {
  const reader = readers.find((candidate) => candidate.recognises(document));
  try {
    return { report: reader && { format: reader.format, ...reader.read(document) } };
  } catch (error) {
    if (error instanceof ReportError) return { error };
    throw error;
  }
}

/** A damaged document is taken to go on to an unindented closing bracket, or to a line that is plainly a log's. */
function endOfDamage(text: string, start: number): number {
  const logLine = /\n(?=[\w./])|(?<=\n[\]}])/g;
  logLine.lastIndex = start;
  return logLine.exec(text)?.index ?? text.length;
}

/** Logs also have lines that begin with a bracket: `[javac]`, `[ 50%]`, `<stdin>:1`. */
export const DOCUMENT_START = /^(?:\{\s*(?:["}]|$)|\[\s*(?:[{\]]|$)|<[?!]|<[\w:.-]*$|<[a-z][\w:.-]*(?:[\s/]|>(?!:)))/i;

/** A line with carets below it is source that a tool quotes. */
const QUOTED = /^.*\r?\n[ \t]*\^[~^]*[ \t]*(?:\r?\n|$)/;
const HEAD_LENGTH = 500;

/** The next place at or after `from` where a line may begin a JSON or XML document, with the text that follows. */
function nextDocumentStart(text: string, from = 0): { start: number; head: string } | undefined {
  // With colours on, a tool may reset them before its report.
  // eslint-disable-next-line no-control-regex -- The escape character.
  const brackets = /^(?:\x1b\[\d{0,3}m){0,5}[ \t]*[<[{]/gm;
  brackets.lastIndex = from;
  while (brackets.test(text)) {
    const start = brackets.lastIndex - 1;
    const head = text.slice(start, start + HEAD_LENGTH);
    if (DOCUMENT_START.test(head) && !QUOTED.test(head)) return { start, head };
  }
  return undefined;
}
