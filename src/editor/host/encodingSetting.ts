import type * as vscode from 'vscode';

/** Undefined where it depends on the file: on its language, or on VS Code's guess. */
export function encodingOf(settings: vscode.WorkspaceConfiguration): string | undefined {
  const isPerLanguage = (key: string): boolean => (settings.inspect(key)?.languageIds?.length ?? 0) > 0;
  if (settings.get('files.autoGuessEncoding') || ['files.encoding', 'files.autoGuessEncoding'].some(isPerLanguage)) {
    return undefined;
  }
  return String(settings.get<unknown>('files.encoding', 'utf8'));
}
