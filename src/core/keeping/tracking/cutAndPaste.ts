import { getOrCreate, groupBy } from '../../collections';
import { anchorAmong, type Anchor } from '../../model/text/anchor';
import { splitLines, textIn, type Lines } from '../../model/text/lines';
import { isEmptyRange, rangeOf, shiftLines, type Range, type TextEdit } from '../../model/text/range';
import type { Change } from './mapRange';
import type { TrackedRange } from './trackedRange';

interface Cut {
  /** The line on which the text began. */
  readonly firstLine: number;
  readonly taken: readonly { readonly track: TrackedRange; readonly range: Range; readonly ends: string }[];
}

/**
 * Remembers the text that was last cut with tracked ranges in it, until other text is inserted. A diff cannot tell
 * where a `}` or one of two equal lines went, but the edits of Cut, Paste and Move Line can.
 */
export class RecentCuts {
  /** The cuts by their trimmed text, from the bottom of the file up. */
  private readonly byText = new Map<string, Cut[]>();

  /** Notes that a change to `before` removes these ranges. */
  note(
    before: Lines,
    { start, edit }: Change,
    taken: readonly { readonly track: TrackedRange; readonly range: Range }[],
  ): void {
    const text = textIn(before, edit.range);
    getOrCreate(this.byText, text.trim(), () => []).push({
      firstLine: start.line + leadingLinesOf(text),
      taken: taken.map(({ track, range }) => ({ track, range, ends: endsOf(before, range) })),
    });
  }

  /**
   * The ranges in `after` to which `changes` pasted cut tracks. The changes are ordered from the bottom up.
   * @param trimmed the tracks that have lost text, but not their line
   */
  takePasted(changes: readonly Change[], after: Lines, trimmed: ReadonlySet<TrackedRange>): Map<TrackedRange, Range> {
    const pasted = pastedWithinLines(changes, trimmed);
    if (this.byText.size === 0) return pasted;
    let addedAbove = 0;
    const insertions = changes.toReversed().flatMap(({ start, oldEnd, newEnd, edit: { text } }) => {
      const firstLine = start.line + addedAbove + leadingLinesOf(text);
      addedAbove += newEnd.line - oldEnd.line;
      // One character is typed, not pasted.
      return text.length > 1 && /\S/.test(text) ? [{ text: text.trim(), firstLine }] : [];
    });
    for (const [text, equal] of groupBy(insertions, (insertion) => insertion.text)) {
      const cuts = this.byText.get(text);
      // Several cursors paste their cuts in order. Anything else would be a guess.
      if (cuts?.length !== equal.length) continue;
      cuts.toReversed().forEach(({ firstLine, taken }, index) => {
        const shift = (equal[index]?.firstLine ?? 0) - firstLine;
        for (const { track, range, ends } of taken) {
          const moved = shiftLines(range, shift);
          if (track.sought && !track.isRetired && endsOf(after, moved) === ends) pasted.set(track, moved);
        }
      });
    }
    if (changes.some(({ edit }) => /\S/.test(edit.text))) this.clear();
    return pasted;
  }

  clear(): void {
    this.byText.clear();
  }
}

/** A range that was cut from within its line is now empty. It moves to where exactly that text is pasted. */
function pastedWithinLines(
  [only, another]: readonly Change[],
  trimmed: ReadonlySet<TrackedRange>,
): Map<TrackedRange, Range> {
  const pasted = new Map<TrackedRange, Range>();
  if (!only || another || trimmed.size === 0 || only.edit.text.trim().length < MIN_PASTED_LENGTH) return pasted;
  const { start, newEnd, inserted } = only;
  for (const track of trimmed) {
    const { intact } = track;
    if (intact && isEmptyRange(track.range) && textIn(intact.lines, intact.range) === inserted.join('\n'))
      pasted.set(track, rangeOf(start.line, start.column, newEnd.line, newEnd.column));
  }
  return pasted;
}

function leadingLinesOf(text: string): number {
  return /^\s*/.exec(text)?.[0].match(/\r\n?|\n/g)?.length ?? 0;
}

/** A range's first and last line. While those are unchanged, its columns are still right. */
function endsOf(lines: Lines, { startLine, endLine }: Range): string {
  return `${lines[startLine]}\n${lines[endLine]}`;
}

/** Shorter text turns up by chance too often to tell that it was cut and pasted. */
export const MIN_PASTED_LENGTH = 8;

/** If an edit pastes the lines that an unplaced marker was cut with, returns the marker's anchor in the pasted text. */
export function anchorInPaste({ lines, range }: Anchor, edit: TextEdit): Anchor | undefined {
  const marked = lines[range.startLine]?.trim();
  if (!marked || edit.text.trim().length < MIN_PASTED_LENGTH) return undefined;
  const pasted = splitLines(edit.text).map((line) => line.trim());
  const offset = pasted.findIndex(
    (line, index) =>
      line === marked &&
      pasted.every((other, at) => other === '' || other === lines[range.startLine - index + at]?.trim()),
  );
  if (offset < 0) return undefined;

  const first = range.startLine - offset;
  const known = pasted.map((line, at) => (line === '' ? '' : (lines[first + at] ?? '')));
  return anchorAmong(known, edit.range.startLine, shiftLines(range, edit.range.startLine - first));
}
