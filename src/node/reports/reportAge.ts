import { statSync, type Stats } from 'node:fs';
import { resolve } from 'node:path';
import { memoize } from '../../core/collections';
import { verdictOfTimes } from '../../core/sources/tools/placing/staleReports';

/** Returns a test for a path relative to `root`: is the report newer than that file, or is the file gone? */
export function isNewerThan(report: string, root: string): (path: string) => boolean {
  const reportedAt = statOf(report)?.mtimeMs ?? -Infinity;
  return memoize((path: string) => {
    const stats = statOf(resolve(root, path));
    return !stats || verdictOfTimes({ createdAt: stats.birthtimeMs, modifiedAt: stats.mtimeMs }, reportedAt);
  });
}

function statOf(file: string): Stats | undefined {
  try {
    return statSync(file);
  } catch {
    return undefined;
  }
}
