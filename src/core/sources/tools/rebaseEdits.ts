import { reanchor } from '../../keeping/tracking/reanchor';
import { sameLines, type Lines } from '../../model/text/lines';
import { rangeOf, type TextEdit } from '../../model/text/range';

/**
 * Carries a tool's edits from the text that it saw to the text as it is. An edit carries over only if all the lines
 * that it touches are still there, unchanged and together; otherwise it gives `undefined`.
 */
export function rebaseEdits(seen: Lines, now: Lines, edits: readonly TextEdit[]): (TextEdit | undefined)[] {
  if (sameLines(seen, now)) return [...edits];
  const starts = edits.map(({ range: { startLine } }) =>
    rangeOf(startLine, 0, startLine, seen[startLine]?.length ?? 0),
  );
  const found = reanchor(seen, now, starts);
  return edits.map(({ range, text }, index) => {
    const line = found[index]?.startLine;
    if (line === undefined) return undefined;
    const shift = line - range.startLine;
    // An edit that ends at the start of a line does not touch that line.
    const end = range.endColumn === 0 && range.endLine > range.startLine ? range.endLine : range.endLine + 1;
    if (!sameLines(seen.slice(range.startLine, end), now.slice(line, end + shift))) return undefined;
    return { range: rangeOf(line, range.startColumn, range.endLine + shift, range.endColumn), text };
  });
}
