import type { Lines } from '../text/lines';
import type { TextEdit } from '../text/range';
import { IndependentFixes, OPENS_BLOCK, type ProblemFix } from './independence';

const NO_CODE = /^\s*(#.*)?$/;

/**
 * The fixes of one file that are safe to apply together when their tool cannot be run again. The tool computed each fix
 * as if it were the only change.
 */
export class ReportFixes {
  private readonly independent = new IndependentFixes();
  private readonly deleted = new Set<number>();

  /** @param isAsSeen whether the text is still the one that the tool saw */
  constructor(
    private readonly lines: Lines,
    private readonly isAsSeen: boolean,
  ) {}

  /** Adds the fix and returns true, unless it may depend on another fix. */
  add(fix: Pick<ProblemFix, 'resource' | 'range' | 'edits'>): boolean {
    const deleted = fix.edits.filter(({ resource }) => resource === fix.resource).flatMap(deletedLinesOf);
    const isOnlyChange = this.isAsSeen && this.deleted.size === 0;
    if (!isOnlyChange && this.emptiesBlock(deleted)) return false;
    // With no name and no message, two fixes are judged by their edits alone.
    if (!this.independent.add({ ...fix, message: '', subject: '', lines: this.lines })) return false;
    for (const line of deleted) this.deleted.add(line);
    return true;
  }

  /** In Python, deleting the last statement of a block needs a `pass` in its place. */
  private emptiesBlock(deleted: readonly number[]): boolean {
    const [first] = deleted;
    if (first === undefined) return false;
    const stays = (at: number): boolean =>
      !this.deleted.has(at) && !deleted.includes(at) && !NO_CODE.test(this.lines[at] ?? '');
    let [above, below] = [first, first];
    while (above >= 0 && !stays(above)) above--;
    while (below < this.lines.length && !stays(below)) below++;
    const depthOf = (at: number): number => this.lines[at]?.search(/\S/) ?? 0;
    return OPENS_BLOCK.test(this.lines[above] ?? '') && depthOf(below) < depthOf(first);
  }
}

function deletedLinesOf({ range, text }: TextEdit): number[] {
  const { startLine, startColumn, endLine, endColumn } = range;
  const isWhole = text === '' && startColumn === 0 && endColumn === 0;
  return isWhole ? Array.from({ length: endLine - startLine }, (_, index) => startLine + index) : [];
}
