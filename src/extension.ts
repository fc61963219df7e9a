import type * as vscode from 'vscode';
import type { MarkersApi } from './api';
import { Annotations } from './editor/annotations/annotations';
import { registerMarkerHover } from './editor/annotations/hover';
import { createApi } from './editor/api/markersApi';
import { Baselines } from './editor/baseline/baselines';
import { registerBookmarkCommands } from './editor/bookmarks/bookmarkCommands';
import { Bookmarks } from './editor/bookmarks/bookmarks';
import { Builder } from './editor/builder/builder';
import { FileChecks } from './editor/checking/fileChecks';
import { Checks } from './editor/checks/checks';
import { ManifestContributions } from './editor/clients/contributions';
import { Updaters } from './editor/clients/updaters';
import { Configuration } from './editor/config/configuration';
import { markConfigMistakes } from './editor/config/mistakeMarkers';
import { registerOpenConfig } from './editor/config/openConfig';
import { createStore } from './editor/createStore';
import { Decorators } from './editor/decorators/decorators';
import { DiagnosticMirror } from './editor/diagnostics/mirror';
import { DiagnosticPublisher } from './editor/diagnostics/publisher';
import { registerConversion } from './editor/eclipse/convertCommand';
import { PluginFeedback } from './editor/eclipse/pluginFeedback';
import { registerAddCommands } from './editor/editing/addMarker';
import { Deletion } from './editor/editing/deletion';
import { registerEditCommands } from './editor/editing/editMarker';
import { registerPlaceCommands } from './editor/editing/placeCommands';
import { UserMarkers } from './editor/editing/userMarkers';
import { registerElementFeatures } from './editor/elements/elementFeatures';
import { ElementModel } from './editor/elements/elementModel';
import { FilterForm } from './editor/filters/filterForm';
import { PersonalFilters } from './editor/filters/personalFilters';
import { CodeActionResolutions } from './editor/fixes/codeActions/codeActionResolutions';
import { Fixes } from './editor/fixes/fixes';
import { FixFlow } from './editor/fixes/fixFlow';
import { registerLightBulb } from './editor/fixes/lightBulb';
import { recoverRehearsals } from './editor/fixes/rehearsal/safetyNet';
import { RuleResolutions } from './editor/fixes/ruleResolutions';
import { Undo } from './editor/fixes/undo';
import { createHost } from './editor/host/host';
import { Findings } from './editor/reports/findings';
import { Repeats } from './editor/reports/repeats';
import { registerReportCommands } from './editor/reports/reportCommands';
import { ReportFiles } from './editor/reports/reportFiles';
import { ReportResolutions } from './editor/reports/reportResolutions';
import { Storage } from './editor/storage/storage';
import { registerSuppression } from './editor/suppression/suppress';
import { MarkerTable } from './editor/table/markerTable';
import { registerTodoTreeImport } from './editor/tasks/importTodoTree';
import { TaskConfiguration } from './editor/tasks/taskConfiguration';
import { followPastes } from './editor/tracking/pastes';
import { Renames } from './editor/tracking/renames';
import { Tracker } from './editor/tracking/tracker';
import { followUntitled } from './editor/tracking/untitled';
import { createTrees } from './editor/trees/trees';
import { registerHintCommands } from './editor/views/hints';
import { registerPaneCommands } from './editor/views/paneCommands';
import { registerReveal } from './editor/views/reveal';
import { registerRowCommands } from './editor/views/rowCommands';
import { registerShowMarkersHere } from './editor/views/showMarkersHere';
import { showProblemCount } from './editor/views/statusBar';
import { Targets } from './editor/views/targets';
import { Views } from './editor/views/views';
import { registerWalkthrough } from './editor/walkthrough';
import type { Workbench } from './editor/workbench';

let storage: Storage | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<MarkersApi> {
  const own = <T extends vscode.Disposable>(disposable: T): T => {
    context.subscriptions.push(disposable);
    return disposable;
  };

  const host = createHost(context);
  const configuration = own(new Configuration(host));
  const workbench: Workbench = { ...host, configuration, store: createStore(host, configuration) };
  // First to hear of every change, so that the others see markers in their right places.
  const tracker = own(new Tracker(workbench));
  own(new ManifestContributions(workbench));
  await configuration.load();
  storage = own(new Storage(workbench, tracker));
  await storage.open();
  own(followUntitled(workbench, own(new Renames(workbench, tracker))));
  own(followPastes(workbench, tracker));

  // Producers
  const userMarkers = new UserMarkers(workbench, tracker, storage);
  own(new TaskConfiguration(workbench));
  const builder = own(new Builder(workbench));
  const checks = own(new FileChecks(workbench, builder, own(new DiagnosticMirror(workbench))));
  const findings = own(new Findings(workbench, tracker));
  const reports = own(new ReportFiles(workbench, findings));
  own(new Checks(workbench, findings));
  own(markConfigMistakes(workbench));
  own(new PluginFeedback(workbench));
  own(new Repeats(workbench, tracker));
  own(new Baselines(workbench));

  // Presenters
  const views = own(new Views(workbench));
  const targets = new Targets(workbench);
  const trees = createTrees(workbench, views, targets);
  own(showProblemCount(workbench, views.model('problems')));
  const table = own(new MarkerTable(workbench, views, targets));
  own(new DiagnosticPublisher(workbench));
  own(new Annotations(workbench));
  own(registerMarkerHover(workbench));
  own(new Decorators(workbench));

  // Fixes
  const undo = own(new Undo(workbench, tracker, checks));
  const fixes = own(new Fixes({ workbench, tracker, checks, undo }));
  const codeActions = new CodeActionResolutions(workbench, checks, fixes);
  own(fixes.add(new RuleResolutions(workbench, builder, fixes)));
  own(fixes.add(new ReportResolutions(workbench, findings, fixes)));
  own(fixes.add(codeActions));
  own(registerLightBulb(workbench, fixes, codeActions.requests));
  own(new FixFlow(workbench, fixes, checks, undo, targets));

  // Commands
  const filterForm = new FilterForm(workbench, own(new PersonalFilters(workbench)));
  const deletion = own(new Deletion(targets, userMarkers));
  for (const presenter of [...trees, table]) own(registerPaneCommands(presenter, { workbench, views, filterForm }));
  own(registerShowMarkersHere(views.focusTracker));
  own(registerRowCommands(workbench, targets));
  own(registerEditCommands(workbench, targets, userMarkers));
  own(registerPlaceCommands(workbench, targets, userMarkers));
  own(registerReportCommands(workbench, reports, targets));
  own(registerSuppression(workbench, targets));
  own(registerOpenConfig(workbench));
  own(registerConversion(workbench));
  own(registerReveal(workbench, targets));
  own(registerHintCommands());
  own(registerWalkthrough(context.extension.id));
  own(registerTodoTreeImport(workbench));
  own(registerAddCommands(workbench, userMarkers));
  const bookmarks = own(new Bookmarks(workbench, userMarkers));
  own(registerBookmarkCommands(workbench, { bookmarks, deletion, targets, tracker }));
  const elements = own(new ElementModel(workbench));
  own(registerElementFeatures(workbench, elements, { views, targets, bookmarks, userMarkers, deletion, tracker }));

  // In this order, or auto save would write what an interrupted fix has left.
  host.activity.run(recoverRehearsals(host).finally(() => host.temporarySettings.recover()));

  const updaters = own(new Updaters({ workbench, builder }, tracker, userMarkers));
  return createApi(workbench, { userMarkers, views, fixes, builder, elements, updaters });
}

export function deactivate(): Promise<void> | undefined {
  return storage?.close();
}
