/** How the files that another folder's markers were on compare with this folder's. */
export interface Comparison {
  /** Whether the other folder is no longer at its path. Unknown for one that only version 0.1 has opened. */
  readonly isGone: boolean | undefined;
  readonly files: number;
  /** Of those, how many are here under the same path, with much the same text. */
  readonly alike: number;
  /** Whether one is the very file, which only a move brings about. */
  readonly hasSameFile: boolean;
  /** From 0 to 1, how alike the names at the top of the two folders are. */
  readonly layout: number | undefined;
}

export type Kinship =
  /** It is this folder, under its old name: the very files are here. */
  | 'moved'
  /** It is gone and this one is like it. It may still be a second clone, on a drive that is unplugged. */
  | 'likelyMoved'
  /** The user has to say. */
  | 'perhapsMoved'
  /** It is another copy of the project. */
  | 'checkout';

export function kinshipOf({ isGone, files, alike, hasSameFile, layout }: Comparison): Kinship | undefined {
  if (alike === 0) return undefined;
  // A licence is alike in any two projects.
  const isSameProject = hasSameFile || (layout === undefined ? alike >= files / 2 : layout >= 0.5);
  const mostMatch = alike >= files * 0.8;
  const isCertain = isGone && (layout ?? 0) >= 0.5;
  if (isGone !== false && hasSameFile) return !mostMatch ? 'perhapsMoved' : isCertain ? 'moved' : 'likelyMoved';
  if (!isGone) return isSameProject ? 'checkout' : undefined;
  if (mostMatch && isSameProject) return 'likelyMoved';
  return isSameProject || (layout ?? 0) >= 0.25 ? 'perhapsMoved' : undefined;
}

/** The folder whose markers come here unasked. With two to choose from, neither does. */
export function predecessorAmong<T extends { readonly kinship: Kinship }>(relatives: readonly T[]): T | undefined {
  const certain = relatives.filter(({ kinship }) => kinship === 'moved');
  const best = certain.length > 0 ? certain : relatives.filter(({ kinship }) => kinship === 'likelyMoved');
  return best.length === 1 ? best[0] : undefined;
}

export function overlapOf(a: readonly string[], b: readonly string[]): number {
  const common = a.filter((name) => b.includes(name)).length;
  return common / Math.max(a.length + b.length - common, 1);
}
