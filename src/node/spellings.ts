import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { entryFor, foldName } from '../core/markers/namesakes';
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
export function existingNamesakeOf(path: string): string | undefined {
  if (existsSync(path)) return path;
  const parent = dirname(path) === path ? undefined : existingNamesakeOf(dirname(path));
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
