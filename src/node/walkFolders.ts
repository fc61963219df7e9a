import { readdirSync, statSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { childPath } from '../core/paths';
import { attempt } from '../core/unknownValues';

export interface FolderEntry {
  /** From the walk's root, with `/`. */
  readonly path: string;
  readonly name: string;
  readonly isLink: boolean;
  /** For a link, the kind of its target. */
  readonly kind: 'file' | 'folder' | 'other';
}

export interface WalkOptions {
  /** Asked about each folder after it was yielded. By default, all but links are entered. */
  readonly enters?: (folder: FolderEntry) => boolean;
  /** Passes over a subfolder that holds one of these names. */
  readonly unlessHolding?: ReadonlySet<string>;
}

/**
 * Yields what is under `root`, the shallow entries first. A folder that cannot be read counts as empty.
 * On the main thread, take the entries with `forEachSliced`.
 */
export function* walkFolders(
  root: string,
  { enters = ({ isLink }) => !isLink, unlessHolding }: WalkOptions = {},
): Generator<FolderEntry> {
  const folders = [''];
  for (const folder of folders) {
    const children = attempt(() => readdirSync(join(root, folder), { withFileTypes: true })) ?? [];
    if (folder !== '' && children.some(({ name }) => unlessHolding?.has(name))) continue;
    for (const child of children.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = childPath(folder, child.name);
      const isLink = child.isSymbolicLink();
      const target = isLink ? attempt(() => statSync(join(root, path))) : child;
      const entry = { path, name: child.name, isLink, kind: (target && kindOf(target)) ?? 'other' } as const;
      yield entry;
      if (entry.kind === 'folder' && enters(entry)) folders.push(path);
    }
  }
}

/** Pipes, sockets and devices are neither: reading one could block for ever. */
export function kindOf(entry: Pick<Dirent, 'isFile' | 'isDirectory'>): 'file' | 'folder' | undefined {
  if (entry.isFile()) return 'file';
  return entry.isDirectory() ? 'folder' : undefined;
}
