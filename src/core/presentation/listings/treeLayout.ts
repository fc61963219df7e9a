import { getOrCreate, memoize } from '../../collections';
import { BUILT_INS } from '../../declarations/builtIns';
import type { Folders } from '../../model/markers/folders';
import { attributeText, descriptionOf, type Marker } from '../../model/markers/marker';
import { fileOf } from '../../model/markers/notebookCells';
import { parentOf, type Resource } from '../../model/markers/resource';
import { formatNumber, oneLine } from '../../model/text/wording';
import type { Registry } from '../../registry/registry';
import { catalogSourceOf, ruleOf } from '../../sources/tools/sourcesAndCodes';
import { OTHER_ENTRY, type Classifier, type GroupEntry, type Grouping } from '../../views/grouping';
import type { View } from '../../views/view';
import type { SortKey, ViewState } from '../../views/viewState';
import type { Group } from './group';

const IN_LINE_ORDER: readonly SortKey[] = ['location', 'description'].map((field) => ({ field, reversed: false }));
const BY_PLACE: readonly SortKey[] = [{ field: 'file', reversed: false }, ...IN_LINE_ORDER];

/** The default layouts of the built-in views in a tree. */
const STARTS: Partial<Record<string, ViewState>> = {
  problems: { grouping: 'severity', thenBy: 'file' },
  tasks: { grouping: 'file' },
  bookmarks: { grouping: 'file' },
  all: { grouping: 'type', thenBy: 'file' },
};

/** Whether neither the user nor markers.json has said how a view is to be grouped. */
export function hasDefaultLayout(view: View, { grouping, thenBy, sort, sortsWithinStart }: ViewState): boolean {
  const builtIn = BUILT_INS.declarations.views?.find(({ id }) => id === view.id);
  const isDeclaredAsBuiltIn = builtIn !== undefined && view.defaultGrouping === (builtIn.defaultGrouping ?? 'none');
  // A sort order without `sortsWithinStart` was saved by an older version, and is meant for the flat list.
  return isDeclaredAsBuiltIn && !grouping && !thenBy && (!sort?.length || sortsWithinStart === true);
}

/** A view's state with a tree's defaults filled in. The table, `queryView` and the command line do not use them. */
export function stateInTree(view: View, state: ViewState): ViewState {
  const { sort = [] } = state;
  if (hasDefaultLayout(view, state)) return { ...state, ...STARTS[view.id], sort: [...sort, ...IN_LINE_ORDER] };
  const groupings = [state.grouping ?? view.defaultGrouping, state.thenBy];
  const isByPlace = groupings.some((id) => id === 'folderTree' || id === 'code' || id === 'file');
  return isByPlace ? { ...state, sort: [...sort, ...BY_PLACE] } : state;
}

/** Trees show some groupings more richly than the table, `queryView` and the command line do. */
export function inTree(grouping: Grouping, { folders, fixabilityOf }: Registry): Grouping {
  const { id, classify } = grouping;
  if (id === 'code') return { ...grouping, classify: byNames(entryOfRule), isLargestFirst: true, fixabilityOf };
  if (id === 'source' && classify) return { ...grouping, classify: byTool(classify) };
  return id === 'folderTree' ? { ...grouping, nest: byFolders(folders) } : grouping;
}

/** Puts a tool and its extension under one heading, though their sources differ. Declared headings stay as they are. */
function byTool(classify: Classifier): Classifier {
  const ofTool = byNames((marker) => {
    const label = catalogSourceOf(marker) ?? attributeText(marker, 'source') ?? '';
    return { key: label, label, priority: 1 };
  });
  return (marker) => {
    const entry = classify(marker);
    return entry.label === marker.attributes.source ? ofTool(marker) : entry;
  };
}

/** Caches the heading for each source and code. */
function byNames(entryOf: Classifier): Classifier {
  const ofSource = memoize<unknown, Map<unknown, GroupEntry>>(() => new Map());
  return (marker) => getOrCreate(ofSource(marker.attributes.source), marker.attributes.code, () => entryOf(marker));
}

/**
 * A tool and its extension may spell one rule differently, and two tools may use one code.
 * "ts 2304", but "no-unused-vars · eslint": a side bar cuts off the end, so the most useful part comes first.
 */
function entryOfRule(marker: Marker): GroupEntry {
  const { tool, rule } = ruleOf(marker);
  if (!tool && !rule) return OTHER_ENTRY;
  const name = rule.slice(rule.search(/[^/]+$/));
  const label = /^[A-Z]*\d+$/.test(rule) || !rule || !tool ? `${tool} ${rule}`.trim() : `${name} · ${tool}`;
  return { key: `${tool} ${rule}`, label, priority: 1 };
}

/** "12 fixable", "12 fixable (3 unsafe)" or "12 unsafe fixes". Empty if none has a fix. */
export function fixCountOf({ fixCounts: { safe, unsafe } }: Group): string {
  if (safe === 0) return unsafe === 0 ? '' : `${formatNumber(unsafe)} unsafe ${unsafe === 1 ? 'fix' : 'fixes'}`;
  return `${formatNumber(safe + unsafe)} fixable${unsafe === 0 ? '' : ` (${formatNumber(unsafe)} unsafe)`}`;
}

/** What some problems of one rule have in common: "Cannot find name '…'". */
export function commonMessageOf(examples: readonly Marker[]): string {
  const [first] = examples;
  if (!first || attributeText(first, 'code') === undefined) return '';
  const summary = examples.find(({ details }) => details?.rule?.summary)?.details?.rule?.summary;
  const messages = examples.map((marker) => descriptionOf(marker).replace(/\n.*/s, '').slice(0, 300));
  const isOneMessage = examples.length > 1 && new Set(messages).size === 1;
  const shapes = isOneMessage ? messages : messages.map(withoutNames).sort();
  const countOf = (shape: string): number => shapes.filter((other) => other === shape).length;
  const commonest = shapes.reduce((best, shape) => (countOf(shape) > countOf(best) ? shape : best));
  return oneLine(summary ?? commonest).replace(/\.$/, '');
}

function withoutNames(message: string): string {
  return message.replace(/(?<!\w)(['"`]).*?\1(?!\w)/g, '$1…$1').replace(/‘.*?’/g, '‘…’');
}

/** The headings for a marker: its file's folders, outermost first, and then the file. Folders sort before files. */
function byFolders({ all, placeOf }: Folders): (marker: Marker) => readonly GroupEntry[] {
  const foldersTo = memoize((folder: Resource | undefined): readonly GroupEntry[] => {
    const place = folder === undefined ? undefined : placeOf(folder);
    if (folder === undefined || !place?.name) return [];
    const entry = { key: `${folder}/`, label: place.name, priority: 2, resource: folder, isFolder: true };
    if (place.folder?.resource === folder) return all.length > 1 ? [entry] : [];
    return [...foldersTo(parentOf(folder)), entry];
  });
  const pathTo = memoize((resource: Resource): readonly GroupEntry[] => {
    const file = fileOf(resource);
    const { name, folder } = placeOf(file);
    const above = foldersTo(folder?.resource === file ? file : parentOf(file));
    return [...above, { key: file, label: name, priority: 1, resource: file }];
  });
  return ({ resource }) => pathTo(resource);
}

/** A folder whose only child is a folder shares one row with that child, as in the Explorer. */
function isJoined({ entry, children }: Group): boolean {
  return entry.isFolder === true && children.length === 1 && children[0]?.entry.isFolder === true;
}

/** The innermost of the groups that share a row. */
export function innermostOfRow(group: Group): Group {
  return isJoined(group) && group.children[0] ? innermostOfRow(group.children[0]) : group;
}

/** The outermost of the groups that share a row. */
export function outermostOfRow(group: Group): Group {
  return group.parent && isJoined(group.parent) ? outermostOfRow(group.parent) : group;
}

export function labelOfRow(group: Group): string {
  const { parent, entry } = group;
  return parent && isJoined(parent) ? `${labelOfRow(parent)}/${entry.label}` : entry.label;
}

export function isFileHeading({ grouping, entry }: Group): boolean {
  return grouping?.id === 'file' || (entry.resource !== undefined && !entry.isFolder);
}

/** The file or folder that a heading stands for. */
export function placeOfHeading(group: Group): Resource | undefined {
  const id = group.grouping?.id;
  if (id !== 'file' && id !== 'folder') return group.entry.resource;
  const [marker] = group.sample(1);
  return marker && (id === 'file' ? fileOf(marker.resource) : parentOf(fileOf(marker.resource)));
}
