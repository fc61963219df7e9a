import type { Move } from './moves';
import { decode, type Resource } from './resource';

// Namesakes differ only in letter case or Unicode normal form. Some file systems take them for one name.

/** The same for all namesakes. Both cases are passed through, because σ and ς have one capital, and ß has two. */
export function foldName(name: string): string {
  return name.normalize('NFD').toLowerCase().toUpperCase().normalize('NFD');
}

export function foldResource(resource: Resource): string {
  return foldName(decode(resource));
}

export function areNamesakes(a: Resource, b: Resource): boolean {
  return a === b || foldResource(a) === foldResource(b);
}

/** The renames that lead from a resource to its namesake, outermost first. None if `to` is no namesake. */
export function respellingsBetween(from: Resource, to: Resource): Move[] {
  if (from === to || !areNamesakes(from, to)) return [];
  const before = from.split('/');
  const after = to.split('/');
  return before.flatMap((name, index) => {
    if (name === after[index]) return [];
    const parent = after.slice(0, index);
    return { from: [...parent, name].join('/'), to: [...parent, after[index]].join('/'), depth: 'infinite' };
  });
}

/** The entry of a folder that a name stands for: itself, or else its only namesake. */
export function entryFor(name: string, entries: readonly string[]): string | undefined {
  if (entries.includes(name)) return name;
  const folded = foldName(name);
  const [only, another] = entries.filter((entry) => foldName(entry) === folded);
  return another === undefined ? only : undefined;
}
