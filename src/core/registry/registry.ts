import { getOrCreate } from '../collections';
import { BUILT_INS } from '../declarations/builtIns';
import {
  declaredUnder,
  eachWithPath,
  unboundIn,
  type Contribution,
  type Declared,
  type Mistake,
  type ReportMistake,
  type UnboundProvider,
} from '../declarations/contribution';
import { referenceCheck, refersTo, uniqueById, type ResolveContext } from '../declarations/references';
import type { Declaration } from '../declarations/schema';
import { NO_HISTORY, type History } from '../model/history/history';
import type { Folders } from '../model/markers/folders';
import type { Resource } from '../model/markers/resource';
import type { TypeTest } from '../model/markers/resourceTree';
import { TypeHierarchy } from '../model/markers/typeHierarchy';
import { resolveContentTypes, type FolderContentTypes } from '../sources/content/contentTypes';
import { resolveRules, type FolderRules } from '../sources/rules/resolveRules';
import { resolveTasks, type FolderTasks } from '../sources/tasks/resolveTasks';
import { resolveTools, type Tools } from '../sources/tools/folderTools';
import { allOf, attributeIs, type Condition } from '../views/conditions';
import { resolveFields, type Field } from '../views/fields';
import { resolveFixability, type Fixability } from '../views/fixability';
import { resolveSuppressions, type Suppressions } from '../views/suppression';
import { resolveViews, type ViewCatalog } from '../views/view';

/** Every contribution, cross-referenced and ready to use. Immutable: any change builds a new one. */
export interface Registry extends ViewCatalog, Suppressions {
  readonly folders: Folders;
  readonly types: TypeHierarchy;
  readonly fields: ReadonlyMap<string, Field>;
  readonly history: History;
  readonly fixabilityOf: Fixability;
  readonly annotations: readonly Declared<Declaration<'annotations'>>[];
  readonly decorators: readonly Declared<Declaration<'decorators'>>[];
  readonly rules: FolderRules;
  /** For each workspace folder. */
  readonly tools: ReadonlyMap<Resource, Tools>;
  readonly tasks: ReadonlyMap<Resource, FolderTasks>;
  readonly contentTypes: FolderContentTypes;
  readonly resolutionGenerators: readonly ProviderBinding[];
  readonly updaters: readonly ProviderBinding[];
  /** Declarations whose provider no extension has registered yet. */
  readonly unbound: readonly UnboundProvider[];
  /** What was left out, and why. */
  readonly mistakes: ReadonlyMap<Contribution, readonly Mistake[]>;
}

/** References resolve across contributions in any order. A mistake drops only the part that contains it. */
export function buildRegistry(contributions: readonly Contribution[], folders: Folders): Registry {
  const sources = [BUILT_INS, ...contributions];
  const mistakes = new Map<Contribution, Mistake[]>();
  const report: ReportMistake = ({ source, path }, within, message) => {
    getOrCreate(mistakes, source, () => []).push({ path: [...path, ...within], message });
  };

  const resolving = resolveMarkerTypes(sources, report);
  const history = sources.findLast((source) => source.history)?.history ?? NO_HISTORY;
  const rules = resolveRules(sources, folders, resolving);
  const fixabilityOf = resolveFixability(rules, folders);
  const fields = resolveFields(sources, folders, history, fixabilityOf, resolving);
  const hasKnownType = (declared: Declared<{ type: string }>): boolean =>
    resolving.checkType(declared.value.type, declared, ['type']);

  return {
    folders,
    types: resolving.types,
    fields,
    history,
    fixabilityOf,
    ...resolveViews(sources, fields, folders, fixabilityOf, resolving),
    ...resolveSuppressions(sources, folders, report),
    annotations: declaredUnder(sources, 'annotations').filter(hasKnownType),
    decorators: declaredUnder(sources, 'decorators').filter(hasKnownType),
    rules,
    tools: resolveTools(sources, folders, report),
    tasks: resolveTasks(sources, folders, report),
    contentTypes: resolveContentTypes(sources, folders, report),
    resolutionGenerators: resolveBindings(sources, 'resolutionGenerators', resolving),
    updaters: resolveBindings(sources, 'updaters', resolving),
    unbound: unboundIn(sources),
    mistakes,
  };
}

/** Builds the hierarchy. A supertype that is unknown, or that would close a cycle, is reported and left out. */
function resolveMarkerTypes(sources: readonly Contribution[], report: ReportMistake): ResolveContext {
  const declarations = uniqueById(declaredUnder(sources, 'markerTypes'), report, (_, declared) => {
    report(declared, ['id'], `"${declared.value.id}" is a built-in type. Declare a subtype of it instead.`);
    return undefined;
  });
  const parents = new Map(declarations.map(({ value }) => [value.id, [] as string[]]));
  const checkType = referenceCheck('marker type', parents.keys(), report);

  const all = declarations.map((declared) => {
    const { id, name = id, persistent = false } = declared.value;
    const accepted = parents.get(id) ?? [];
    for (const [parent, path] of eachWithPath(declared.value.super, ['super'])) {
      if (!checkType(parent, declared, path)) continue;
      const cycle = routeBetween(parent, id, parents);
      if (cycle) report(declared, path, `The supertypes form a cycle: ${[id, ...cycle].join(' → ')}.`);
      else accepted.push(parent);
    }
    if (accepted.length === 0 && id !== 'marker') accepted.push('marker');
    return { id, name, persistent, super: accepted };
  });
  return { report, checkType, types: new TypeHierarchy(all) };
}

/** The chain of supertypes that leads from one type to another, both included. */
export function routeBetween(from: string, to: string, parents: ReadonlyMap<string, string[]>): string[] | undefined {
  const routes = new Map([[from, [from]]]);
  for (const [type, route] of routes) {
    if (type === to) return route;
    for (const parent of parents.get(type) ?? []) if (!routes.has(parent)) routes.set(parent, [...route, parent]);
  }
  return undefined;
}

/** Which markers a registered provider is called for. */
interface ProviderBinding {
  readonly provider: string;
  readonly hasType: TypeTest;
  readonly matches: Condition;
}

function resolveBindings(
  sources: readonly Contribution[],
  key: 'resolutionGenerators' | 'updaters',
  { types }: ResolveContext,
): ProviderBinding[] {
  return declaredUnder(sources, key).map(({ value }) => {
    const { provider, type = 'marker' } = value;
    // An unknown type is no mistake here: markers can be made with a type that nobody has declared.
    const hasType: TypeTest = (candidate) => refersTo(type, candidate, types);
    const attributes = Object.entries('attributes' in value ? (value.attributes ?? {}) : {});
    const matches = allOf([
      (marker) => hasType(marker.type),
      ...attributes.map(([name, wanted]) => attributeIs(name, wanted)),
    ]);
    return { provider, hasType, matches };
  });
}
