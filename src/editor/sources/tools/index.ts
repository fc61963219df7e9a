import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { disposeOnDeactivate } from '../../host/host';
import type { DiagnosticMirror } from '../diagnosticMirror';
import { AutomaticRuns } from './automaticRuns';
import { AutoRunConsent } from './autoRunConsent';
import { CheckChoices } from './checkChoices';
import { pickAmongChecks, runByName } from './checkCommands';
import { CheckProject, UncheckedNotes } from './checkProject';
import { CheckResults } from './checkResults';
import { CheckRuns } from './checkRuns';
import type { FindingMarkers } from './findingMarkers';
import { Rechecks } from './rechecks';
import { ToolProblems } from './toolProblems';

/** The services for checks that the fixes wing uses. */
export interface Checks {
  readonly project: CheckProject;
  readonly runs: CheckRuns;
  readonly results: CheckResults;
  readonly choices: CheckChoices;
  readonly consent: AutoRunConsent;
  readonly problems: ToolProblems;
  readonly rechecks: Rechecks;
}

/** The ways in which a check starts: by name, through Check Project, by itself, and after a fix. */
export function activateChecks(workbench: Workbench, findings: FindingMarkers, mirror: DiagnosticMirror): Checks {
  const own = disposeOnDeactivate(workbench);
  const results = own(new CheckResults(workbench, findings));
  const runs = own(new CheckRuns(workbench, findings, results));
  const choices = new CheckChoices(workbench);
  const consent = new AutoRunConsent(workbench, choices);
  own(registerCommands({ runCheck: (id) => runByName(workbench, runs, id), reviewChecks: () => consent.review() }));
  own(registerCommands({ checks: () => pickAmongChecks(workbench, results.hasAny, mirror.hasChecked) }));
  const project = own(new CheckProject(workbench, runs, results, choices, new UncheckedNotes(workbench)));
  own(new AutomaticRuns(workbench, runs, choices, consent));
  const problems = own(new ToolProblems(workbench, findings, results, runs, project));
  return {
    project,
    runs,
    results,
    choices,
    consent,
    problems,
    rechecks: own(new Rechecks(workbench, runs, results, consent)),
  };
}
