import { dirname, sep } from 'node:path';
import type { Entry } from './protocol';

/** The real paths that a walk covers, so that no file is scanned a second time through a link. */
export class Claims {
  readonly all: Set<string>;

  /** The roots must have their links resolved. */
  constructor(
    private readonly root: string,
    otherRoots: readonly string[],
  ) {
    this.all = new Set([root, ...otherRoots]);
  }

  /** Splits links into those to follow and the rest, with the same result in whatever order they were found. */
  share(links: readonly Entry[]): { followed: Entry[]; refused: Entry[] } {
    const followed: Entry[] = [];
    const refused: Entry[] = [];
    const outerFirst = links.toSorted((a, b) => a.real.length - b.real.length || (a.path < b.path ? -1 : 1));
    for (const link of outerFirst) (this.claim(link.real) ? followed : refused).push(link);
    return { followed, refused };
  }

  private claim(real: string): boolean {
    const leadsBackUp = this.root.startsWith(real.endsWith(sep) ? real : real + sep);
    if (leadsBackUp || this.covers(real)) return false;
    this.all.add(real);
    return true;
  }

  private covers(real: string): boolean {
    return this.all.has(real) || (dirname(real) !== real && this.covers(dirname(real)));
  }
}
