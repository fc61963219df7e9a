import { memoize } from '../collections';
import type { FilterScope } from '../declarations/viewSchema';
import { isHistoryScope, type History } from '../model/history/history';
import type { Folders } from '../model/markers/folders';
import { fileOf } from '../model/markers/notebookCells';
import type { Resource } from '../model/markers/resource';
import { isAtOrUnder } from '../paths';
import type { Condition } from './conditions';

/** What the user is working on, which scopes are relative to. */
export interface Focus {
  readonly selection: readonly Resource[];
  readonly openEditors: readonly Resource[];
  readonly changedFiles: readonly Resource[];
}

export const NO_FOCUS: Focus = { selection: [], openEditors: [], changedFiles: [] };

/** The part of the focus that a scope depends on. */
export function focusPartOf(scope: FilterScope): keyof Focus | undefined {
  if (scope === 'any' || isHistoryScope(scope)) return undefined;
  return scope === 'openEditors' || scope === 'changedFiles' ? scope : 'selection';
}

export function inScope(scope: FilterScope, focus: Focus, known: { folders: Folders; history: History }): Condition {
  if (isHistoryScope(scope)) return (marker) => known.history.isIn(scope, marker);
  const holds = scopeTest(scope, focus, known.folders);
  return (marker) => holds(marker.resource);
}

/** Why these scopes may let through more than they should. */
export function doubtAbout(scopes: readonly FilterScope[], history: History): string | undefined {
  return scopes
    .filter(isHistoryScope)
    .map((scope) => history.doubtAbout(scope))
    .find(Boolean);
}

/** For the scopes that a marker's resource decides. */
export function scopeTest(scope: FilterScope, focus: Focus, folders: Folders): (resource: Resource) => boolean {
  const part = focusPartOf(scope);
  if (!part) return () => true;
  const members = focus[part].map(fileOf);
  if (scope === 'selectedAndChildren') {
    return memoize((resource: Resource) => members.some((member) => isAtOrUnder(resource, member)));
  }
  const keyOf = (resource: Resource): Resource =>
    scope === 'sameContainer' ? (folders.placeOf(resource).folder?.resource ?? resource) : fileOf(resource);
  const keys = new Set(members.map(keyOf));
  return (resource) => keys.has(keyOf(resource));
}
