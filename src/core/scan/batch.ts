import type { Finding } from '../markers/finding';

export type SkipReason = 'excluded' | 'submodule' | 'gitignored' | 'binary' | 'tooLarge' | 'unreadable' | 'linkedTwice';

/** A file or folder that was not scanned. */
export interface Skipped {
  readonly path: string;
  readonly reason: SkipReason;
  /** The system's own words, for `unreadable`. */
  readonly cause?: string;
}

export interface FileFindings {
  readonly path: string;
  readonly findings: readonly Finding[];
  /** Stands for the state of the file that they are from, where that can be told. */
  readonly stamp?: number | undefined;
  /** No link leads to it, so its path is its one true name. */
  readonly isUnlinked?: boolean;
}

/** A part of a scan's result. */
export interface Batch {
  /** Only the files that have findings. */
  readonly found: FileFindings[];
  /** The stamps of the files that have none. */
  readonly clean: number[];
  /** Files with findings that the caller knows already. */
  readonly unchanged: string[];
  readonly skipped: Skipped[];
  /** Files that the caller has to read and scan, because only it can tell their encoding. */
  readonly undecoded: string[];
  /** How many files were read, or known to be unchanged. */
  scanned: number;
}

export function emptyBatch(): Batch {
  return { found: [], clean: [], unchanged: [], skipped: [], undecoded: [], scanned: 0 };
}
