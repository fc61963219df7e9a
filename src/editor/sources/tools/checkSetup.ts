import { isAbsolute } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import * as vscode from 'vscode';
import { memoize } from '../../../core/collections';
import type { Resource } from '../../../core/model/markers/resource';
import { declaredCheck, isDeclared } from '../../../core/sources/tools/projectCheck';
import type { FolderSetup } from '../../../node/pipeline';
import type { RepeatRequest } from '../../../node/tools/askAgain';
import { keyOf, type Check } from '../../../node/tools/checkChoices';
import { setupOf } from '../../config/folderSetup';
import type { Workbench } from '../../config/workbench';

export { keyOf, type Check } from '../../../node/tools/checkChoices';

/** What a run is about. By default, the whole project as it is on the disk, because the user asked. */
export interface RunScope extends Partial<Pick<RepeatRequest, 'texts' | 'occasion' | 'snapshot'>> {
  readonly only?: readonly Resource[] | undefined;
}

/** If two checks have the same key, the later wins. */
export function byKey(checks: readonly Check[]): Map<string, Check> {
  return new Map(checks.map((check) => [keyOf(check), check]));
}

export function declaredChecks({ configuration }: Workbench): Check[] {
  return [...configuration.registry.tools].flatMap(([folder, { checks }]) =>
    checks.map((declaration) => ({ ...declaredCheck(declaration), folder })),
  );
}

/** Whether a check is detected, and its command does not come from any markers.json. */
export function isOurCommand(check: Check): boolean {
  return !isDeclared(check) && !check.isFromWorkspace;
}

/** An unsaved markers.json may hold half a command. */
export function isBeingEdited({ configuration, texts }: Workbench, folder: Resource): boolean {
  return texts.documentOf(configuration.sourceOf(folder)?.resource ?? '')?.isDirty === true;
}

/** A folder's setup, plus the Python interpreter, which only running a tool needs. */
export async function toolSetupOf(workbench: Workbench, folder: Resource): Promise<FolderSetup> {
  const interpreter = await chosenInterpreterOf(workbench.resources.uriOf(folder));
  return { ...setupOf(workbench, folder), interpreter };
}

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
async function chosenInterpreterOf(folder: vscode.Uri): Promise<string | undefined> {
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
