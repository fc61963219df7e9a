import type { Workbench } from '../config/workbench';
import { ownerOf } from '../host/host';
import type { Keeping } from '../keeping/index';
import type { Sources } from '../sources/index';
import type { Views } from '../views/index';
import { Fixes } from './fixes';
import { FixFlow } from './fixFlow';
import { registerLightBulb } from './lightBulb';
import { recoverRehearsals } from './rehearsal/safetyNet';
import { CodeActionResolutions } from './resolutions/codeActionResolutions';
import { ReportResolutions } from './resolutions/reportResolutions';
import { RuleResolutions } from './resolutions/ruleResolutions';
import { Undo } from './undo';

/** From problems to one edit. `fixFlow.ts` has the whole way. */
export function activateFixes(
  workbench: Workbench,
  { tracker }: Keeping,
  { scans, closedFiles, findings }: Sources,
  { targets }: Views,
): Fixes {
  const own = ownerOf(workbench);
  const undo = own(new Undo(workbench, tracker, closedFiles));
  const fixes = own(new Fixes({ workbench, tracker, closedFiles, undo }));
  const codeActions = new CodeActionResolutions(workbench, closedFiles, fixes);
  own(fixes.add(new RuleResolutions(workbench, scans, fixes)));
  own(fixes.add(new ReportResolutions(workbench, findings, fixes)));
  own(fixes.add(codeActions));
  own(registerLightBulb(workbench, fixes, codeActions.requests));
  own(new FixFlow(workbench, fixes, closedFiles, undo, targets));
  // In this order, or auto save would write what an interrupted fix has left.
  workbench.activity.run(recoverRehearsals(workbench).finally(() => workbench.temporarySettings.recover()));
  return fixes;
}
