import { declaredCheck } from '../../../core/tools/projectCheck';
import type { Check } from '../../../node/tools/answers';
import type { Workbench } from '../../config/workbench';

export { keyOf, type Check } from '../../../node/tools/answers';

export function declaredChecks({ configuration }: Workbench): Check[] {
  return [...configuration.registry.tools].flatMap(([folder, { checks }]) =>
    checks.map((declaration) => ({ ...declaredCheck(declaration), folder })),
  );
}
