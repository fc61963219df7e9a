import { listOf } from '../collections';
import type { Declared, Provider } from '../declarations/contribution';
import { resolveTypeReferences, type Resolving } from '../declarations/resolving';
import type { Declaration } from '../declarations/schema';
import type { Scope } from '../declarations/viewSchema';
import type { Folders } from '../markers/folders';
import { priorityOf } from '../markers/marker';
import {
  allOf,
  attributeHas,
  attributeIs,
  codeIs,
  descriptionMatches,
  fileMatches,
  sourceIs,
  type Condition,
} from './conditions';
import type { Fixability } from './fixability';

export interface Filter {
  readonly id: string;
  readonly name: string;
  readonly enabledByDefault: boolean;
  readonly scope: Scope;
  /** Everything but the scope. */
  readonly accepts: Condition;
  /** The filter names the severity `hint`, so it shows hints even where they are hidden. */
  readonly asksForHints: boolean;
  readonly declared: Declared<Declaration<'filters'>>;
}

export function resolveFilter(
  declared: Declared<Declaration<'filters'>>,
  provider: Provider | undefined,
  folders: Folders,
  fixabilityOf: Fixability,
  resolving: Resolving,
): Filter | undefined {
  const { id, name = id, enabled = true, scope = 'any', done, ...keys } = declared.value;
  const description = descriptionMatches(declared, 'description', resolving.report);
  if (description === null) return undefined;

  const hasType = resolveTypeReferences(declared, resolving);
  const priorities = listOf(keys.priority);
  const accepts = allOf([
    attributeIs('severity', keys.severity),
    sourceIs(keys.source),
    codeIs(keys.code),
    ...Object.entries(keys.attributes ?? {}).map(([attribute, values]) =>
      attributeHas(attribute, values, fixabilityOf),
    ),
    hasType && ((marker) => hasType(marker.type)),
    priorities.length > 0 ? (marker) => priorities.includes(priorityOf(marker)) : undefined,
    done === undefined ? undefined : (marker) => (marker.attributes.done === true) === done,
    fileMatches(keys.files, folders),
    description,
    provider && ((marker) => provider.compute?.(marker) === true),
  ]);
  const asksForHints = listOf(keys.severity).includes('hint');
  // A filter without its provider accepts everything, which would cancel the filters that it is ORed with.
  const isUnbound = keys.provider !== undefined && !provider;
  return { id, name, enabledByDefault: enabled && !isUnbound, scope, accepts, asksForHints, declared };
}
