import type { Finding, Fix } from '../model/markers/marker';
import { applyEdits, offsetMapperOf, spanOf, type OffsetRange } from '../model/text/applyEdits';
import { LineIndex } from '../model/text/lines';
import { mergeEdits } from './mergeEdits';

const MAX_PASSES = 10;

export interface FixedText {
  readonly text: string;
  readonly fixed: number;
  /** Fixes that still overlapped another in the last pass. */
  readonly overlapping: number;
}

/**
 * Applies a fix for each finding. A fix that overlaps another is retried in a later pass, if its rule still matches.
 * Nothing else is retried, so a rule that matches its own replacement is applied once.
 */
export async function fixText(
  original: string,
  scan: (text: string) => Promise<readonly Finding[]>,
  fixOf: (finding: Finding) => Fix | undefined,
): Promise<FixedText> {
  let text = original;
  let fixed = 0;
  let postponed: (OffsetRange & { readonly code: unknown })[] | undefined;

  for (let pass = 0; pass < MAX_PASSES && postponed?.length !== 0; pass++) {
    const index = new LineIndex(text);
    const candidates = (await scan(text)).flatMap((finding) => {
      const edits = fixOf(finding)?.edits.map((edit) => ({ ...edit, resource: '' }));
      if (!edits || !finding.range) return [];
      const { start, end } = spanOf(finding.range, index);
      const { code } = finding.attributes;
      const isDue = postponed?.some((span) => span.code === code && start < span.end && span.start < end) ?? true;
      return isDue ? [{ edits, code, start, end }] : [];
    });
    const { edits, accepted, overlapping } = mergeEdits(candidates);
    const inOrder = edits.get('') ?? [];
    const move = offsetMapperOf(text, inOrder);
    postponed = overlapping.map((span) => ({ ...move(span), code: span.code }));
    text = applyEdits(text, inOrder);
    fixed += accepted.length;
  }
  return { text, fixed, overlapping: postponed?.length ?? 0 };
}
