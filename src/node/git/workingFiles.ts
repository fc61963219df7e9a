import { comparedTextOf, type ComparedText } from '../../core/model/history/lineOrigins';
import { isNotebookPath } from '../../core/model/markers/notebookCells';
import { decode, isBinary } from '../../core/model/text/charset';
import { factsOf } from '../fileFacts';
import { readContent } from '../scan/fileReader';
import { MAX_FILE_BYTES } from './blobs';

/** A file that markers are in, as the editor or the command line has it. */
export interface WorkingFile {
  /** Absolute. */
  readonly path: string;
  /** Where its text is, if that is not the working tree's. */
  readonly copy?: string | undefined;
  /** A value of `files.encoding`. */
  encoding(): string | undefined;
  /** Its text in the editor, which may not be saved. The version differs whenever the text does. */
  readonly open?: { readonly version: string; read(): ComparedText } | undefined;
}

export function versionOf({ path, copy = path, open }: WorkingFile): string {
  return open?.version ?? factsOf(copy)?.stamp ?? '';
}

/** Decodes one version of the file. Undefined if that version is binary. */
export function textIn(bytes: Uint8Array | undefined, file: WorkingFile): string | undefined {
  if (!bytes || isBinary(bytes)) return undefined;
  // A file's first bytes show UTF-16, and Git may store such a file as UTF-8.
  const encoding = file.encoding();
  return decode(bytes, encoding?.startsWith('utf16') ? undefined : encoding);
}

/** Undefined if the file is binary, too large or unreadable. */
export function currentContentOf(file: WorkingFile): ComparedText | undefined {
  if (file.open) return file.open.read();
  try {
    const content = readContent(file.copy ?? file.path, MAX_FILE_BYTES);
    const text = typeof content === 'string' ? undefined : textIn(content.bytes, file);
    return text === undefined ? undefined : comparedTextOf(text, isNotebookPath(file.path));
  } catch {
    return undefined;
  }
}
