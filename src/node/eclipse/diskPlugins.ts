import { readFile, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { isPluginFile } from '../../core/eclipse/bundle';
import type { Globs } from '../../core/text/globs';
import { codeOf } from '../../core/unknowns';
import { pathFrom } from '../paths';
import { findReports } from '../reports/discovery';
import type { Files } from './readBundle';

/** The plugin.xml and fragment.xml files that globs name, relative to `root`. */
export async function findPlugins(root: string, globs: Globs): Promise<string[]> {
  return (await findReports(root, globs)).filter(isPluginFile).map((file) => pathFrom(root, file));
}

export function filesUnder(root: string): Files {
  return {
    async sizeOf(path) {
      try {
        const stats = await stat(resolve(root, path));
        return stats.isFile() ? stats.size : undefined;
      } catch (error) {
        if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
        throw error;
      }
    },
    read: (path) => readFile(resolve(root, path)),
  };
}
