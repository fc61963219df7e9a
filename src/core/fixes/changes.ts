import { groupBy } from '../collections';
import type { Resource } from '../markers/resource';
import { applyEdits } from '../text/applyEdits';
import { compareRanges, type TextEdit } from '../text/range';

export interface FileEdit extends TextEdit {
  readonly resource: Resource;
}

export type FileOperation =
  | { readonly kind: 'create'; readonly resource: Resource; readonly text: string }
  | { readonly kind: 'rename'; readonly resource: Resource; readonly to: Resource }
  | { readonly kind: 'delete'; readonly resource: Resource };

/** What a fix changes. The edits come first and use the files' current names. The operations follow. */
export interface Changes {
  readonly edits: readonly FileEdit[];
  readonly operations?: readonly FileOperation[] | undefined;
}

export function filesOfOperation(operation: FileOperation): Resource[] {
  return operation.kind === 'rename' ? [operation.resource, operation.to] : [operation.resource];
}

/** Folds the edits of a created file into its text, and redirects the edits of a renamed file to its old name. */
export function editsFirst(edits: readonly FileEdit[], operations: readonly FileOperation[]): Changes {
  const byFile = groupBy(edits, ({ resource }) => resource);
  const take = (file: Resource): FileEdit[] => {
    const taken = byFile.get(file) ?? [];
    byFile.delete(file);
    return taken;
  };
  const moved: FileEdit[] = [];
  const complete = operations.map((operation) => {
    const { resource } = operation;
    if (operation.kind === 'rename') moved.push(...take(operation.to).map((edit) => ({ ...edit, resource })));
    if (operation.kind === 'delete') take(resource);
    if (operation.kind !== 'create') return operation;
    const inOrder = take(resource).sort((a, b) => compareRanges(a.range, b.range));
    return { ...operation, text: applyEdits(operation.text, inOrder) };
  });
  return { edits: [...[...byFile.values()].flat(), ...moved], operations: complete };
}
