import { groupBy } from '../collections';
import type { Marker, MarkerDraft } from '../model/markers/marker';
import { fileOf } from '../model/markers/notebookCells';
import type { Resource } from '../model/markers/resource';
import { counted, formatNumber, listed } from '../model/text/wording';

const MAX_NAMED_FILES = 3;

/** A problem as its tool reports it after the fix. */
export type ProblemAfterFix = MarkerDraft & { readonly resource: Resource };

/** The result of checking again after a fix. */
export interface FixVerdict {
  readonly gone: readonly Marker[];
  readonly remaining: readonly ProblemAfterFix[];
  readonly appeared: readonly ProblemAfterFix[];
  /** Problems whose fix was applied, but that no tool has checked since. */
  readonly unconfirmed: readonly Marker[];
  /** The names of the files that parsed and compiled before the fix, and no longer do. */
  readonly broken: readonly string[];
}

export function joinVerdicts(parts: readonly Partial<FixVerdict>[]): FixVerdict {
  return {
    gone: parts.flatMap(({ gone = [] }) => gone),
    remaining: parts.flatMap(({ remaining = [] }) => remaining),
    appeared: parts.flatMap(({ appeared = [] }) => appeared),
    unconfirmed: parts.flatMap(({ unconfirmed = [] }) => unconfirmed),
    broken: [...new Set(parts.flatMap(({ broken = [] }) => broken))].sort(),
  };
}

/** "Fixed 40 problems in 12 files. 1 is still there. Skipped 2: It overlaps another fix." */
export function summaryOf(
  { gone, remaining, appeared, unconfirmed, broken }: FixVerdict,
  skipped: readonly { readonly reason: string }[],
  { isDryRun = false } = {},
): string {
  const reasons = [...groupBy(skipped, ({ reason }) => reason)]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([reason, alike]) => `Skipped ${formatNumber(alike.length)}: ${reason}`);
  return [
    broken.length > 0 &&
      `After the fix, ${listed(broken, MAX_NAMED_FILES)} no longer ${broken.length > 1 ? 'parse or compile' : 'parses or compiles'}.`,
    gone.length > 0 && `${isDryRun ? 'Would fix' : 'Fixed'} ${problemsInFiles(gone)}.`,
    gone.length + unconfirmed.length === 0 && `Nothing ${isDryRun ? 'would be' : 'was'} fixed.`,
    unconfirmed.length > 0 &&
      `${isDryRun ? 'Would change' : 'Changed'} ${problemsInFiles(unconfirmed)}, not confirmed: no tool has looked again.`,
    remaining.length > 0 &&
      (isDryRun
        ? `${formatNumber(remaining.length)} would still be there.`
        : `${counted(remaining.length, 'is', 'are')} still there.`),
    appeared.length > 0 && `${counted(appeared.length, 'new problem')} ${isDryRun ? 'would appear' : 'appeared'}.`,
    ...reasons.slice(0, 3),
    reasons.length > 3 && 'More were skipped for other reasons.',
  ]
    .filter(Boolean)
    .join(' ');
}

function problemsInFiles(markers: readonly Marker[]): string {
  const files = new Set(markers.map(({ resource }) => fileOf(resource)));
  return `${counted(markers.length, 'problem')} in ${counted(files.size, 'file')}`;
}
