import * as vscode from 'vscode';
import { isInNotebook } from '../../core/model/markers/notebookCells';
import type { Resource } from '../../core/model/markers/resource';
import { charsetOf, isBinary, sniffCharset } from '../../core/model/text/charset';
import { describeContent } from '../../node/content/contentDescription';
import type { EditableContent } from '../../node/content/editSafety';
import { readBytes } from './fileBytes';
import { MAX_TEXT_BYTES } from './fileTexts';
import type { FileAccess } from './host';

/** Undefined for a missing or binary file, and for a notebook's cell. */
export async function readFileContent(access: FileAccess, resource: Resource): Promise<EditableContent | undefined> {
  const { resources, texts, configuration } = access;
  const uri = resources.uriOf(resource);
  const bytes = isInNotebook(resource) ? undefined : await readBytes(uri, MAX_TEXT_BYTES).catch(() => undefined);
  if (!bytes || isBinary(bytes)) return undefined;

  const { folder, path } = resources.folders.placeOf(resource);
  const declared = configuration.registry.contentTypes.get(folder?.resource ?? '');
  const encoding = texts.documentOf(resource)?.encoding ?? (await openingEncodingOf(uri, bytes));
  const description = describeContent(path, bytes, declared, encoding);
  return description && { bytes, description, editorCharset: charsetOf(bytes, encoding) };
}

/** Only a document tells what VS Code guesses, or takes from a language's settings. */
async function openingEncodingOf(uri: vscode.Uri, bytes: Uint8Array): Promise<string | undefined> {
  const fixed = encodingOf(vscode.workspace.getConfiguration(undefined, uri));
  if (fixed !== undefined || sniffCharset(bytes)) return fixed;
  return vscode.workspace.openTextDocument(uri).then(
    ({ encoding }) => encoding,
    () => undefined,
  );
}

/** `files.encoding`, or undefined where the encoding depends on the file: on its language, or on VS Code's guess. */
export function encodingOf(settings: vscode.WorkspaceConfiguration): string | undefined {
  const isPerLanguage = (key: string): boolean => (settings.inspect(key)?.languageIds?.length ?? 0) > 0;
  if (settings.get('files.autoGuessEncoding') || ['files.encoding', 'files.autoGuessEncoding'].some(isPerLanguage)) {
    return undefined;
  }
  return String(settings.get<unknown>('files.encoding', 'utf8'));
}
