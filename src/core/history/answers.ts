import { fileOf } from '../markers/cells';
import { isCheckNotice, type Marker } from '../markers/marker';
import type { Resource } from '../markers/resource';
import type { Authorship, History, HistoryScope } from './history';

/** Git's reply about one file. `of` is absent if Git could not tell, and `doubt` says why. */
export interface Reply<T> {
  readonly of?: ((marker: Marker) => T | undefined) | undefined;
  readonly doubt?: string | undefined;
}

/**
 * A reply's value for each of a file's markers. Keyed by marker id, so it stays true while typing moves the markers.
 */
export interface Answer<T> {
  readonly values: ReadonlyMap<string, T> | undefined;
  readonly doubt: string | undefined;
}

export function answerOf<T>({ of, doubt }: Reply<T>, markers: readonly Marker[]): Answer<T> {
  if (!of) return { values: undefined, doubt };
  const values = new Map<string, T>();
  for (const marker of markers) {
    const value = of(marker);
    if (value) values.set(marker.id, value);
  }
  return { values, doubt };
}

/** The answers to one Git query, by file. */
export interface Answers<T> {
  /** Undefined until the answer has arrived. */
  about(file: Resource): Answer<T> | undefined;
  doubt(): string | undefined;
}

export function historyOf(branch: Answers<boolean>, authors: Answers<Authorship>): History {
  const tests: Record<HistoryScope, (marker: Marker) => boolean> = {
    // The branch may have caused a finding that has no file.
    branch: ({ id, resource, details }) =>
      details?.isUnresolved ?? branch.about(fileOf(resource))?.values?.has(id) ?? true,
    mine: ({ id, resource }) => {
      const values = authors.about(fileOf(resource))?.values;
      return !values || (values.has(id) && values.get(id)?.isMine !== false);
    },
  };
  return {
    // A notice that a check failed or stopped early belongs to every branch and every author.
    isIn: (scope, marker) => isCheckNotice(marker) || tests[scope](marker),
    doubtAbout: (scope) => (scope === 'branch' ? branch : authors).doubt(),
    authorshipOf: ({ id, resource }) => authors.about(fileOf(resource))?.values?.get(id),
  };
}

/** Whether two answers agree on all markers that still exist. */
export function areAlike<T>(a: Answer<T>, b: Answer<T>, exists: (id: string) => boolean): boolean {
  if (a.doubt !== b.doubt || !a.values !== !b.values) return false;
  const ids = [...(a.values?.keys() ?? []), ...(b.values?.keys() ?? [])];
  return ids.every((id) => isSame(a.values?.get(id), b.values?.get(id)) || !exists(id));
}

function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b;
  const others = Object.values(b);
  return Object.values(a).every((value, index) => value === others[index]);
}
