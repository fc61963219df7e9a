import type * as vscode from 'vscode';
import { Owner } from '../../core/model/markers/marker';
import { markErrors } from '../config/errorMarkers';
import type { Workbench } from '../config/workbench';
import { disposeOnDeactivate } from '../host/host';
import type { Keeping } from '../keeping/index';
import { BaselineCoverage } from './baseline/baselineCoverage';
import { BaselinePruning } from './baseline/baselinePruning';
import { BaselineRecording } from './baseline/baselineRecording';
import { Baselines } from './baseline/baselines';
import { ClosedFiles } from './closedFiles/closedFiles';
import { DiagnosticMirror } from './diagnosticMirror';
import { PluginFeedback } from './eclipsePluginFeedback';
import { Scans } from './scan/scans';
import { FindingMarkers } from './tools/findingMarkers';
import { activateChecks, type Checks } from './tools/index';
import { RepeatedProblems } from './tools/repeatedProblems';
import { ReportFiles } from './tools/reportFiles';

export interface Sources {
  readonly scans: Scans;
  readonly closedFiles: ClosedFiles;
  readonly findings: FindingMarkers;
  readonly reports: ReportFiles;
  readonly checks: Checks;
  /** Resolves once the results of checks have been stored. */
  readonly close: () => Promise<unknown>;
}

/** Where markers come from. Sources write to the store, and never talk to a view. */
export function activateSources(workbench: Workbench, { tracker }: Keeping): Sources {
  const own = disposeOnDeactivate(workbench);
  const scans = own(new Scans(workbench));
  const mirror = own(new DiagnosticMirror(workbench));
  const closedFiles = own(new ClosedFiles(workbench, scans, mirror, tracker));
  const findings = own(new FindingMarkers(workbench, tracker));
  const reports = own(new ReportFiles(workbench, findings));
  const checks = activateChecks(workbench, findings, mirror);
  const { results } = checks;
  own(markConfigMistakes(workbench));
  own(new PluginFeedback(workbench));
  own(new RepeatedProblems(workbench, tracker));
  const baselines = own(new Baselines(workbench));
  const coverage = own(new BaselineCoverage(workbench, { scans, closedFiles, reports, results }));
  own(new BaselineRecording(workbench, { baselines, coverage, findings, checks }));
  own(new BaselinePruning(workbench, { baselines, coverage, checks }));
  return {
    scans,
    closedFiles,
    findings,
    reports,
    checks,
    close: () => Promise.all([results.save(), closedFiles.kept.save()]),
  };
}

/** Turns the mistakes in configuration files into problem markers, which makes them diagnostics too. */
function markConfigMistakes(workbench: Workbench): vscode.Disposable {
  const { configuration } = workbench;
  const mark = (): void => markErrors(workbench, Owner.config, configuration.mistakes());
  mark();
  return configuration.onDidChange(mark);
}
