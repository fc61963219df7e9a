import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { getOrCreate, groupBy } from '../core/collections';
import { entryFor, foldName } from '../core/model/markers/pathVariants';
import type { Baseline } from '../core/sources/baseline/baseline';
import { realPathOf } from './paths';

interface Root {
  readonly path: string;
  real: string;
}

/** Picks one path for each file, however it is reached: through links, or in another letter case. */
export class Spellings {
  private readonly roots: readonly Root[];
  /** From the real path of a file outside the workspace to the name that it is known by. */
  private readonly outside = new Map<string, string>();

  /** @param roots the workspace folders, which keep the spelling that the user opened them with */
  constructor(roots: readonly string[]) {
    this.roots = roots.map((path) => ({ path, real: realPathOf(path) })).sort((a, b) => b.real.length - a.real.length);
  }

  of(path: string): string {
    const real = realPathOf(path);
    const root = this.roots.find((candidate) => contains(candidate.real, real)) ?? this.respelledRootOf(real);
    if (root) return join(root.path, real.slice(root.real.length));

    const known = this.outside.get(real);
    // The first name stays for as long as it leads to the file, or the markers made under it would be cut off.
    if (known !== undefined && (known === path || realPathOf(known) === real)) return known;
    const name = foldName(path) === foldName(real) ? real : path;
    this.outside.set(real, name);
    return name;
  }

  /** A workspace folder can itself be renamed in letter case while it is open. */
  private respelledRootOf(real: string): Root | undefined {
    const root = this.roots.find((candidate) => contains(foldName(candidate.real), foldName(real)));
    if (root) root.real = realPathOf(root.path);
    return root && contains(root.real, real) ? root : undefined;
  }
}

/** The path itself if it exists, or else the only one that differs from it in letter case or normal form alone. */
export function existingVariantOf(path: string): string | undefined {
  if (existsSync(path)) return path;
  const parent = dirname(path) === path ? undefined : existingVariantOf(dirname(path));
  if (parent === undefined) return undefined;
  try {
    const entry = entryFor(basename(path), readdirSync(parent));
    return entry === undefined ? undefined : join(parent, entry);
  } catch {
    return undefined;
  }
}

function contains(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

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
