// VS Code saves a file in the charset that it opened it in, so an edit to a misread file destroys other bytes.
import * as vscode from 'vscode';
import { groupBy } from '../../core/collections';
import type { Resource } from '../../core/markers/resource';
import { sameLines, splitLines } from '../../core/text/lines';
import type { TextEdit } from '../../core/text/range';
import { messageOf } from '../../core/unknowns';
import { encodingHazardsOf, type Hazard, type Reading } from '../../node/content/editSafety';
import type { Workbench } from '../config/workbench';
import { readFileContent } from '../host/fileContent';
import { forEachParallel } from '../host/waiting';
import { skipAll, TOO_MANY_REOPENED, type EditFix, type Prepared } from './resolution';

/** VS Code keeps only the last 50 documents that extensions open, and forgets the encodings of the others. */
const MAX_REOPENED = 40;
const PARALLEL_FILES = 32;

/** The files that must be reopened before they are edited, and how. */
export type Reopenings = ReadonlyMap<Resource, Reading>;

type Judge = (edits: readonly TextEdit[]) => Hazard | undefined;

export async function hazardsIn(workbench: Workbench, resource: Resource): Promise<Judge> {
  const content = await readFileContent(workbench, resource);
  const hazardOf = content && encodingHazardsOf(content);
  return (edits) => {
    const hazard = hazardOf?.(edits);
    // Reopening would discard unsaved edits.
    return hazard && workbench.texts.documentOf(resource)?.isDirty ? { reason: hazard.reason } : hazard;
  };
}

/** Skips the fixes that would damage a file, unless reopening it helps. */
export async function screenEncodings(
  workbench: Workbench,
  prepared: readonly Prepared[],
): Promise<{ screened: Prepared[]; reopenings: Reopenings }> {
  const files = new Set(prepared.flatMap((fix) => (fix.kind === 'edit' ? fix.edits.map((edit) => edit.resource) : [])));
  const judges = new Map<Resource, Judge>();
  await forEachParallel(files, PARALLEL_FILES, async (file) => void judges.set(file, await hazardsIn(workbench, file)));

  const reopenings = new Map<Resource, Reading>();
  const screen = (fix: EditFix): Prepared[] => {
    const added = new Map<Resource, Reading>();
    for (const [file, edits] of groupBy(fix.edits, ({ resource }) => resource)) {
      const hazard = judges.get(file)?.(edits);
      if (!hazard) continue;
      if (!hazard.remedy) return skipAll(fix, hazard.reason);
      if (!reopenings.has(file)) added.set(file, hazard.remedy);
    }
    if (reopenings.size + added.size > MAX_REOPENED) return skipAll(fix, TOO_MANY_REOPENED);
    for (const [file, reading] of added) reopenings.set(file, reading);
    return [fix];
  };
  return { screened: prepared.flatMap((fix) => (fix.kind === 'edit' ? screen(fix) : fix)), reopenings };
}

/** Reopens those of the files that need it. Resolves to the files that are not fit to edit after all. */
export async function reopen(
  { texts, log }: Workbench,
  files: readonly Resource[],
  reopenings: Reopenings,
): Promise<Set<Resource>> {
  const tests = await Promise.all(
    files.map(async (file): Promise<() => boolean> => {
      const reading = reopenings.get(file);
      if (!reading) return watch(() => texts.documentOf(file));
      try {
        const document = await vscode.workspace.openTextDocument(texts.uriOf(file), { encoding: reading.charset });
        return () => !document.isClosed && !document.isDirty && has(document, reading);
      } catch (error) {
        log.warn(`Could not reopen ${file} as ${reading.charset}: ${messageOf(error)}`);
        return () => false;
      }
    }),
  );
  return new Set(files.filter((_, index) => !tests[index]?.()));
}

function has(document: vscode.TextDocument, { charset, lines }: Reading): boolean {
  return document.encoding === charset && sameLines(splitLines(document.getText()), lines);
}

/** While others are reopened, the user can type in a file, and VS Code can drop its document with its encoding. */
function watch(documentOf: () => vscode.TextDocument | undefined): () => boolean {
  const before = documentOf();
  if (!before) return () => !documentOf()?.isDirty;
  const { version, encoding } = before;
  return () => before.version === version && (!before.isClosed || encoding === 'utf8');
}
