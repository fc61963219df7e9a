import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';

/** Loads the table's page. It holds no text of the user's, and may load only our script, style sheet and font. */
export function loadPage(webview: vscode.Webview, extensionUri: vscode.Uri): void {
  const dist = vscode.Uri.joinPath(extensionUri, 'dist');
  const urlOf = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
  const nonce = randomUUID();
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src ${webview.cspSource}`,
    `font-src ${webview.cspSource}`,
  ];
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [dist] };
  webview.html = `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
    <title>Marker Table</title>
    <link rel="stylesheet" href="${urlOf('table.css')}">
  </head>
  <body><script nonce="${nonce}" src="${urlOf('table.js')}"></script></body>
</html>`;
}
