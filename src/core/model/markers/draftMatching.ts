import { groupBy } from '../../collections';
import { compareStarts, rangeKey } from '../text/range';
import { sameAttributes } from './attributes';
import { attributeText, type Details, type Marker, type MarkerDraft } from './marker';

const kindOf = (draft: MarkerDraft): string =>
  `${draft.type}\0${attributeText(draft, 'source')}\0${attributeText(draft, 'code')}`;

/** Keys to match by, surest first: unchanged; moved; same place with another message. */
const IDENTITIES: readonly ((draft: MarkerDraft) => string)[] = [
  (draft) => `${kindOf(draft)}\0${attributeText(draft, 'message')}\0${rangeKey(draft.range)}`,
  (draft) => `${kindOf(draft)}\0${attributeText(draft, 'message')}`,
  (draft) => `${kindOf(draft)}\0${draft.range?.startLine}:${draft.range?.startColumn}`,
];

/** Finds, for each draft of a producer's new result, the old marker that it continues. */
export function pairDrafts(markers: readonly Marker[], drafts: readonly MarkerDraft[]): (Marker | undefined)[] {
  const pairs = new Array<Marker | undefined>(drafts.length).fill(undefined);
  if (markers.length === 0) return pairs;

  const free = new Set(markers.toSorted(byPosition));
  const inOrder = drafts.map((draft, index) => ({ draft, index })).sort((a, b) => byPosition(a.draft, b.draft));
  for (const identity of IDENTITIES) {
    if (free.size === 0) break;
    const candidates = groupBy([...free].reverse(), identity);
    for (const { draft, index } of inOrder) {
      const marker = pairs[index] ? undefined : candidates.get(identity(draft))?.pop();
      if (marker && free.delete(marker)) pairs[index] = marker;
    }
  }
  return pairs;
}

export function hasSameContent(marker: MarkerDraft, draft: MarkerDraft): boolean {
  return (
    rangeKey(marker.range) === rangeKey(draft.range) &&
    sameAttributes(marker.attributes, draft.attributes) &&
    sameDetails(marker.details, draft.details)
  );
}

function sameDetails(a: Details | undefined, b: Details | undefined): boolean {
  if (a === b) return true;
  if (!a?.rule || !b?.rule) return JSON.stringify(a) === JSON.stringify(b);
  // A rule's text may be pages long, too slow to serialise for each finding.
  const [{ rule: one, ...first }, { rule: other, ...second }] = [a, b];
  const isSameRule = (['summary', 'description', 'help'] as const).every((part) => one?.[part] === other?.[part]);
  return isSameRule && sameDetails(first, second);
}

function byPosition(a: MarkerDraft, b: MarkerDraft): number {
  return a.range && b.range ? compareStarts(a.range, b.range) : Number(!!a.range) - Number(!!b.range);
}
