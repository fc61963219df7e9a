import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { memoize } from '../../core/collections';
import { isCurrentByTimes } from '../../core/sources/tools/placing/staleReports';
import { attempt } from '../../core/unknownValues';

/** Returns a test for a path relative to `root`: is the report newer than that file, or is the file gone? */
export function isNewerThan(report: string, root: string): (path: string) => boolean {
  const reportedAt = attempt(() => statSync(report))?.mtimeMs ?? -Infinity;
  return memoize((path: string) => {
    const stats = attempt(() => statSync(resolve(root, path)));
    return !stats || isCurrentByTimes({ createdAt: stats.birthtimeMs, modifiedAt: stats.mtimeMs }, reportedAt);
  });
}
