import { readFile } from 'node:fs/promises';
import * as vscode from 'vscode';
import { forEachParallel } from '../../../core/concurrency';
import { cellOf, cellResource, fileOf, isNotebookPath } from '../../../core/model/markers/notebookCells';
import type { Resource } from '../../../core/model/markers/resource';
import { sourceIn, withSources } from '../../../core/model/notebooks/cellSources';
import { cellsOf } from '../../../core/model/notebooks/ipynb';
import { bomOf, BYTE_ORDER_MARK, withoutBom } from '../../../core/model/text/byteOrderMark';
import type { TextsByPath } from '../../../core/sources/tools/run';
import type { TextSnapshot } from '../../host/fileTexts';
import type { Host } from '../../host/host';

const PARALLEL_FILES = 32;

/** A file as a tool would read it if it were saved now. */
export interface ToolText {
  readonly file: Resource;
  readonly path: string;
  readonly text: string;
  /** The editor's texts for the file: the file's own, or one for each cell. */
  readonly parts: ReadonlyMap<Resource, TextSnapshot>;
}

export function pathOf({ resources }: Host, resource: Resource): string {
  return resources.uriOf(fileOf(resource)).fsPath;
}

/** Leaves out what has no text, and a notebook whose cells have been added or removed since it was saved. */
export async function readToolTexts(host: Host, resources: Iterable<Resource>): Promise<Map<Resource, ToolText>> {
  const found = new Map<Resource, ToolText>();
  await forEachParallel(new Set([...resources].map(fileOf)), PARALLEL_FILES, async (file) => {
    const text = await (isNotebookPath(file) ? readNotebook(host, file) : readClosedFile(host, file));
    if (text) found.set(file, text);
  });
  return found;
}

export function byPath(texts: Iterable<ToolText>): TextsByPath {
  return new Map([...texts].map(({ path, text }) => [path, text]));
}

/** The files on a disk that have unsaved edits. */
export function unsavedFiles({ resources }: Host): Resource[] {
  return [...vscode.workspace.textDocuments, ...vscode.workspace.notebookDocuments].flatMap(({ isDirty, uri }) =>
    isDirty && uri.scheme === 'file' ? resources.of(uri) : [],
  );
}

/** The text of a file after replacing some of its parts. */
export function withParts(
  { file, text }: Pick<ToolText, 'file' | 'text'>,
  parts: ReadonlyMap<Resource, string>,
): string {
  const own = parts.get(file);
  if (own !== undefined || parts.size === 0) return own === undefined ? text : bomOf(text) + own;
  return withSources(text, new Map([...parts].map(([cell, source]) => [cellOf(cell) ?? 0, source])));
}

/** The text of one part, given that of its file. */
export function partIn(text: string, part: Resource): string | undefined {
  return part === fileOf(part) ? withoutBom(text) : sourceIn(text, part);
}

async function readClosedFile(host: Host, file: Resource): Promise<ToolText | undefined> {
  const snapshot = await host.texts.read(file);
  if (typeof snapshot === 'string') return undefined;
  const path = pathOf(host, file);
  const encoding = host.texts.documentOf(file)?.encoding;
  const hasMark = encoding === undefined ? await startsWithBom(path) : encoding === 'utf8bom';
  return { file, path, text: (hasMark ? BYTE_ORDER_MARK : '') + snapshot.text, parts: new Map([[file, snapshot]]) };
}

async function readNotebook(host: Host, file: Resource): Promise<ToolText | undefined> {
  const { texts, resources } = host;
  const saved = await texts.readFile(file);
  const cells = typeof saved === 'string' ? cellsOf(saved) : undefined;
  const documents = resources.notebooks.documentsOf(file) ?? [];
  if (typeof saved !== 'string' || !cells) return undefined;
  if (resources.notebooks.at(file) && documents.length !== cells.length) return undefined;
  const parts = new Map(documents.map((document, at) => [cellResource(file, at + 1), texts.snapshotOf(document)]));
  const edited = [...parts].flatMap(([cell, { text }], at) =>
    text === cells[at]?.source ? [] : [[cell, text] as const],
  );
  return { file, path: pathOf(host, file), text: withParts({ file, text: saved }, new Map(edited)), parts };
}

/** Whether a file begins with the byte-order mark of UTF-8. False if the file cannot be read. */
async function startsWithBom(path: string): Promise<boolean> {
  return bomOf(await readFile(path, 'utf8').catch(() => '')) !== '';
}
