import { posix } from 'node:path';
import * as vscode from 'vscode';
import { isPluginFile } from '../../../core/eclipse/bundle';
import { compileGlobs, type Globs } from '../../../core/text/globs';
import { findPlugins } from '../../../node/eclipse/diskPlugins';
import type { Files, Reading } from '../../../node/eclipse/readBundle';
import { isMissing } from '../../host/texts';

export async function findPluginsIn(folder: vscode.Uri, globs: Globs): Promise<vscode.Uri[]> {
  if (folder.scheme === 'file') {
    return (await findPlugins(folder.fsPath, globs)).map((path) => vscode.Uri.joinPath(folder, path));
  }
  const isNamed = compileGlobs(globs);
  const found = await vscode.workspace.findFiles(new vscode.RelativePattern(folder, '**/{plugin,fragment}.xml'));
  return found.filter(({ path }) => isPluginFile(path) && isNamed(posix.relative(folder.path, path)));
}

/** Reads bundles in the user's language. The paths in the result, and its keys, are relative to `base`. */
export async function readPlugins(
  base: vscode.Uri,
  uris: readonly vscode.Uri[],
  previous?: ReadonlyMap<string, Reading>,
): Promise<Map<string, Reading>> {
  // The XML parser loads only for those who have plug-ins.
  const { readBundle } = await import('../../../node/eclipse/readBundle');
  const readings = new Map<string, Reading>();
  for (const path of new Set(uris.map((uri) => posix.relative(base.path, uri.path)))) {
    readings.set(path, await readBundle(filesUnder(base), path, vscode.env.language, previous?.get(path)));
  }
  return readings;
}

function filesUnder(base: vscode.Uri): Files {
  const { fs } = vscode.workspace;
  return {
    async sizeOf(path) {
      try {
        const { type, size } = await fs.stat(vscode.Uri.joinPath(base, path));
        return type & vscode.FileType.File ? size : undefined;
      } catch (error) {
        if (isMissing(error)) return undefined;
        throw error;
      }
    },
    read: async (path) => fs.readFile(vscode.Uri.joinPath(base, path)),
  };
}
