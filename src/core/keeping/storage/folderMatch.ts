/** How the files that another folder's markers were on compare with this folder's. */
interface FolderComparison {
  /** Whether the other folder is no longer at its path. Unknown for one that only version 0.1 has opened. */
  readonly isGone: boolean | undefined;
  readonly files: number;
  /** Of those, how many are here under the same path, with much the same text. */
  readonly alike: number;
  /** Whether any file has the same inode and birth time, which only a move preserves. */
  readonly hasSameFile: boolean;
  /** From 0 to 1, how alike the names at the top of the two folders are. */
  readonly layout: number | undefined;
}

export type FolderMatch =
  /** The same files are here, and the old folder is gone. */
  | 'moved'
  /** The old folder is gone and this one resembles it. It may still be a second clone on an unplugged drive. */
  | 'likelyMoved'
  /** Too uncertain to act on without asking. */
  | 'perhapsMoved'
  /** Another checkout of the same project. */
  | 'checkout';

export function folderMatchOf({
  isGone,
  files,
  alike,
  hasSameFile,
  layout,
}: FolderComparison): FolderMatch | undefined {
  if (alike === 0) return undefined;
  // One similar file is not enough: any two projects may share a licence.
  const isSameProject = hasSameFile || (layout === undefined ? alike >= files / 2 : layout >= 0.5);
  const mostMatch = alike >= files * 0.8;
  const isCertain = isGone && (layout ?? 0) >= 0.5;
  if (isGone !== false && hasSameFile) return !mostMatch ? 'perhapsMoved' : isCertain ? 'moved' : 'likelyMoved';
  if (!isGone) return isSameProject ? 'checkout' : undefined;
  if (mostMatch && isSameProject) return 'likelyMoved';
  return isSameProject || (layout ?? 0) >= 0.25 ? 'perhapsMoved' : undefined;
}

/** The match of the one folder whose markers are brought over without asking. Undefined if two folders tie. */
export function soleBestMatch(matches: readonly FolderMatch[]): FolderMatch | undefined {
  const best = matches.includes('moved') ? 'moved' : 'likelyMoved';
  return matches.filter((match) => match === best).length === 1 ? best : undefined;
}

export function overlapOf(a: readonly string[], b: readonly string[]): number {
  const common = a.filter((name) => b.includes(name)).length;
  return common / Math.max(a.length + b.length - common, 1);
}
