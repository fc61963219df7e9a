import * as vscode from 'vscode';
import type { ContentTypeDeclaration } from '../../core/declarations/contentTypesSchema';
import { decode } from '../../core/model/text/charset';
import { contributedType } from '../../core/sources/content/editorLanguages';
import { LANGUAGES } from '../../core/sources/languages/languages';
import { isObject } from '../../core/unknownValues';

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
