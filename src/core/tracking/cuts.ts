import { getOrCreate, groupBy } from '../collections';
import { textIn, type Lines } from '../text/lines';
import { isEmptyRange, rangeOf, shiftLines, type Range } from '../text/range';
import type { Change } from './mapRange';
import { MIN_PASTED_LENGTH } from './pasted';
import type { Track } from './track';

interface Cut {
  /** The line on which the text began. */
  readonly firstLine: number;
  readonly taken: readonly { readonly track: Track; readonly range: Range; readonly ends: string }[];
}

/**
 * Remembers the text that was last cut with tracked ranges in it, until other text is inserted. A diff cannot tell
 * where a `}` or one of two equal lines went, but the edits of Cut, Paste and Move Line can.
 */
export class Cuts {
  /** The cuts by their trimmed text, from the bottom of the file up. */
  private readonly byText = new Map<string, Cut[]>();

  /** Notes that a change to `before` removes these ranges. */
  note(
    before: Lines,
    { start, edit }: Change,
    taken: readonly { readonly track: Track; readonly range: Range }[],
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
  takePasted(changes: readonly Change[], after: Lines, trimmed: ReadonlySet<Track>): Map<Track, Range> {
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
function pastedWithinLines([only, another]: readonly Change[], trimmed: ReadonlySet<Track>): Map<Track, Range> {
  const pasted = new Map<Track, Range>();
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
