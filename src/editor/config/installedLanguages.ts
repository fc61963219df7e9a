import * as vscode from 'vscode';
import { decode } from '../../core/content/charset';
import { contributedType } from '../../core/content/contentTypesOfEditor';
import type { ContentTypeDeclaration } from '../../core/declarations/contentTypesSchema';
import { LANGUAGES } from '../../core/languages/languages';
import { isObject } from '../../core/unknowns';

/** The languages of all installed extensions. Only those outside our own table have their configuration file read. */
export async function readInstalledLanguages(): Promise<ContentTypeDeclaration[]> {
  const reads = vscode.extensions.all.flatMap(({ packageJSON, extensionUri }) =>
    languagesIn(packageJSON).map(async (language) => {
      const { id, configuration } = language;
      if (typeof configuration !== 'string' || LANGUAGES.has(String(id))) return contributedType(language);
      return contributedType(language, await textOf(vscode.Uri.joinPath(extensionUri, configuration)));
    }),
  );
  return (await Promise.all(reads)).filter((type) => type !== undefined);
}

function languagesIn(manifest: unknown): Record<string, unknown>[] {
  const languages = isObject(manifest) && isObject(manifest.contributes) && manifest.contributes.languages;
  return Array.isArray(languages) ? languages.filter(isObject) : [];
}

/** A language whose file is missing gets the plain fallback. */
function textOf(uri: vscode.Uri): Thenable<string> {
  return vscode.workspace.fs.readFile(uri).then(decode, () => '');
}
