import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { ownerOf } from '../../host/host';
import type { DiagnosticMirror } from '../mirror';
import { AutomaticRuns } from './automaticRuns';
import { CheckProject } from './checkProject';
import { CheckRuns } from './checkRuns';
import { pickAmongChecks } from './checksPicker';
import { Choices } from './choices';
import { Consent } from './consent';
import type { Findings } from './findings';
import { Gaps } from './gaps';
import { Results } from './results';
import { runByName } from './runByName';

/** The three ways in which a check starts: by name, through Check Project, and by itself. */
export function activateChecks(workbench: Workbench, findings: Findings, mirror: DiagnosticMirror): Results {
  const own = ownerOf(workbench);
  const results = own(new Results(workbench, findings));
  const runs = own(new CheckRuns(workbench, findings, results));
  const choices = new Choices(workbench);
  const consent = new Consent(workbench, choices);
  own(registerCommands({ runCheck: (id) => runByName(workbench, runs, id), reviewChecks: () => consent.review() }));
  const checks = (): Promise<void> =>
    pickAmongChecks(workbench, { hasResults: results.hasAny, hasCheckedFiles: mirror.hasChecked });
  own(registerCommands({ checks }));
  own(new CheckProject(workbench, runs, results, choices, new Gaps(workbench)));
  own(new AutomaticRuns(workbench, runs, choices, consent));
  return results;
}
