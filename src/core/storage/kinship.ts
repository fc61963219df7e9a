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

/** `moved`: it is this folder. `perhapsMoved`: the user has to say. `checkout`: it is another copy of the project. */
export type Kinship = 'moved' | 'perhapsMoved' | 'checkout';

/** @param isNew this folder has not been opened before */
export function kinshipOf(
  { isGone, files, alike, hasSameFile, layout }: Comparison,
  isNew: boolean,
): Kinship | undefined {
  if (alike === 0) return undefined;
  // A licence is alike in any two projects.
  const isSameProject = hasSameFile || (layout === undefined ? alike >= files / 2 : layout >= 0.5);
  const mostMatch = alike >= files * 0.8;
  if (isGone !== false && hasSameFile) return mostMatch ? 'moved' : 'perhapsMoved';
  if (!isGone) return isSameProject ? 'checkout' : undefined;
  if (mostMatch && isSameProject && isNew) return 'moved';
  return isSameProject || (layout ?? 0) >= 0.25 ? 'perhapsMoved' : undefined;
}

export function overlapOf(a: readonly string[], b: readonly string[]): number {
  const common = a.filter((name) => b.includes(name)).length;
  return common / Math.max(a.length + b.length - common, 1);
}
