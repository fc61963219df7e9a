import type { ExcludeGlob } from './exclusions';

const DEFAULT_MEGABYTES = 10;
const MAX_MEGABYTES = 50;
const EXCLUDE_SETTINGS = ['files.exclude', 'search.exclude', 'markers.build.exclude'];

/** Gives the value of a VS Code setting, of whatever shape the user wrote. */
export type ReadSetting = (key: string) => unknown;

/** As in VS Code's search, a later setting can switch off a glob of an earlier one. */
export function excludeGlobsOf(read: ReadSetting, keys = EXCLUDE_SETTINGS): ExcludeGlob[] {
  const entries = keys.flatMap((key) => Object.entries<unknown>({ ...(read(key) as object | undefined) }));
  return [...new Map(entries)].flatMap(([glob, value]): ExcludeGlob[] => {
    if (value === true) return [{ glob }];
    const when = typeof value === 'object' && value !== null && 'when' in value ? value.when : undefined;
    return typeof when === 'string' ? [{ glob, when }] : [];
  });
}

export function maxFileBytesOf(read: ReadSetting): number {
  const megabytes = Number(read('markers.build.maxFileSize'));
  return Math.floor(Math.min(megabytes > 0 ? megabytes : DEFAULT_MEGABYTES, MAX_MEGABYTES) * 1024 * 1024);
}
