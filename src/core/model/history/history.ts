import { isCheckNotice, type Marker, type Severity } from '../markers/marker';
import { fileOf } from '../markers/notebookCells';
import type { Resource } from '../markers/resource';

/** Who last changed a marker's line. */
export interface Authorship {
  readonly author: string;
  /** In milliseconds. Absent for a line that is not committed. */
  readonly time?: number;
  /** "3 days ago" */
  readonly age: string;
  /** Absent if Git does not know who the user is. */
  readonly isMine: boolean | undefined;
}

/** The scopes that only Git can decide. */
type HistoryScope = 'branch' | 'mine';

/** What Git has said about markers. An answer must not change under a listing that has read it. */
export interface History {
  /** True when the answer is unknown, so that a missing answer never makes a list look clean. */
  isIn(scope: HistoryScope, marker: Marker): boolean;
  /** Why some answers are not known. */
  doubtAbout(scope: HistoryScope): string | undefined;
  /** Says how many problems the scope `branch` hides although they may be new, and why. */
  doubtAboutHidden(): string | undefined;
  authorshipOf(marker: Marker): Authorship | undefined;
}

export const NO_HISTORY: History = {
  isIn: () => true,
  doubtAbout: () => 'It takes Git, a repository and a trusted workspace.',
  doubtAboutHidden: () => undefined,
  authorshipOf: () => undefined,
};

export function isHistoryScope(scope: string): scope is HistoryScope {
  return scope === 'branch' || scope === 'mine';
}

/** Git's reply about one file. `of` is absent if Git could not tell, and `doubt` says why. */
export interface GitReply<T> {
  readonly of?: ((marker: Marker) => T | undefined) | undefined;
  readonly doubt?: string | undefined;
}

/** A file as the base of the branch has it. */
export interface BaseFile {
  /** The repository's absolute path. */
  readonly top: string;
  /** Absolute, and with the name that it had there. */
  readonly path: string;
  /** Where an unchanged marker starts there, or `WHOLE_FILE`. A notebook's lines count on from cell to cell. */
  lineOf(marker: Marker): number;
  deletedLinesLike(marker: Marker): readonly number[];
}

/** `of` tells whether a marker is on a changed line. */
export interface BranchReply extends GitReply<boolean> {
  /** Absent if the file is new or ignored. */
  readonly base?: BaseFile | undefined;
}

/** A problem on an unchanged line, of which it is not known whether the base has it. */
export interface Unjudged {
  readonly severity: Severity | undefined;
  readonly reason: string;
}

/**
 * A reply's value for each of a file's markers. Keyed by marker id, so it stays true while typing moves the markers.
 */
export interface GitAnswer<T> {
  readonly values: ReadonlyMap<string, T> | undefined;
  readonly doubt: string | undefined;
  readonly unjudged?: readonly Unjudged[];
}

export function answerOf<T>({ of, doubt }: GitReply<T>, markers: readonly Marker[]): GitAnswer<T> {
  if (!of) return { values: undefined, doubt };
  const values = new Map<string, T>();
  for (const marker of markers) {
    const value = of(marker);
    if (value) values.set(marker.id, value);
  }
  return { values, doubt };
}

/** The answers to one Git query, by file. */
export interface GitAnswers<T> {
  /** Undefined until the answer has arrived. */
  about(file: Resource): GitAnswer<T> | undefined;
  doubt(): string | undefined;
}

export function historyOf(
  branch: GitAnswers<boolean>,
  authors: GitAnswers<Authorship>,
  doubtAboutHidden: History['doubtAboutHidden'] = () => undefined,
): History {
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
    doubtAboutHidden,
    authorshipOf: ({ id, resource }) => authors.about(fileOf(resource))?.values?.get(id),
  };
}

/** Whether two answers agree on all markers that still exist. */
export function sameAnswers<T>(a: GitAnswer<T>, b: GitAnswer<T>, exists: (id: string) => boolean): boolean {
  if (a.doubt !== b.doubt || !a.values !== !b.values) return false;
  const [one, other] = [a.unjudged ?? [], b.unjudged ?? []];
  if (one.length !== other.length || !one.every((problem, at) => isSame(problem, other[at]))) return false;
  const ids = [...(a.values?.keys() ?? []), ...(b.values?.keys() ?? [])];
  return ids.every((id) => isSame(a.values?.get(id), b.values?.get(id)) || !exists(id));
}

function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b;
  const others = Object.values(b);
  return Object.values(a).every((value, index) => value === others[index]);
}
