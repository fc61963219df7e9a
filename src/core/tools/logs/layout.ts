import type { WrittenFinding } from '../reading/writtenReport';

/** One way in which tools lay findings out in text. It is given a log's lines without colours or CI timestamps. */
export type Layout = (lines: readonly string[]) => readonly Passage[];

/** Lines that a layout has understood, so that no other reads them. */
export interface Passage {
  readonly start: number;
  /** Exclusive. */
  readonly end: number;
  /** None for lines that only look like findings, such as a summary. */
  readonly findings: readonly WrittenFinding[];
}
