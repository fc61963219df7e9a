import { memoize } from '../collections';
import { declaredUnder, providerOf, type Contribution } from '../declarations/contribution';
import { resolveTypeReferences, uniqueById, type ResolveContext } from '../declarations/references';
import type { History } from '../model/history/history';
import { lineOf, securitySeverityOf } from '../model/markers/derivedFields';
import type { Folders } from '../model/markers/folders';
import {
  attributeOf,
  attributeText,
  descriptionOf,
  positionOf,
  PRIORITIES,
  priorityOf,
  severityOf,
  severityRank,
  type AttributeValue,
  type Marker,
  type MarkerDraft,
} from '../model/markers/marker';
import { cellOf } from '../model/markers/notebookCells';
import type { Fixability } from './fixability';
import type { SortValueOf } from './sortOrder';

/** A column: what it shows and how it sorts. */
export interface Field {
  readonly id: string;
  readonly name: string;
  readonly text: (marker: Marker) => string;
  readonly sortsBy: readonly SortValueOf[];
  /** Reading the field runs `git blame` on the marker's file. */
  readonly isFromGit?: boolean;
}

export function resolveFields(
  sources: readonly Contribution[],
  folders: Folders,
  history: History,
  fixabilityOf: Fixability,
  resolving: ResolveContext,
): ReadonlyMap<string, Field> {
  const declared = uniqueById(declaredUnder(sources, 'fields'), resolving.report).flatMap(({ value }) => {
    const { id, name = id, attribute = id, provider } = value;
    const valueOf =
      provider === undefined
        ? (marker: Marker) => attributeOf(marker, attribute)
        : providerOf(sources, 'fields', provider)?.compute;
    return valueOf ? [valueField(id, name, valueOf)] : [];
  });
  const all = [
    ...markerFields(),
    fixField(fixabilityOf),
    ...placeFields(folders),
    ...typeFields(sources, resolving),
    ...blameFields(history),
    ...bookmarkFields(folders),
    ...declared,
  ];
  return new Map(all.map((field) => [field.id, field]));
}

function textField(id: string, name: string, text: Field['text'], ...sortsBy: SortValueOf[]): Field {
  return { id, name, text, sortsBy: sortsBy.length > 0 ? sortsBy : [text] };
}

function valueField(id: string, name: string, valueOf: (marker: Marker) => AttributeValue | undefined): Field {
  const text = (marker: Marker): string => String(valueOf(marker) ?? '');
  return textField(id, name, text, (marker) => {
    const value = valueOf(marker);
    return typeof value === 'number' && Number.isFinite(value) ? value : String(value ?? '');
  });
}

function markerFields(): Field[] {
  const isDone = (marker: Marker): boolean => marker.attributes.done === true;
  return [
    textField('description', 'Description', descriptionOf),
    textField(
      'severity',
      'Severity',
      (marker) => severityOf(marker) ?? '',
      (marker) => severityRank(marker.attributes),
    ),
    textField('priority', 'Priority', priorityOf, (marker) => PRIORITIES.indexOf(priorityOf(marker))),
    textField(
      'done',
      'Done',
      (marker) => (isDone(marker) ? 'done' : ''),
      (marker) => Number(isDone(marker)),
    ),
    textField(
      'created',
      'Created',
      (marker) => new Date(marker.createdAt).toISOString(),
      (marker) => marker.createdAt,
    ),
    textField(
      'location',
      'Location',
      locationOf,
      (marker) => attributeText(marker, 'location') ?? '',
      (marker) => cellOf(marker.resource) ?? 0,
      positionOf,
    ),
    textField('tags', 'Tags', (marker) => attributeText(marker, 'tags') ?? ''),
    textField(
      'securitySeverity',
      'Security Severity',
      (marker) => attributeText(marker, 'securitySeverity') ?? '',
      // The worst first, as with severity.
      (marker) => -(securitySeverityOf(marker) ?? -1),
    ),
    textField('element', 'Element', (marker) => marker.element ?? ''),
    textField('id', 'Id', (marker) => marker.id),
  ];
}

function fixField(fixabilityOf: Fixability): Field {
  const labels = { safe: 'Safe', unsafe: 'Unsafe', none: '' };
  const ranks = { safe: 0, unsafe: 1, none: 2 };
  return textField(
    'fixable',
    'Fix',
    (marker) => labels[fixabilityOf(marker) ?? 'none'],
    (marker) => ranks[fixabilityOf(marker) ?? 'none'],
  );
}

function placeFields({ placeOf }: Folders): Field[] {
  return [
    textField('resource', 'File', (marker) => placeOf(marker.resource).name),
    textField('path', 'Path', (marker) => placeOf(marker.resource).parentLabel),
    textField('file', 'File Path', (marker) => placeOf(marker.resource).label),
    textField('folder', 'Folder', (marker) => {
      const place = placeOf(marker.resource);
      return place.parentLabel || (place.folder?.name ?? '');
    }),
  ];
}

function blameFields(history: History): Field[] {
  const youngestFirst = (marker: Marker): number => -(history.authorshipOf(marker)?.time ?? Number.MAX_SAFE_INTEGER);
  const age = (marker: Marker): string => history.authorshipOf(marker)?.age ?? '';
  return [
    textField('author', 'Author', (marker) => history.authorshipOf(marker)?.author ?? ''),
    textField('age', 'Age', age, (marker) => (age(marker) ? youngestFirst(marker) : '')),
  ].map((field) => ({ ...field, isFromGit: true }));
}

function typeFields(sources: readonly Contribution[], resolving: ResolveContext): Field[] {
  const { types } = resolving;
  const categories = declaredUnder(sources, 'categories').map((declared) => ({
    name: declared.value.name,
    listed: declared.value.types.map((reference) => (typeof reference === 'string' ? reference : reference.id)),
    covers: resolveTypeReferences(declared, resolving),
  }));
  // The category that lists the nearest supertype wins; among equals, the last.
  const categoryOf = memoize((type: string): string => {
    for (const ancestor of types.ancestry(type)) {
      const category = categories.findLast(({ listed, covers }) => listed.includes(ancestor) && covers?.(type));
      if (category) return category.name;
    }
    return types.nameOf(type);
  });
  return [
    textField('type', 'Type', (marker) => types.nameOf(marker.type)),
    textField('category', 'Category', (marker) => categoryOf(marker.type)),
  ];
}

function locationOf(marker: Marker): string {
  if (marker.unplaced) return 'unplaced';
  return attributeText(marker, 'location') ?? lineOf(marker);
}

/** The id of the field that sorts as the user has dragged. */
export const OWN_ORDER = 'myOrder';

/** A marker's rank in the user's own order. Only the relative values matter. */
export function rankOf({ attributes: { order } }: MarkerDraft): number | undefined {
  return typeof order === 'number' && (order | 0) === order ? order : undefined;
}

/** Markers without a rank follow the others, by file and line. */
export function bookmarkFields({ placeOf }: Folders) {
  const note = (marker: Marker): string => attributeText(marker, 'note') ?? '';
  const ownOrder: SortValueOf[] = [
    (marker) => rankOf(marker) ?? Number.MAX_SAFE_INTEGER,
    (marker) => placeOf(marker.resource).label,
    (marker) => cellOf(marker.resource) ?? 0,
    positionOf,
  ];
  return [
    { id: 'note', name: 'Note', text: note, sortsBy: [note] },
    { id: OWN_ORDER, name: 'My Order', text: (marker: Marker) => String(rankOf(marker) ?? ''), sortsBy: ownOrder },
  ];
}
