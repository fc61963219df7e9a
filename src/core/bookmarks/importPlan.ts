import { groupBy } from '../collections';
import type { Attributes, Marker, MarkerDraft } from '../model/markers/marker';
import { contentRange, type Lines } from '../model/text/lines';
import { labelOf } from './bookmark';
import type { ListedBookmark } from './bookmarksFile';

interface ImportPlan {
  readonly added: readonly MarkerDraft[];
  /** Bookmarks that were already on a listed line, and the attributes to add to them. */
  readonly merged: readonly { readonly id: string; readonly attributes: Attributes }[];
  /** How many added bookmarks are past the end of the file. They mark the whole file instead. */
  readonly pastTheEnd: number;
}

/**
 * Plans the import of one file's bookmarks. Each keeps its listed line as `importedLine`, so a second import recognises
 * it after it has moved.
 * @param lines `undefined` for a file that is missing
 * @param mayMerge whether an existing bookmark may stand for a listed one
 */
export function planImport(
  listed: readonly ListedBookmark[],
  existing: readonly Marker[],
  lines: Lines | undefined,
  mayMerge: (bookmark: Marker) => boolean = () => true,
): ImportPlan {
  const known = new Set(existing.map(({ attributes }) => attributes.importedLine));
  const placed = existing.filter(({ unplaced, attributes }) => !unplaced && attributes.importedLine === undefined);
  const byLine = groupBy(placed.filter(mayMerge), ({ range }) => range?.startLine);
  const added: MarkerDraft[] = [];
  const merged: { id: string; attributes: Attributes }[] = [];

  for (const [line, entries] of groupBy(listed, (entry) => entry.line)) {
    if (known.has(line + 1)) continue;
    const labels = new Set(entries.map(({ label }) => label));
    if (labels.size > 1) labels.delete('');
    const there = new Set(byLine.get(line));
    for (const label of labels) {
      const attributes = { importedLine: line + 1, ...(label && { message: label }) };
      const twin = [...there].find((bookmark) => !label || [label, ''].includes(labelOf(bookmark)));
      if (twin && there.delete(twin)) merged.push({ id: twin.id, attributes });
      else added.push(draftAt(line, lines, attributes));
    }
  }
  return { added, merged, pastTheEnd: added.filter(({ range }) => !range).length };
}

function draftAt(line: number, lines: Lines | undefined, attributes: Attributes): MarkerDraft {
  const text = lines ? lines[line] : '';
  return text === undefined
    ? { type: 'bookmark', attributes: { ...attributes, location: `was line ${line + 1}` } }
    : { type: 'bookmark', attributes, range: contentRange(line, text), details: { wholeLine: true } };
}
