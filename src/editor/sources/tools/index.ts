import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { disposeOnDeactivate } from '../../host/host';
import type { DiagnosticMirror } from '../diagnosticMirror';
import { AutomaticRuns } from './automaticRuns';
import { AutoRunConsent } from './autoRunConsent';
import { CheckChoices } from './checkChoices';
import { pickAmongChecks, runByName } from './checkCommands';
import { CheckProject } from './checkProject';
import { CheckResults } from './checkResults';
import { CheckRuns } from './checkRuns';
import { CheckWatcher } from './checkWatcher';
import type { FindingMarkers } from './findingMarkers';
import { KeptRuns } from './keptRuns';
import { Rechecks } from './rechecks';
import { Reruns } from './reruns';
import { ToolProblems } from './toolProblems';
import { UncheckedNotes } from './uncheckedNotes';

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
  const kept = new KeptRuns(workbench);
  const results = own(new CheckResults(workbench, findings, kept));
  const runs = own(new CheckRuns(workbench, findings, results, kept));
  const choices = own(new CheckChoices(workbench));
  const consent = own(new AutoRunConsent(workbench));
  const project = own(new CheckProject(workbench, runs, results, choices, new UncheckedNotes(workbench)));
  const reruns = own(new Reruns(workbench, project, results, runs, choices, consent));
  own(new CheckWatcher(workbench, results, runs, reruns));
  own(new AutomaticRuns(workbench, runs, reruns, consent));
  own(
    registerCommands({
      runCheck: (id) => runByName(workbench, runs, id),
      reviewChecks: () => consent.review(reruns.checks),
      checks: () => pickAmongChecks(workbench, results.hasAny, mirror.hasChecked),
    }),
  );
  const problems = own(new ToolProblems(workbench, findings, results, runs, project));
  const rechecks = own(new Rechecks(workbench, runs, results, consent));
  return { project, runs, results, choices, consent, problems, rechecks };
}
