// What VS Code loads. It starts extension.ts from a cache of compiled code, so that little has to be compiled.
import { join } from 'node:path';
import type * as vscode from 'vscode';
import type { MarkersApi } from './api';
import type * as Extension from './extension';
import { cachedRequire } from './node/cachedRequire';

let extension: typeof Extension | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<MarkersApi> {
  const cacheFile = join(context.globalStorageUri.fsPath, 'compiled.bin');
  const bundle = cachedRequire(join(__dirname, 'extension.js'), cacheFile, require);
  extension = bundle.exports as typeof Extension;
  const api = await extension.activate(context);
  void bundle.saveCache();
  return api;
}

export function deactivate(): Promise<unknown> | undefined {
  return extension?.deactivate();
}
