import * as vscode from 'vscode';
import { CONFIG_PATHS, MAX_CONFIG_BYTES } from '../../core/declarations/configFile';
import { isForeignConfig } from '../../core/declarations/ownership';
import type { Host } from '../host/host';

/** Opens our markers.json as JSON with Comments. A manifest entry would also affect other tools' files of that name. */
export function setConfigLanguage({ activity }: Host): vscode.Disposable {
  // Once for each document, so that the user can choose another language.
  const seen = new WeakSet<vscode.TextDocument>();
  const onEditors = (editors: readonly vscode.TextEditor[]): void => {
    for (const { document } of editors) {
      if (seen.has(document) || !document.uri.path.endsWith(`/${CONFIG_PATHS[0]}`)) continue;
      seen.add(document);
      const text = document.languageId === 'json' ? document.getText() : '';
      if (text.trim() !== '' && text.length <= MAX_CONFIG_BYTES && !isForeignConfig(text))
        activity.run(vscode.languages.setTextDocumentLanguage(document, 'jsonc'));
    }
  };
  onEditors(vscode.window.visibleTextEditors);
  return vscode.window.onDidChangeVisibleTextEditors(onEditors);
}
