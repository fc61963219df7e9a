import { parse, type ParseError } from 'jsonc-parser';
import { decode, isBinary } from '../model/text/charset';
import { LineIndex } from '../model/text/lines';
import { isObject } from '../unknownValues';

export const MAX_FILE_BYTES = 2 * 1024 * 1024;
/** A stored attribute holds 65,535 bytes, and a character takes up to three. */
const MAX_LABEL_LENGTH = 20_000;

export interface ListedBookmark {
  /** With `/` between its parts. */
  readonly path: string;
  /** From 0. */
  readonly line: number;
  readonly label: string;
}

export interface BookmarksFile {
  readonly bookmarks: readonly ListedBookmark[];
  /** One sentence for each entry that had to be left out. */
  readonly faults: readonly string[];
}

/** Reads the `.vscode/bookmarks.json` of the Bookmarks extension. Throws if the file as a whole cannot be read. */
export function parseBookmarksFile(bytes: Uint8Array, encoding?: string): BookmarksFile {
  if (isBinary(bytes)) throw new Error('It is not a text file.');
  const root = parseJson(decode(bytes, encoding));
  const files = root === undefined ? [] : isObject(root) && root.files;
  if (!Array.isArray(files)) throw new Error('It has no "files" list, so it is not a file of the Bookmarks extension.');

  const bookmarks: ListedBookmark[] = [];
  const faults: string[] = [];
  files.forEach((file: unknown, fileIndex) => {
    if (!isObject(file) || typeof file.path !== 'string' || !file.path.trim() || !Array.isArray(file.bookmarks)) {
      faults.push(`Entry ${fileIndex + 1} of "files" needs a "path" and a "bookmarks" list.`);
      return;
    }
    const path = file.path.trim().replaceAll('\\', '/');
    file.bookmarks.forEach((entry: unknown, index) => {
      const { line: written, label } = isObject(entry) ? entry : {};
      const line = typeof written === 'string' && /^\d+$/.test(written) ? Number(written) : written;
      const text = typeof label === 'string' || typeof label === 'number' ? String(label).trim() : '';
      const which = `Bookmark ${index + 1} of ${path}`;
      if (!isLine(line)) faults.push(`${which} needs a whole number from 0 as its "line".`);
      else if (text.length > MAX_LABEL_LENGTH) faults.push(`${which} has a label of over 20,000 characters.`);
      else bookmarks.push({ path, line, label: text });
    });
  });
  return { bookmarks, faults };
}

function parseJson(text: string): unknown {
  const lineAt = (offset: number): number => new LineIndex(text).positionAt(offset).line + 1;
  const undecoded = text.indexOf('\ufffd');
  if (undecoded >= 0) throw new Error(`Line ${lineAt(undecoded)} is in an unknown encoding. Save the file as UTF-8.`);
  const conflict = text.search(/^<{7} /m);
  if (conflict >= 0) throw new Error(`Line ${lineAt(conflict)} has a merge conflict. Resolve it first.`);

  const errors: ParseError[] = [];
  const root: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors[0]) throw new Error(`Line ${lineAt(errors[0].offset)} is not valid JSON.`);
  return root;
}

function isLine(value: unknown): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < 2 ** 31 - 1;
}
