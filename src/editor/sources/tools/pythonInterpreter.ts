import { isAbsolute } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import * as vscode from 'vscode';

const PATIENCE_MILLISECONDS = 3000;

interface PythonApi {
  readonly environments: { getActiveEnvironmentPath(resource: vscode.Uri): { readonly path: string } };
}

/** The interpreter, or the environment's folder, that is chosen in the Python extension. */
export async function chosenInterpreterOf(folder: vscode.Uri): Promise<string | undefined> {
  try {
    const activation = vscode.extensions.getExtension<PythonApi>('ms-python.python')?.activate();
    const api = await Promise.race([activation, delay(PATIENCE_MILLISECONDS, undefined, { ref: false })]);
    const path = api?.environments.getActiveEnvironmentPath(folder).path;
    // With nothing chosen, it answers `python`.
    return path !== undefined && isAbsolute(path) ? path : undefined;
  } catch {
    // It failed to activate, or is too old to have this API.
    return undefined;
  }
}
