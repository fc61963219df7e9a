import type { Marker } from '../markers/marker';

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
export type HistoryScope = 'branch' | 'mine';

/** What Git has said about markers. An answer must not change under a listing that has read it. */
export interface History {
  /** True when the answer is unknown, so that a missing answer never makes a list look clean. */
  isIn(scope: HistoryScope, marker: Marker): boolean;
  /** Why some answers are not known. */
  doubtAbout(scope: HistoryScope): string | undefined;
  authorshipOf(marker: Marker): Authorship | undefined;
}

export const NO_HISTORY: History = {
  isIn: () => true,
  doubtAbout: () => 'It takes Git, a repository and a trusted workspace.',
  authorshipOf: () => undefined,
};

export function isHistoryScope(scope: string): scope is HistoryScope {
  return scope === 'branch' || scope === 'mine';
}
