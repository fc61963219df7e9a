import { statSync } from 'node:fs';

export interface FileFacts {
  /** Inode numbers are reused at once, but not together with a birth time. Empty where there is none. */
  readonly identity: string;
  readonly bornAt: number;
  /** Differs after any change. */
  readonly stamp: string;
  readonly isFolder: boolean;
}

export function factsOf(path: string): FileFacts | undefined {
  try {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
    if (!stats) return undefined;
    const hasBirth = stats.birthtimeNs > 0n;
    return {
      identity: hasBirth ? `${stats.ino}:${stats.birthtimeNs}` : '',
      bornAt: Number(hasBirth ? stats.birthtimeMs : stats.ctimeMs),
      stamp: `${stats.ino}:${stats.size}:${stats.ctimeNs}`,
      isFolder: stats.isDirectory(),
    };
  } catch {
    return undefined;
  }
}
