import type { Move } from './moves';
import { decode, type Resource } from './resource';

// Spelling variants of a name differ only in letter case or Unicode normal form. Some file systems treat them as one.

/** The same for all variants. It converts to both cases, because σ and ς share a capital, and ß has two. */
export function foldName(name: string): string {
  return name.normalize('NFD').toLowerCase().toUpperCase().normalize('NFD');
}

export function foldResource(resource: Resource): string {
  return foldName(decode(resource));
}

export function areSpellingVariants(a: Resource, b: Resource): boolean {
  return a === b || foldResource(a) === foldResource(b);
}

/** The renames that lead from a resource to its variant, outermost first. Empty if `to` is not a variant. */
export function respellingsBetween(from: Resource, to: Resource): Move[] {
  if (from === to || !areSpellingVariants(from, to)) return [];
  const before = from.split('/');
  const after = to.split('/');
  return before.flatMap((name, index) => {
    if (name === after[index]) return [];
    const parent = after.slice(0, index);
    return { from: [...parent, name].join('/'), to: [...parent, after[index]].join('/'), depth: 'infinite' };
  });
}

/** The folder entry that matches a name: the name itself, or else its only variant. */
export function entryFor(name: string, entries: readonly string[]): string | undefined {
  if (entries.includes(name)) return name;
  const folded = foldName(name);
  const [only, another] = entries.filter((entry) => foldName(entry) === folded);
  return another === undefined ? only : undefined;
}
