import type { Skipped, SkipReason } from './batch';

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

export function whySkipped({ reason, cause }: Skipped): string {
  return cause === undefined ? SKIP_REASONS[reason] : `${SKIP_REASONS[reason]} (${cause})`;
}

/** Whether the skipped file may hold markers that the user wants. */
export function isWorthAWarning({ reason }: Skipped): boolean {
  return reason === 'unreadable' || reason === 'tooLarge';
}
