import type { Finding } from '../../model/markers/marker';

export type SkipReason = 'excluded' | 'submodule' | 'gitignored' | 'binary' | 'tooLarge' | 'unreadable' | 'linkedTwice';

/** A file or folder that was not scanned. */
export interface SkippedPath {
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
export interface ScanBatch {
  /** Only the files that have findings. */
  readonly found: FileFindings[];
  /** The stamps of the files without findings. */
  readonly clean: number[];
  /** Files with findings that the caller knows already. */
  readonly unchanged: string[];
  readonly skipped: SkippedPath[];
  /** Files that the caller has to read and scan, because only it can tell their encoding. */
  readonly undecoded: string[];
  /** How many files were read, or known to be unchanged. */
  scanned: number;
}

export function emptyBatch(): ScanBatch {
  return { found: [], clean: [], unchanged: [], skipped: [], undecoded: [], scanned: 0 };
}

/** In the order of the list of skipped files: the most surprising reason first. */
export const SKIP_REASONS: Readonly<Record<SkipReason, string>> = {
  unreadable: 'cannot be read',
  tooLarge: 'larger than markers.build.maxFileSize',
  linkedTwice: 'a link to something that is scanned under another name, or that leads back up',
  binary: 'binary',
  gitignored: 'ignored by git',
  submodule: 'a git submodule or worktree',
  excluded: 'excluded by a setting',
};

export function whySkipped({ reason, cause }: SkippedPath): string {
  return cause === undefined ? SKIP_REASONS[reason] : `${SKIP_REASONS[reason]} (${cause})`;
}

/** Whether the skipped file may hold markers that the user wants. */
export function isWorthAWarning({ reason }: SkippedPath): boolean {
  return reason === 'unreadable' || reason === 'tooLarge';
}
