import { diffChars } from 'diff';

/** A sentence, with a leading space, that suggests the closest known name. Empty if no name is close. */
export function didYouMean(typed: string, known: Iterable<string>): string {
  let best: string | undefined;
  let limit = Math.min(4, Math.floor(typed.length / 2));
  for (const name of known) {
    const changes = diffChars(typed, name, { ignoreCase: true, maxEditLength: limit });
    if (!changes) continue;
    const distance = changes.reduce((sum, change) => sum + (change.added || change.removed ? change.count : 0), 0);
    if (best !== undefined && distance >= limit) continue;
    best = name;
    limit = distance;
  }
  return best === undefined ? '' : ` Did you mean "${best}"?`;
}
