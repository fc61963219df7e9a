import type { Resource } from '../../../core/markers/resource';
import { declaredCheck } from '../../../core/tools/projectCheck';
import type { FolderSetup } from '../../../node/pipeline';
import { keyOf, type Check } from '../../../node/tools/answers';
import { setupOf } from '../../config/folderSetup';
import type { Workbench } from '../../config/workbench';
import { chosenInterpreterOf } from './pythonInterpreter';

export { keyOf, type Check } from '../../../node/tools/answers';

/** If two checks have the same key, the later wins. */
export function byKey(checks: readonly Check[]): Map<string, Check> {
  return new Map(checks.map((check) => [keyOf(check), check]));
}

export function declaredChecks({ configuration }: Workbench): Check[] {
  return [...configuration.registry.tools].flatMap(([folder, { checks }]) =>
    checks.map((declaration) => ({ ...declaredCheck(declaration), folder })),
  );
}

/** A folder's setup, plus the Python interpreter, which only running a tool needs. */
export async function toolSetupOf(workbench: Workbench, folder: Resource): Promise<FolderSetup> {
  const interpreter = await chosenInterpreterOf(workbench.resources.uriOf(folder));
  return { ...setupOf(workbench, folder), interpreter };
}
