import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Baseline } from '../core/baseline/baseline';
import { getOrCreate, groupBy } from '../core/collections';
import { entryFor, foldName } from '../core/markers/namesakes';

/**
 * The absolute path, with each name as the disk spells it. Links stay as they are. The disk itself is asked, since
 * volumes that ignore letter case and volumes that do not are found on every system.
 */
export function diskSpellingOf(given: string): string {
  const path = resolve(given);
  if (dirname(path) === path) return path.replace(/^[a-z]:/, (drive) => drive.toUpperCase());
  const [folder, name] = [diskSpellingOf(dirname(path)), basename(path)];
  const names = existsSync(path) ? namesIn(folder) : [];
  return join(folder, entryFor(name, names) ?? name);
}

const pathsByFold = new WeakMap<Baseline, Map<string, string[]>>();
const keyOf = (path: string): string => foldName(path).replaceAll('\\', '/');

/** A file's path in a baseline, which may have been recorded with another spelling. */
export function pathInBaseline(baseline: Baseline, root: string, path: string): string {
  if (baseline.has(path)) return path;
  const index = getOrCreate(pathsByFold, baseline, () => groupBy(baseline.keys(), keyOf));
  const isSameFile = (other: string): boolean => diskSpellingOf(join(root, other)) === diskSpellingOf(join(root, path));
  return index.get(keyOf(path))?.find(isSameFile) ?? path;
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
