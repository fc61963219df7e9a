import { listOf } from '../collections';
import type { Declared, Provider } from '../declarations/contribution';
import { resolveTypeReferences, type ResolveContext } from '../declarations/references';
import type { Declaration } from '../declarations/schema';
import type { FilterScope } from '../declarations/viewSchema';
import type { Folders } from '../model/markers/folders';
import { priorityOf } from '../model/markers/marker';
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
import type { Field } from './fields';
import type { Fixability } from './fixability';

export interface Filter {
  readonly id: string;
  readonly name: string;
  readonly enabledByDefault: boolean;
  readonly scope: FilterScope;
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
  resolving: ResolveContext,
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

/**
 * Every term must occur in one of the fields, in any letter case; no term led by `!` or `-` may.
 * Quotes keep words together, and `*` and `?` are wildcards.
 */
export function compileSearch(query: string, fields: readonly Field[]): Condition | undefined {
  const terms = [...query.matchAll(/([!-]?)(?:"([^"]*)"?|(\S+))/g)].flatMap(([, sign, quoted, word]) => {
    const text = quoted ?? word;
    const isUnfinished = !text || word === '!' || word === '-';
    return isUnfinished ? [] : [{ wanted: !sign, occursIn: wildcardTest(text) }];
  });
  if (terms.length === 0) return undefined;
  return (marker) =>
    terms.every(({ wanted, occursIn }) => fields.some(({ text }) => occursIn(text(marker))) === wanted);
}

/** Searches for the pieces between stars one after another, so that no query can cause backtracking. */
function wildcardTest(term: string): (cell: string) => boolean {
  const pieces = term
    .split('*')
    .map((piece) => new RegExp(piece.replace(/[$()+.[\\\]^{|}]/g, '\\$&').replaceAll('?', '.'), 'gis'));
  return (cell) => {
    let from = 0;
    for (const piece of pieces) {
      piece.lastIndex = from;
      if (!piece.test(cell)) return false;
      from = piece.lastIndex;
    }
    return true;
  };
}
