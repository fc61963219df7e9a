import type { WrittenFinding } from '../reading/writtenReport';

/** Reads one way of printing findings. The lines have no colours or CI timestamps. */
export type Layout = (lines: readonly string[]) => readonly Passage[];

/** A range of lines that a layout has read. No other layout reads them. */
export interface Passage {
  readonly start: number;
  /** Exclusive. */
  readonly end: number;
  /** None for lines that only look like findings, such as a summary. */
  readonly findings: readonly WrittenFinding[];
}
