import { groupBy } from '../collections';
import type { Marker } from '../markers/marker';
import { counted, formatNumber } from '../text/wording';

/** What the tools said when they looked again after a fix. */
export interface Verdict<Problem = unknown> {
  readonly gone: readonly Marker[];
  readonly remaining: readonly Problem[];
  readonly appeared: readonly Problem[];
  /** Their fix was made, but no tool has looked at them since. */
  readonly unconfirmed: readonly Marker[];
}

/** "Fixed 40 problems in 12 files. 1 is still there. Skipped 2: It overlaps another fix." */
export function summaryOf(
  { gone, remaining, appeared, unconfirmed }: Verdict,
  skipped: readonly { readonly reason: string }[],
): string {
  const reasons = [...groupBy(skipped, ({ reason }) => reason)]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([reason, alike]) => `Skipped ${formatNumber(alike.length)}: ${reason}`);
  return [
    gone.length > 0 && `Fixed ${problemsInFiles(gone)}.`,
    gone.length + unconfirmed.length === 0 && 'Nothing was fixed.',
    unconfirmed.length > 0 && `Changed ${problemsInFiles(unconfirmed)}, not confirmed: no tool has looked again.`,
    remaining.length > 0 && `${counted(remaining.length, 'is', 'are')} still there.`,
    appeared.length > 0 && `${counted(appeared.length, 'new problem')} appeared.`,
    ...reasons.slice(0, 3),
    reasons.length > 3 && 'More were skipped for other reasons.',
  ]
    .filter(Boolean)
    .join(' ');
}

function problemsInFiles(markers: readonly Marker[]): string {
  const files = new Set(markers.map(({ resource }) => resource));
  return `${counted(markers.length, 'problem')} in ${counted(files.size, 'file')}`;
}
