import { memoize } from '../collections';
import type { Declared } from '../declarations/contribution';
import { referenceCheck, type ReferenceCheck, type ResolveContext } from '../declarations/references';
import type { Declaration } from '../declarations/schema';
import { attributeText, type Marker } from '../model/markers/marker';
import type { Resource } from '../model/markers/resource';
import type { Field } from './fields';
import type { Fixability } from './fixability';
import { compareText } from './sortOrder';

/** A heading that markers are put under. */
export interface GroupEntry {
  /** Unique within its grouping. */
  readonly key: string;
  readonly label: string;
  /** Higher comes first. */
  readonly priority: number;
  /** In a tree of folders: the file or folder. */
  readonly resource?: Resource;
  readonly isFolder?: boolean;
}

export type Classifier = (marker: Marker) => GroupEntry;

export interface Grouping {
  readonly id: string;
  readonly label: string;
  /** Absent for the grouping that makes no groups. */
  readonly classify: Classifier | undefined;
  /** Used instead of `classify` for nested headings. Returns the outermost first. */
  readonly nest?: (marker: Marker) => readonly GroupEntry[];
  readonly isLargestFirst?: boolean;
  /** Set if its groups count their markers that have a fix. */
  readonly fixabilityOf?: Fixability;
  readonly isFromGit?: boolean | undefined;
}

export const OTHER_ENTRY: GroupEntry = { key: '', label: 'Other', priority: 0 };

export function compareEntries(a: GroupEntry, b: GroupEntry): number {
  return b.priority - a.priority || compareText(a.label, b.label) || compareText(a.key, b.key);
}

export function resolveGrouping(
  declared: Declared<Declaration<'groupings'>>,
  fields: ReadonlyMap<string, Field>,
  checkField: ReferenceCheck,
  resolving: ResolveContext,
): Grouping {
  const { id, label = id, field, entries, attributeGroupings } = declared.value;
  if (field !== undefined) {
    checkField(field, declared, ['field']);
    return { id, label, classify: byField(fields.get(field)), isFromGit: fields.get(field)?.isFromGit };
  }
  return { id, label, classify: (entries ?? attributeGroupings) ? byMappings(declared, resolving) : undefined };
}

/** Markers with no value come last. */
function byField(field: Field | undefined): Classifier {
  return (marker) => {
    const label = field?.text(marker);
    return label ? { key: label, label, priority: 1 } : OTHER_ENTRY;
  };
}

function byMappings(declared: Declared<Declaration<'groupings'>>, resolving: ResolveContext): Classifier {
  const { report, types, checkType } = resolving;
  const entries = new Map<string, GroupEntry>();
  declared.value.entries?.forEach(({ id, label = id, priority = 0 }, index) => {
    if (entries.has(id)) report(declared, ['entries', index, 'id'], `The id "${id}" is already used in this list.`);
    else entries.set(id, { key: id, label, priority });
  });
  const checkEntry = referenceCheck('entry', entries.keys(), report);

  const rules = (declared.value.attributeGroupings ?? []).map((rule, index) => {
    const entryAt = (id: string, ...within: string[]): GroupEntry | undefined =>
      checkEntry(id, declared, ['attributeGroupings', index, ...within]) ? entries.get(id) : undefined;
    if (rule.type !== undefined) checkType(rule.type, declared, ['attributeGroupings', index, 'type']);
    if (rule.mappings && rule.attribute === undefined) {
      report(declared, ['attributeGroupings', index, 'mappings'], 'Mappings need an "attribute".');
    }
    return {
      type: rule.type,
      attribute: rule.attribute,
      mappings: new Map(
        Object.entries(rule.mappings ?? {}).map(([value, id]) => [value, entryAt(id, 'mappings', value)]),
      ),
      fallback: rule.default === undefined ? undefined : entryAt(rule.default, 'default'),
    };
  });
  const rulesFor = memoize((type: string) =>
    rules.filter((rule) => rule.type === undefined || types.isSubtype(type, rule.type)),
  );

  return (marker) => {
    let fallback = OTHER_ENTRY;
    for (const rule of rulesFor(marker.type)) {
      const value = rule.attribute === undefined ? undefined : attributeText(marker, rule.attribute);
      const entry = value === undefined ? undefined : rule.mappings.get(value);
      if (entry) return entry;
      fallback = rule.fallback ?? fallback;
    }
    return fallback;
  };
}
