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
import { Rechecks } from './rechecks';
import { Results } from './results';
import { runByName } from './runByName';
import { ToolProblems } from './toolProblems';

/** The services for checks that the fixes wing uses. */
export interface Checks {
  readonly project: CheckProject;
  readonly runs: CheckRuns;
  readonly results: Results;
  readonly choices: Choices;
  readonly problems: ToolProblems;
  readonly rechecks: Rechecks;
}

/** The ways in which a check starts: by name, through Check Project, by itself, and after a fix. */
export function activateChecks(workbench: Workbench, findings: Findings, mirror: DiagnosticMirror): Checks {
  const own = ownerOf(workbench);
  const results = own(new Results(workbench, findings));
  const runs = own(new CheckRuns(workbench, findings, results));
  const choices = new Choices(workbench);
  const consent = new Consent(workbench, choices);
  own(registerCommands({ runCheck: (id) => runByName(workbench, runs, id), reviewChecks: () => consent.review() }));
  own(registerCommands({ checks: () => pickAmongChecks(workbench, results.hasAny, mirror.hasChecked) }));
  const project = own(new CheckProject(workbench, runs, results, choices, new Gaps(workbench)));
  own(new AutomaticRuns(workbench, runs, choices, consent));
  const problems = own(new ToolProblems(workbench, findings, results, runs, project));
  return { project, runs, results, choices, problems, rechecks: own(new Rechecks(workbench, runs, results, consent)) };
}
