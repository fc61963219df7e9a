import { isAbsolute } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import * as vscode from 'vscode';
import { memoize } from '../../../core/collections';

const PATIENCE_MILLISECONDS = 3000;

interface PythonApi {
  readonly environments: { getActiveEnvironmentPath(resource: vscode.Uri): { readonly path: string } };
}

/** Avoids starting the Python extension for a project in another language. */
const hasPython = memoize(async (folder: string) => {
  const sources = new vscode.RelativePattern(vscode.Uri.parse(folder), '**/*.{py,ipynb}');
  return (await vscode.workspace.findFiles(sources, '**/node_modules', 1)).length > 0;
});

/** The interpreter, or the environment's folder, that is chosen in the Python extension. */
export async function chosenInterpreterOf(folder: vscode.Uri): Promise<string | undefined> {
  try {
    const python = vscode.extensions.getExtension<PythonApi>('ms-python.python');
    if (!python || !(python.isActive || (await hasPython(folder.toString())))) return undefined;
    const api = await Promise.race([python.activate(), delay(PATIENCE_MILLISECONDS, undefined, { ref: false })]);
    const path = api?.environments.getActiveEnvironmentPath(folder).path;
    // With nothing chosen, it answers `python`.
    return path !== undefined && isAbsolute(path) ? path : undefined;
  } catch {
    // It failed to activate, or is too old to have this API.
    return undefined;
  }
}
