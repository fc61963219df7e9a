import { memoize } from '../collections';
import type { Scope } from '../declarations/viewSchema';
import type { Folders } from '../markers/folders';
import { isAtOrUnder, type Resource } from '../markers/resource';

/** What the user is working on, which scopes are relative to. */
export interface Focus {
  readonly selection: readonly Resource[];
  readonly openEditors: readonly Resource[];
  readonly changedFiles: readonly Resource[];
}

export const NO_FOCUS: Focus = { selection: [], openEditors: [], changedFiles: [] };

/** The part of the focus that a scope depends on. */
export function focusPartOf(scope: Scope): keyof Focus | undefined {
  if (scope === 'any') return undefined;
  return scope === 'openEditors' || scope === 'changedFiles' ? scope : 'selection';
}

export function scopeTest(scope: Scope, focus: Focus, folders: Folders): (resource: Resource) => boolean {
  const part = focusPartOf(scope);
  if (!part) return () => true;
  const members = focus[part];
  if (scope === 'selectedAndChildren') {
    return memoize((resource: Resource) => members.some((member) => isAtOrUnder(resource, member)));
  }
  const keyOf = (resource: Resource): Resource =>
    scope === 'sameContainer' ? (folders.placeOf(resource).folder?.resource ?? resource) : resource;
  const keys = new Set(members.map(keyOf));
  return (resource) => keys.has(keyOf(resource));
}
