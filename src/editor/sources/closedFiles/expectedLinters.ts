import * as vscode from 'vscode';
import { getOrCreate } from '../../../core/collections';
import type { Linter } from '../../../core/tools/editorLinters';

/** For each document, the linters that have a configuration file in or above its folder and are not switched off. */
export async function expectedLinters(
  documents: readonly vscode.TextDocument[],
  lintersFor: (languageId: string) => Linter[],
): Promise<Map<vscode.TextDocument, Linter[]>> {
  const listings = new Map<string, Promise<string[]>>();
  const namesFrom = (folder: vscode.Uri): Promise<string[]> =>
    getOrCreate(listings, folder.toString(), async () => {
      const parent = vscode.Uri.joinPath(folder, '..');
      const entries = await Promise.resolve(vscode.workspace.fs.readDirectory(folder)).catch(() => []);
      const names = entries.map(([name]) => name);
      return parent.path.length < folder.path.length ? [...names, ...(await namesFrom(parent))] : names;
    });

  const lintersOf = async (document: vscode.TextDocument): Promise<Linter[]> => {
    const settings = vscode.workspace.getConfiguration(undefined, document);
    const linters = lintersFor(document.languageId).filter(
      ({ enabledBy }) => enabledBy === undefined || settings.get(enabledBy) !== false,
    );
    if (linters.length === 0 || document.isUntitled) return [];
    const names = await namesFrom(vscode.Uri.joinPath(document.uri, '..'));
    return linters.filter(({ configs }) => names.some((name) => configs.includes(name)));
  };
  return new Map(await Promise.all(documents.map(async (document) => [document, await lintersOf(document)] as const)));
}

/** The linters whose extension is installed, or whose commands some other extension has registered. */
export async function presentAmong(linters: readonly Linter[]): Promise<Linter[]> {
  const isInstalled = ({ id }: Linter): boolean => vscode.extensions.getExtension(id) !== undefined;
  const commands = linters.every(isInstalled) ? [] : await vscode.commands.getCommands(true);
  return linters.filter((one) => isInstalled(one) || commands.some((id) => id.startsWith(one.commandPrefix)));
}
