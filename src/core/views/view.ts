import { listOf } from '../collections';
import { BUILT_INS } from '../declarations/builtIns';
import {
  declaredUnder,
  eachWithPath,
  providerOf,
  type Contribution,
  type Declared,
} from '../declarations/contribution';
import { referenceCheck, resolveTypeReferences, uniqueById, type ResolveContext } from '../declarations/references';
import type { Declaration } from '../declarations/schema';
import { isHistoryScope } from '../model/history/history';
import type { Folders } from '../model/markers/folders';
import type { TypeTest } from '../model/markers/resourceTree';
import type { Field } from './fields';
import { resolveFilter, type Filter } from './filter';
import type { Fixability } from './fixability';
import { resolveGrouping, type Grouping } from './grouping';

export interface Column {
  readonly field: Field;
  readonly visible: boolean;
  /** The column was not declared, so the default order and the command line's CSV leave it out. */
  readonly isExtra?: boolean;
}

/** A declared list of markers, with the groupings and filters that it offers. */
export interface View {
  readonly id: string;
  readonly name: string;
  readonly hasType: TypeTest;
  readonly columns: readonly Column[];
  readonly defaultGrouping: string;
  readonly groupings: readonly Grouping[];
  readonly filters: readonly Filter[];
}

export interface ViewCatalog {
  readonly views: ReadonlyMap<string, View>;
  readonly groupings: ReadonlyMap<string, Grouping>;
  readonly filters: ReadonlyMap<string, Filter>;
}

const DEFAULT_FIELDS = ['severity', 'description', 'resource', 'path', 'location'];

export function resolveViews(
  sources: readonly Contribution[],
  fields: ReadonlyMap<string, Field>,
  folders: Folders,
  fixabilityOf: Fixability,
  resolving: ResolveContext,
): ViewCatalog {
  const { report, types } = resolving;
  const declaredViews = uniqueById(declaredUnder(sources, 'views'), report, (builtIn, { value }) => ({
    ...builtIn,
    ...value,
  }));
  // A field whose provider is not registered is left out, but referring to it is not a mistake.
  const declaredFieldIds = declaredUnder(sources, 'fields').map(({ value }) => value.id);
  const checkField = referenceCheck('field', [...fields.keys(), ...declaredFieldIds], report);
  const checkView = referenceCheck('view', ['*', ...declaredViews.map(({ value }) => value.id)], report);

  /** Pairs an item with a test for the views that it joins. */
  const joining = <T>(item: T, declared: Declared<{ view?: string | string[] | undefined }>) => {
    const named = eachWithPath(declared.value.view ?? 'problems', ['view']);
    const ids = named.filter(([id, path]) => checkView(id, declared, path)).map(([id]) => id);
    return { item, joins: (view: string) => ids.includes(view) || ids.includes('*') };
  };
  const groupings = uniqueById(declaredUnder(sources, 'groupings'), report).map((declared) =>
    joining(resolveGrouping(declared, fields, checkField, resolving), declared),
  );
  const filters = uniqueById(declaredUnder(sources, 'filters'), report).flatMap((declared) => {
    const provider = providerOf(sources, 'filters', declared.value.provider);
    const filter = resolveFilter(declared, provider, folders, fixabilityOf, resolving);
    return filter ? [joining(filter, declared)] : [];
  });
  const groupingsById = new Map(groupings.map(({ item }) => [item.id, item]));
  const checkGrouping = referenceCheck('grouping', groupingsById.keys(), report);

  const extensions = declaredUnder(sources, 'viewExtensions').filter((declared) =>
    checkView(declared.value.view, declared, ['view']),
  );
  const columnsOf = (declared: Declared<unknown>, references: Declaration<'views'>['fields'] = []): Column[] =>
    references.flatMap((reference, index) => {
      const isPlain = typeof reference === 'string';
      const { id, visible = true } = isPlain ? { id: reference } : reference;
      checkField(id, declared, isPlain ? ['fields', index] : ['fields', index, 'id']);
      const field = fields.get(id);
      return field ? [{ field, visible }] : [];
    });
  const additions = extensions.map((declared) => ({
    view: declared.value.view,
    columns: columnsOf(declared, declared.value.fields),
    hasType: resolveTypeReferences(declared, resolving),
  }));

  // Without Git, built-ins that need it are left out. A declared filter stays, and says that it cannot decide.
  const hasGit = sources.some(({ history }) => history);
  const blameColumns = [...fields.values()].flatMap((field) => (field.isFromGit ? [{ field, visible: false }] : []));
  const fixColumns = listOf(fields.get('fixable')).map((field) => ({ field, visible: false, isExtra: true }));
  const isOffered = ({ scope, declared }: Filter): boolean =>
    hasGit || !isHistoryScope(scope) || declared.source !== BUILT_INS;

  const views = declaredViews.map((declared): View => {
    const { id, name = id, defaultGrouping = 'none' } = declared.value;
    const added = additions.filter(({ view }) => view === id || view === '*');
    const own = columnsOf(declared, declared.value.fields);
    // A view whose fields all wait for providers still needs something to show.
    const columns = [
      ...(own.length > 0 ? own : columnsOf(declared, DEFAULT_FIELDS)),
      ...added.flatMap((one) => one.columns),
      ...(id === 'problems' ? fixColumns : []),
      ...blameColumns,
    ].filter(({ field }) => hasGit || !field.isFromGit);
    const hasOwnType: TypeTest =
      resolveTypeReferences(declared, resolving) ??
      ((type) => !declared.value.types?.length && types.isSubtype(type, 'problem'));
    return {
      id,
      name,
      columns: columns.filter(({ field }, index) => columns.findIndex((other) => other.field === field) === index),
      hasType: (type) => hasOwnType(type) || added.some(({ hasType }) => hasType?.(type)),
      defaultGrouping: checkGrouping(defaultGrouping, declared, ['defaultGrouping']) ? defaultGrouping : 'none',
      groupings: groupings
        .filter(({ item, joins }) => (joins(id) || item.id === defaultGrouping) && (hasGit || !item.isFromGit))
        .map(({ item }) => item),
      filters: filters.filter(({ item, joins }) => joins(id) && isOffered(item)).map(({ item }) => item),
    };
  });

  return {
    views: new Map(views.map((view) => [view.id, view])),
    groupings: groupingsById,
    filters: new Map(filters.map(({ item }) => [item.id, item])),
  };
}
