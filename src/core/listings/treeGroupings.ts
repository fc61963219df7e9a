import { getOrCreate, memoize } from '../collections';
import { fileOf } from '../markers/cells';
import type { Folders } from '../markers/folders';
import { attributeText, descriptionOf, type Marker } from '../markers/marker';
import { parentOf, type Resource } from '../markers/resource';
import type { Registry } from '../registry/registry';
import { formatNumber, oneLine } from '../text/wording';
import { catalogSourceOf, ruleOf } from '../tools/names';
import { OTHER_ENTRY, type Classifier, type Entry, type Grouping } from '../views/grouping';
import type { Group } from './group';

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
  const ofSource = memoize<unknown, Map<unknown, Entry>>(() => new Map());
  return (marker) => getOrCreate(ofSource(marker.attributes.source), marker.attributes.code, () => entryOf(marker));
}

/**
 * A tool and its extension may spell one rule differently, and two tools may use one code.
 * "ts 2304", but "no-unused-vars · eslint": a side bar cuts off the end, so the most useful part comes first.
 */
function entryOfRule(marker: Marker): Entry {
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
export function meaningOf(examples: readonly Marker[]): string {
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
function byFolders({ all, placeOf }: Folders): (marker: Marker) => readonly Entry[] {
  const foldersTo = memoize((folder: Resource | undefined): readonly Entry[] => {
    const place = folder === undefined ? undefined : placeOf(folder);
    if (folder === undefined || !place?.name) return [];
    const entry = { key: `${folder}/`, label: place.name, priority: 2, resource: folder, isFolder: true };
    if (place.folder?.resource === folder) return all.length > 1 ? [entry] : [];
    return [...foldersTo(parentOf(folder)), entry];
  });
  const pathTo = memoize((resource: Resource): readonly Entry[] => {
    const file = fileOf(resource);
    const { name, folder } = placeOf(file);
    const above = foldersTo(folder?.resource === file ? file : parentOf(file));
    return [...above, { key: file, label: name, priority: 1, resource: file }];
  });
  return ({ resource }) => pathTo(resource);
}
