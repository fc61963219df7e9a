import { readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { factsOf } from '../fileIdentity';
import type { Repository } from './gitConfig';
import { parseIndex, withoutDeleted, type IndexNames } from './indexFile';

const MAX_REMEMBERED = 16;
const SLASH = 0x2f;
/** Stands for the byte after a name's last. */
const END = -1;

/** Every scan of an edited document asks anew, so an index is read again only when it has changed. */
const remembered = new Map<string, { readonly stamp: string | undefined; readonly lists: readonly IndexNames[] }>();

/** What a repository tracks. Its index is read at the first question, and git is never run. */
export class TrackedFiles {
  private lists: readonly IndexNames[] | undefined;

  constructor(private readonly repository: Repository) {}

  /** Whether a path in the repository is tracked or, for a folder, anything in it. */
  has(path: string, isFolder: boolean): boolean {
    const lists = (this.lists ??= currentLists(this.repository));
    const { ignoresCase, composesUnicode } = this.repository;
    const wanted = Buffer.from(composesUnicode ? path.normalize() : path);
    return lists.some((names) => holds(names, wanted, isFolder, ignoresCase));
  }
}

function currentLists({ indexFile, hashBytes }: Repository): readonly IndexNames[] {
  const stamp = factsOf(indexFile)?.stamp;
  const known = remembered.get(indexFile);
  if (known && known.stamp === stamp) return known.lists;
  if (remembered.size >= MAX_REMEMBERED) remembered.clear();
  const lists = readLists(indexFile, hashBytes);
  remembered.set(indexFile, { stamp, lists });
  return lists;
}

/** Without a readable index nothing is tracked, and the patterns alone decide. */
function readLists(indexFile: string, hashBytes: number): IndexNames[] {
  // Reading a pipe would never end.
  const read = (file: string) => parseIndex(statSync(file).isFile() ? readFileSync(file) : Buffer.of(), hashBytes);
  try {
    const own = read(indexFile);
    const hash = own.link?.subarray(0, hashBytes);
    if (!own.link || !hash?.some(Boolean)) return [own];
    const shared = read(join(dirname(indexFile), `sharedindex.${hash.toString('hex')}`));
    return [own, withoutDeleted(shared, own.link.subarray(hashBytes))];
  } catch {
    return [];
  }
}

/** Narrows the sorted names down a byte at a time, which can follow both cases of a letter. */
function holds({ bytes, starts, ends }: IndexNames, wanted: Buffer, isFolder: boolean, ignoresCase: boolean): boolean {
  const firstFrom = (byte: number, column: number, low: number, high: number): number => {
    while (low < high) {
      const middle = (low + high) >>> 1;
      const at = (starts[middle] ?? 0) + column;
      if ((at < (ends[middle] ?? 0) ? (bytes[at] ?? END) : END) < byte) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  const choicesAt = (column: number): number[] => {
    const byte = wanted[column];
    if (byte === undefined) return isFolder ? [END, SLASH] : [END];
    const isLetter = (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;
    return ignoresCase && isLetter ? [byte, byte ^ 0x20] : [byte];
  };
  const search = (column: number, low: number, high: number): boolean =>
    low < high &&
    (column > wanted.length ||
      choicesAt(column).some((byte) =>
        search(column + 1, firstFrom(byte, column, low, high), firstFrom(byte + 1, column, low, high)),
      ));
  return search(0, 0, starts.length);
}
