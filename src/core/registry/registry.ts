import { getOrCreate } from '../collections';
import { resolveContentTypes, type FolderContentTypes } from '../content/contentTypesResolving';
import { BUILT_INS } from '../declarations/builtIns';
import {
  declaredUnder,
  type Contribution,
  type Declared,
  type Mistake,
  type Report,
} from '../declarations/contribution';
import { unboundIn, type Unbound } from '../declarations/providers';
import type { Declaration } from '../declarations/schema';
import { NO_HISTORY, type History } from '../history/history';
import type { Folders } from '../markers/folders';
import type { Resource } from '../markers/resource';
import type { TypeHierarchy } from '../markers/typeHierarchy';
import { resolveRules, type FolderRules } from '../rules/resolveRules';
import { resolveTasks, type FolderTasks } from '../tasks/resolveTasks';
import { resolveTools, type Tools } from '../tools/folderTools';
import { resolveFields, type Field } from '../views/fields';
import { resolveFixability, type Fixability } from '../views/fixability';
import { resolveSuppressions, type Suppressions } from '../views/suppression';
import { resolveViews, type ViewCatalog } from '../views/view';
import { resolveBindings, type Binding } from './bindings';
import { resolveMarkerTypes } from './markerTypes';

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
  readonly resolutionGenerators: readonly Binding[];
  readonly updaters: readonly Binding[];
  /** Declarations whose provider no extension has registered yet. */
  readonly unbound: readonly Unbound[];
  /** What was left out, and why. */
  readonly mistakes: ReadonlyMap<Contribution, readonly Mistake[]>;
}

/** References resolve across contributions in any order. A mistake drops only the part that contains it. */
export function buildRegistry(contributions: readonly Contribution[], folders: Folders): Registry {
  const sources = [BUILT_INS, ...contributions];
  const mistakes = new Map<Contribution, Mistake[]>();
  const report: Report = ({ source, path }, within, message) => {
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
