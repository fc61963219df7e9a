import * as vscode from 'vscode';

/**
 * The marker id behind each diagnostic that we publish. VS Code names no owner when it lists diagnostics, but it
 * hands back the very objects, so this is how ours are told from other extensions'.
 */
export const ownDiagnostics = new WeakMap<vscode.Diagnostic, string>();

/** Announces that we publish for a URI. The change event that follows names no sender either. */
export const ownPublications = new vscode.EventEmitter<vscode.Uri>();

export function foreignDiagnostics(uri: vscode.Uri): vscode.Diagnostic[] {
  return vscode.languages.getDiagnostics(uri).filter((diagnostic) => !ownDiagnostics.has(diagnostic));
}
