import type { Workbench } from '../config/workbench';
import { disposeOnDeactivate } from '../host/host';
import { recoverSettings } from '../host/recoverSettings';
import type { Keeping } from '../keeping/index';
import type { Sources } from '../sources/index';
import type { Views } from '../views/index';
import { CleanUp } from './cleanUp/cleanUp';
import { CleanUpResolution } from './cleanUp/cleanUpResolution';
import { Fixes } from './fixes';
import { FixFlow } from './fixFlow';
import { registerLightBulb } from './lightBulb';
import { recoverRehearsals } from './rehearsal/crashRecovery';
import { registerStrayFixWarnings } from './rehearsal/strayFixWarnings';
import { CodeActionResolutions } from './resolutions/codeActionResolutions';
import { ReportResolutions } from './resolutions/reportResolutions';
import { RuleResolutions } from './resolutions/ruleResolutions';
import { ToolResolutions } from './resolutions/toolResolutions';
import { Undo } from './undo';

/** From problems to one edit. Start reading at `fixFlow.ts`. */
export function activateFixes(
  workbench: Workbench,
  { tracker }: Keeping,
  { scans, closedFiles, findings, checks }: Sources,
  views: Views,
): Fixes {
  const own = disposeOnDeactivate(workbench);
  const undo = own(new Undo(workbench, tracker, closedFiles, checks.rechecks));
  const fixes = own(new Fixes({ workbench, tracker, closedFiles, checks, undo }));
  const codeActions = new CodeActionResolutions(workbench, closedFiles, fixes);
  const labelled = [
    new RuleResolutions(workbench, scans, fixes),
    new ReportResolutions(workbench, findings, checks.results, fixes),
  ];
  for (const provider of [...labelled, new ToolResolutions(workbench, checks, fixes), codeActions])
    own(fixes.add(provider));
  own(registerLightBulb(workbench, fixes, checks.problems, codeActions.requests));
  const flow = own(new FixFlow(workbench, fixes, closedFiles, checks, undo, views.targets));
  own(new CleanUp(workbench, checks, views, new CleanUpResolution(workbench, checks, labelled), flow));
  own(registerStrayFixWarnings());
  // In this order, or auto save would write what an interrupted fix has left.
  workbench.activity.run(recoverRehearsals(workbench).finally(() => recoverSettings(workbench.context)));
  return fixes;
}
