import { statSync, type Stats } from 'node:fs';
import { isAbsolute, normalize } from 'node:path';
import { groupBy, memoize } from '../../core/collections';
import { foldCase, isAtOrUnder, lastName, normalise, parentPath, upFrom } from '../../core/paths';
import type { ReportWorkspace } from '../../core/sources/tools/placing/suffixMatch';
import { attempt } from '../../core/unknownValues';
import { Spellings } from '../pathSpellings';
import { walkFolders, type FolderEntry } from '../walkFolders';
import { UNSEARCHED_FOLDERS } from './findReports';
import type { ImportRequest } from './protocol';

/** The workspace as it is on disk during one import. */
export class DiskWorkspace implements ReportWorkspace {
  private readonly spellings: Spellings;
  private index: Map<string, string[]> | undefined;
  private byAscii: Map<string, string[]> | undefined;
  private readonly statsOf = memoize((path: string): Stats | false => {
    // On Windows, even a look at a network path that a report names would log in there.
    const isForeign = path.startsWith('//') && !this.roots.some((root) => isAtOrUnder(foldCase(path), foldCase(root)));
    if (!isAbsolute(path) || isForeign) return false;
    return attempt(() => statSync(path, { throwIfNoEntry: false })) ?? false;
  });

  readonly roots: readonly string[];
  readonly hints: readonly string[];
  readonly repositories: readonly string[];

  constructor({ roots, base, source }: ImportRequest) {
    this.spellings = new Spellings(roots);
    this.roots = roots.map(normalise);
    this.repositories = this.roots.flatMap((root) => {
      const top = upFrom(root).find((folder) => folder !== '' && this.exists(`${folder}/.git`));
      return top === undefined || top === root ? [] : [top];
    });
    const around =
      'file' in source ? upFrom(parentPath(normalise(source.file))).filter((folder) => this.holds(folder)) : [];
    // A report from outside says nothing about which of several folders it means.
    const own = 'output' in source || roots.length === 1 ? this.roots.slice(0, 1) : [];
    this.hints = [...new Set([...(base === undefined ? [] : [normalise(base)]), ...around, ...own])];
  }

  fileAt(path: string): string | undefined {
    if (path.includes('\ufffd') && !this.exists(path)) return this.fileAtGarbled(path);
    const stats = this.statsOf(path);
    if (!stats || !stats.isFile()) return undefined;
    const file = normalise(this.spellings.of(normalize(path)));
    return this.holds(file) ? file : undefined;
  }

  exists(path: string): boolean {
    return this.statsOf(path) !== false;
  }

  filesNamed(name: string): readonly string[] {
    this.index ??= indexFiles(this.roots);
    return this.index.get(name) ?? [];
  }

  /** A log that was read in the wrong encoding has lost a path's non-ASCII letters. The rest must fit just one file. */
  private fileAtGarbled(path: string): string | undefined {
    const asciiOf = (file: string): string => file.normalize().replace(/\P{ASCII}+/gu, '?');
    this.byAscii ??= groupBy([...(this.index ??= indexFiles(this.roots)).values()].flat(), asciiOf);
    const files = this.byAscii.get(asciiOf(path));
    return files?.length === 1 ? files[0] : undefined;
  }

  private holds(path: string): boolean {
    return this.roots.some((root) => isAtOrUnder(path, root));
  }
}

function indexFiles(roots: readonly string[]): Map<string, string[]> {
  const files = new Set<string>();
  const enters = ({ name, isLink }: FolderEntry): boolean => !isLink && !UNSEARCHED_FOLDERS.includes(name);
  for (const root of roots) {
    for (const { path, kind, isLink } of walkFolders(root, { enters })) {
      if (kind === 'file' && !isLink) files.add(`${root}/${path}`);
    }
  }
  return groupBy(files, (file) => foldCase(lastName(file)));
}
