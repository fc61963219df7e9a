import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';

/**
 * The program that @vscode/test-electron 2.5 means by a path. On macOS it names Contents/MacOS/Electron, which
 * VS Code 1.110 renamed. Version 3.1 knows that, but needs Node 22.
 */
export function executableAt(path) {
  if (existsSync(path)) return path;
  const files = readdirSync(dirname(path), { withFileTypes: true }).filter((entry) => entry.isFile());
  if (files.length !== 1) throw new Error(`VS Code's program is not at ${path}.`);
  return join(dirname(path), files[0].name);
}
