import type { Workbench } from '../config/workbench';
import { ownerOf } from '../host/host';
import type { Keeping } from '../keeping/index';
import { ClosedFiles } from './closedFiles/closedFiles';
import { markConfigMistakes } from './configMistakes';
import { DiagnosticMirror } from './mirror';
import { PluginFeedback } from './pluginFeedback';
import { Scans } from './scan/scans';
import { BaselineRecording } from './tools/baselineRecording';
import { Baselines } from './tools/baselines';
import { BaselineWitnesses } from './tools/baselineWitnesses';
import { Findings } from './tools/findings';
import { activateChecks, type Checks } from './tools/index';
import { Repeats } from './tools/repeats';
import { ReportFiles } from './tools/reportFiles';

export interface Sources {
  readonly scans: Scans;
  readonly closedFiles: ClosedFiles;
  readonly findings: Findings;
  readonly reports: ReportFiles;
  readonly checks: Checks;
  /** Resolves once the results of checks have been stored. */
  readonly close: () => Promise<unknown>;
}

/** Where markers come from. Sources write to the store, and never talk to a view. */
export function activateSources(workbench: Workbench, { tracker }: Keeping): Sources {
  const own = ownerOf(workbench);
  const scans = own(new Scans(workbench));
  const mirror = own(new DiagnosticMirror(workbench));
  const closedFiles = own(new ClosedFiles(workbench, scans, mirror, tracker));
  const findings = own(new Findings(workbench, tracker));
  const reports = own(new ReportFiles(workbench, findings));
  const checks = activateChecks(workbench, findings, mirror);
  const { results } = checks;
  own(markConfigMistakes(workbench));
  own(new PluginFeedback(workbench));
  own(new Repeats(workbench, tracker));
  const baselines = own(new Baselines(workbench));
  const coverage = own(new BaselineWitnesses(workbench, { scans, closedFiles, reports, results }));
  own(new BaselineRecording(workbench, { baselines, coverage, findings, checks }));
  return {
    scans,
    closedFiles,
    findings,
    reports,
    checks,
    close: () => Promise.all([results.save(), closedFiles.kept.save()]),
  };
}
