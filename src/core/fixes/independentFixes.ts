import { getOrCreate, groupBy } from '../collections';
import type { Resource } from '../model/markers/resource';
import type { Lines } from '../model/text/lines';
import { compareEndToStart, isEmptyRange, rangesMeet, type Range, type TextEdit } from '../model/text/range';
import { isHalfOfPair, type FileEdit } from './mergeEdits';

/** A line that an indented block follows, as in Python. */
const OPENS_BLOCK = /:\s*(#.*)?$/;

/** A problem and the edits that fix it. */
export interface ProblemFix {
  readonly resource: Resource;
  readonly range: Range;
  readonly message: string;
  /** The text that the problem is on. */
  readonly subject: string;
  readonly edits: readonly FileEdit[];
  /** The lines of the problem's file. */
  readonly lines: Lines;
}

interface Member extends ProblemFix {
  readonly byFile: ReadonlyMap<Resource, readonly TextEdit[]>;
  readonly identity: string;
  /** The fix edits only places away from its problem, as when it adds an import or a declaration. */
  readonly isRemote: boolean;
}

/**
 * A set of fixes, computed for the same texts, that give the same result together as one at a time with fresh
 * diagnostics in between. It rejects a fix when in doubt.
 */
export class IndependentFixes {
  private readonly members = new Map<Resource, Member[]>();

  /** Adds the fix and returns true, unless it may interact with a fix in the set. */
  add(fix: ProblemFix): boolean {
    const member = memberOf(fix);
    const lists = filesOf(fix).map((file) => getOrCreate(this.members, file, () => []));
    if (lists.some((list) => list.some((other) => mayInteract(member, other)))) return false;
    for (const list of lists) list.push(member);
    return true;
  }
}

export function filesOf({ resource, edits }: Pick<ProblemFix, 'resource' | 'edits'>): Resource[] {
  return [...new Set([resource, ...edits.map((edit) => edit.resource)])];
}

function memberOf(fix: ProblemFix): Member {
  const byFile = groupBy(fix.edits, ({ resource }) => resource);
  const isNear = ({ range }: TextEdit): boolean =>
    range.endLine >= fix.range.startLine - 1 && range.startLine <= fix.range.endLine + 1;
  return { ...fix, byFile, identity: JSON.stringify(fix.edits), isRemote: !byFile.get(fix.resource)?.some(isNear) };
}

function mayInteract(a: Member, b: Member): boolean {
  // Two problems with the same message and edit, such as a missing import used twice, share that edit.
  if (a.identity === b.identity) return a.message !== b.message || a.edits.some(isHalfOfPair);
  if (a.resource === b.resource && a.subject === b.subject && isAboutName(a)) return true;
  if (cutsInto(a, b) || cutsInto(b, a)) return true;
  return [...a.byFile].some(([file, ours]) => {
    const theirs = b.byFile.get(file);
    if (!theirs) return false;
    return a.isRemote || b.isRemote || ours.some((one) => theirs.some((other) => clash(one, other, a.lines)));
  });
}

/** Declaring a name in one place may fix its other uses too. */
function isAboutName({ message, subject }: ProblemFix): boolean {
  return /^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(subject) && message.split(/['"`‘’“”]/).includes(subject);
}

function cutsInto({ byFile }: Member, { resource, range }: Member): boolean {
  return byFile.get(resource)?.some((edit) => overlap(edit.range, range)) ?? false;
}

function clash(a: TextEdit, b: TextEdit, lines: Lines): boolean {
  if (overlap(a.range, b.range)) return true;
  const doMeet = rangesMeet(a.range, b.range);
  if (doMeet && (isEmptyRange(a.range) || isEmptyRange(b.range))) return true;
  if (a.text !== '' || b.text !== '') return false;

  // The last item of a list, or the last statement of an indented block, is not removed like the others.
  if (!isWholeLines(a.range) || !isWholeLines(b.range))
    return a.range.startLine <= b.range.endLine && b.range.startLine <= a.range.endLine;
  return doMeet && OPENS_BLOCK.test(lines[Math.min(a.range.startLine, b.range.startLine) - 1] ?? '');
}

function overlap(a: Range, b: Range): boolean {
  return compareEndToStart(a, b) > 0 && compareEndToStart(b, a) > 0;
}

function isWholeLines({ startColumn, endColumn }: Range): boolean {
  return startColumn === 0 && endColumn === 0;
}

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
