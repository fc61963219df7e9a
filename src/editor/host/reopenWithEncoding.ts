// VS Code saves a file in the charset that it opened it in, so an edit to a misread file destroys other bytes.
import * as vscode from 'vscode';
import type { Resource } from '../../core/model/markers/resource';
import { sameLines, splitLines } from '../../core/model/text/lines';
import type { TextEdit } from '../../core/model/text/range';
import { messageOf } from '../../core/unknownValues';
import { encodingHazardsOf, type EncodingHazard, type LosslessDecoding } from '../../node/content/editSafety';
import { readFileContent } from './fileContent';
import type { FileAccess } from './host';

/** The files that must be reopened before they are edited, and how. */
export type Reopenings = ReadonlyMap<Resource, LosslessDecoding>;

export type HazardTest = (edits: readonly TextEdit[]) => EncodingHazard | undefined;

export async function hazardsIn(access: FileAccess, resource: Resource): Promise<HazardTest> {
  const content = await readFileContent(access, resource);
  const hazardOf = content && encodingHazardsOf(content);
  return (edits) => {
    const hazard = hazardOf?.(edits);
    // Reopening would discard unsaved edits.
    return hazard && access.texts.documentOf(resource)?.isDirty ? { reason: hazard.reason } : hazard;
  };
}

/** Reopens the files that `reopenings` lists. Resolves to the files that are still not safe to edit. */
export async function reopen(
  { texts, log }: FileAccess,
  files: readonly Resource[],
  reopenings: Reopenings,
): Promise<Set<Resource>> {
  const tests = await Promise.all(
    files.map(async (file): Promise<() => boolean> => {
      const reading = reopenings.get(file);
      if (!reading) return unchangedTest(() => texts.documentOf(file));
      try {
        const document = await vscode.workspace.openTextDocument(texts.uriOf(file), { encoding: reading.charset });
        return () => !document.isClosed && !document.isDirty && matches(document, reading);
      } catch (error) {
        log.warn(`Could not reopen ${file} as ${reading.charset}: ${messageOf(error)}`);
        return () => false;
      }
    }),
  );
  return new Set(files.filter((_, index) => !tests[index]?.()));
}

function matches(document: vscode.TextDocument, { charset, lines }: LosslessDecoding): boolean {
  return document.encoding === charset && sameLines(splitLines(document.getText()), lines);
}

/** While other files are reopened, the user may type in this one, or VS Code may close it and forget its encoding. */
function unchangedTest(documentOf: () => vscode.TextDocument | undefined): () => boolean {
  const before = documentOf();
  if (!before) return () => !documentOf()?.isDirty;
  const { version, encoding } = before;
  return () => before.version === version && (!before.isClosed || encoding === 'utf8');
}
