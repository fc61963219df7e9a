import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { ownerOf } from '../../host/host';
import type { Findings } from './findings';
import { AutomaticRuns } from './automaticRuns';
import { CheckProject } from './checkProject';
import { CheckRuns } from './checkRuns';
import { Choices } from './choices';
import { Consent } from './consent';
import { Results } from './results';
import { runByName } from './runByName';

/** The three ways in which a check starts: by name, through Check Project, and by itself. */
export function activateChecks(workbench: Workbench, findings: Findings): Results {
  const own = ownerOf(workbench);
  const results = own(new Results(workbench, findings));
  const runs = own(new CheckRuns(workbench, findings, results));
  const choices = new Choices(workbench);
  const consent = new Consent(workbench, choices);
  own(registerCommands({ runCheck: (id) => runByName(workbench, runs, id), reviewChecks: () => consent.review() }));
  own(new CheckProject(workbench, runs, results, choices));
  own(new AutomaticRuns(workbench, runs, choices, consent));
  return results;
}
