import { groupBy } from '../../collections';
import type { ImportedReport } from './importedReport';

/** Whether all that a report says is about single files, so that it can be updated one file at a time. */
export function isAboutFiles({ unresolved, doubts }: ImportedReport): boolean {
  const { failures = [], unreadCount = 0, stops = [] } = doubts ?? {};
  return unresolved.length + failures.length + unreadCount === 0 && stops.every(({ files }) => files.length > 0);
}

/**
 * A whole project's report after some files were checked again. All reports must pass `isAboutFiles`.
 * @param replaced the absolute paths of the files that were checked again or removed
 * @param shortPathOf a file's path from the workspace folder
 */
export function mergeReports(
  earlier: ImportedReport,
  later: readonly ImportedReport[],
  replaced: readonly string[],
  shortPathOf: (path: string) => string,
): ImportedReport {
  const [paths, shortPaths] = [new Set(replaced), new Set(replaced.map(shortPathOf))];
  const all = [
    ...(earlier.doubts?.stops ?? []).map((stop) => ({
      ...stop,
      files: stop.files.filter((path) => !shortPaths.has(path)),
    })),
    ...later.flatMap(({ doubts }) => doubts?.stops ?? []),
  ].filter(({ files }) => files.length > 0);
  const stops = [...groupBy(all, ({ tool, reason }) => `${tool} ${reason}`).values()].flatMap(([first, ...rest]) =>
    first ? { ...first, files: [first, ...rest].flatMap(({ files }) => files).sort() } : [],
  );
  const files = [...earlier.files.filter(({ path }) => !paths.has(path)), ...later.flatMap((report) => report.files)];
  return { ...earlier, files, doubts: { failures: [], unreadCount: 0, unread: [], ...earlier.doubts, stops } };
}
