import type { Finding } from '../markers/finding';

export type SkipReason = 'excluded' | 'submodule' | 'gitignored' | 'binary' | 'tooLarge' | 'unreadable' | 'linkedTwice';

/** A file or folder that was not scanned. */
export interface Skipped {
  readonly path: string;
  readonly reason: SkipReason;
  /** The system's error message, for `unreadable`. */
  readonly cause?: string;
}

export interface FileFindings {
  readonly path: string;
  readonly findings: readonly Finding[];
  /** A hash of the file's size and times. Absent if the file had just been written, or is not on a disk. */
  readonly stamp?: number | undefined;
  /** Whether the path has no link in it, and so is the file's real name. */
  readonly isUnlinked?: boolean;
}

/** A part of a scan's result. */
export interface Batch {
  /** Only the files that have findings. */
  readonly found: FileFindings[];
  /** The stamps of the files without findings. */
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
