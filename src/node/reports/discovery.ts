import { Minimatch } from 'minimatch';
import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { listOf } from '../../core/collections';
import { compileGlobs, type Globs } from '../../core/text/globs';

export const UNSEARCHED_FOLDERS: readonly string[] = ['node_modules', '.git'];

/** The files that globs name, in ignored folders too: absolute, and sorted. Only folders that can match are read. */
export async function findReports(root: string, files: Globs): Promise<string[]> {
  const isReport = compileGlobs(files);
  const routes = listOf(files)
    .filter((glob) => !glob.startsWith('!'))
    .map(routeOf);
  const found: string[] = [];

  async function walk(folder: string, open: readonly Route[], linksTaken: readonly string[]): Promise<void> {
    const entries = await readdir(join(root, folder), { withFileTypes: true }).catch(() => []);
    for (const entry of entries) {
      const path = folder + entry.name;
      const isLink = entry.isSymbolicLink();
      const target = isLink ? await stat(join(root, path)).catch(() => undefined) : entry;
      if (target?.isFile() && isReport(path)) found.push(join(root, path));
      if (!target?.isDirectory()) continue;

      const needsNaming = isLink || UNSEARCHED_FOLDERS.includes(entry.name);
      const onward = open.filter((route) => route.leadsThrough(path) && (!needsNaming || route.names(entry.name)));
      const links = isLink && onward.length > 0 ? [await realpath(join(root, path))] : [];
      if (onward.length > 0 && !links.some((link) => linksTaken.includes(link)))
        await walk(`${path}/`, onward, [...linksTaken, ...links]);
    }
  }

  if (routes.length > 0) await walk('', routes, []);
  return found.sort();
}

interface Route {
  leadsThrough(folder: string): boolean;
  names(folder: string): boolean;
}

function routeOf(glob: string): Route {
  const pattern = glob.replaceAll('\\', '/').replace(/^\.?\/|\/$/g, '');
  const options = { dot: true, nocase: true, nonegate: true, nocomment: true };
  // As in `compileGlobs`, a glob that names a folder covers what is in it.
  const matcher = new Minimatch(/\*[^/]*$/.test(pattern) ? pattern : `${pattern}/**`, options);
  const names = new Set(pattern.toLowerCase().split(/[/{},]/));
  return {
    leadsThrough: (folder) => matcher.match(folder, true),
    names: (folder) => names.has(folder.toLowerCase()),
  };
}
