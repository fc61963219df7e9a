import { getOrCreate, groupBy, partitionPoint } from '../collections';
import type { Resource } from '../model/markers/resource';
import { applyEdits } from '../model/text/applyEdits';
import { compareEndToStart, compareRanges, isEmptyRange, sameRange, type TextEdit } from '../model/text/range';

export interface FileEdit extends TextEdit {
  readonly resource: Resource;
}

export type FileOperation =
  | { readonly kind: 'create'; readonly resource: Resource; readonly text: string }
  | { readonly kind: 'rename'; readonly resource: Resource; readonly to: Resource }
  | { readonly kind: 'delete'; readonly resource: Resource };

/** What a fix changes. The edits come first and use the files' current names. The operations follow. */
export interface FixChanges {
  readonly edits: readonly FileEdit[];
  readonly operations?: readonly FileOperation[] | undefined;
}

export function filesOfOperation(operation: FileOperation): Resource[] {
  return operation.kind === 'rename' ? [operation.resource, operation.to] : [operation.resource];
}

/** Folds the edits of a created file into its text, and redirects the edits of a renamed file to its old name. */
export function editsFirst(edits: readonly FileEdit[], operations: readonly FileOperation[]): FixChanges {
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

interface Merged<T> {
  /** For each file, in order and without overlaps. */
  readonly edits: ReadonlyMap<Resource, readonly TextEdit[]>;
  readonly operations: readonly FileOperation[];
  readonly accepted: readonly T[];
  /** The fixes that were dropped whole, because one of their edits overlaps an accepted edit. */
  readonly overlapping: readonly T[];
}

/** Merges fixes that were all computed for the same texts. Identical edits collapse into one; the earlier fix wins. */
export function mergeEdits<T extends FixChanges>(fixes: readonly T[]): Merged<T> {
  const edits = new Map<Resource, TextEdit[]>();
  const operations = new Map<Resource, FileOperation>();
  const accepted: T[] = [];
  const overlapping: T[] = [];
  const differs = (a: FileOperation, b = a): boolean => JSON.stringify(a) !== JSON.stringify(b);
  for (const fix of fixes) {
    const relations = fix.edits.map((edit) => relationOf(edit, edits.get(edit.resource) ?? []));
    const claims = (fix.operations ?? []).flatMap((one) => filesOfOperation(one).map((file) => [file, one] as const));
    if (relations.includes('overlaps') || claims.some(([file, one]) => differs(one, operations.get(file)))) {
      overlapping.push(fix);
      continue;
    }
    accepted.push(fix);
    for (const [file, operation] of claims) if (!operations.has(file)) operations.set(file, operation);
    // Two fixes that each open a bracket or a quote need two closing ones, although those are the same edit.
    const isRepeat = !relations.includes('new');
    for (const edit of fix.edits.filter((one, at) => !isRepeat && (relations[at] === 'new' || isHalfOfPair(one)))) {
      const sorted = getOrCreate(edits, edit.resource, () => []);
      sorted.splice(indexAfter(edit, sorted), 0, edit);
    }
  }
  return { edits, operations: [...new Set(operations.values())], accepted, overlapping };
}

function relationOf(edit: TextEdit, sorted: readonly TextEdit[]): 'new' | 'repeats' | 'overlaps' {
  const index = indexAfter(edit, sorted);
  for (let at = index - 1; sameRange(sorted[at]?.range, edit.range); at--) {
    if (sorted[at]?.text === edit.text) return 'repeats';
    // Insertions at one point, such as two imports, can both be made.
    if (!isEmptyRange(edit.range)) return 'overlaps';
  }
  const before = sorted[index - 1];
  const after = sorted[index];
  const overlaps =
    (before && compareEndToStart(before.range, edit.range) > 0) ||
    (after && compareEndToStart(edit.range, after.range) > 0);
  return overlaps ? 'overlaps' : 'new';
}

/** Whether an edit inserts a bracket or a quote without its partner. */
export function isHalfOfPair({ range, text }: TextEdit): boolean {
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  if (!isEmptyRange(range)) return false;
  return count(/[([{]/g) !== count(/[)\]}]/g) || (!text.includes('\n') && count(/["'`]/g) % 2 === 1);
}

function indexAfter(edit: TextEdit, sorted: readonly TextEdit[]): number {
  return partitionPoint(sorted.length, (index) => compareRanges((sorted[index] ?? edit).range, edit.range) <= 0);
}
