import type * as vscode from 'vscode';
import type { MarkersApi } from './api';
import { registerBookmarkCommands } from './editor/actions/bookmarks/bookmarkCommands';
import { Bookmarks } from './editor/actions/bookmarks/bookmarks';
import { registerAddCommands } from './editor/actions/editing/addMarker';
import { Deletion } from './editor/actions/editing/deletion';
import { registerEditCommands } from './editor/actions/editing/editMarker';
import { registerPlaceCommands } from './editor/actions/editing/placeCommands';
import { registerTodoTreeImport } from './editor/actions/importTodoTree';
import { registerReportCommands } from './editor/actions/reportCommands';
import { registerSuppression } from './editor/actions/suppress';
import { Updaters } from './editor/api/clients/updaters';
import { createApi } from './editor/api/markersApi';
import { Configuration } from './editor/config/configuration';
import { ManifestContributions } from './editor/config/contributions';
import { registerConversion } from './editor/config/eclipse/convertCommand';
import { registerOpenConfig } from './editor/config/openConfig';
import { PersonalFilters } from './editor/config/personalFilters';
import { TaskConfiguration } from './editor/config/taskConfiguration';
import { createStore, type Workbench } from './editor/config/workbench';
import { Fixes } from './editor/fixes/fixes';
import { FixFlow } from './editor/fixes/fixFlow';
import { registerLightBulb } from './editor/fixes/lightBulb';
import { recoverRehearsals } from './editor/fixes/rehearsal/safetyNet';
import { CodeActionResolutions } from './editor/fixes/resolutions/codeActionResolutions';
import { ReportResolutions } from './editor/fixes/resolutions/reportResolutions';
import { RuleResolutions } from './editor/fixes/resolutions/ruleResolutions';
import { Undo } from './editor/fixes/undo';
import { createHost } from './editor/host/index';
import { registerElementFeatures } from './editor/keeping/elements/elementFeatures';
import { ElementModel } from './editor/keeping/elements/elementModel';
import { Storage } from './editor/keeping/storage/storage';
import { followPastes } from './editor/keeping/tracking/pastes';
import { Renames } from './editor/keeping/tracking/renames';
import { Tracker } from './editor/keeping/tracking/tracker';
import { followUntitled } from './editor/keeping/tracking/untitled';
import { UserMarkers } from './editor/keeping/userMarkers';
import { ClosedFiles } from './editor/sources/closedFiles/closedFiles';
import { markConfigMistakes } from './editor/sources/configMistakes';
import { DiagnosticMirror } from './editor/sources/mirror';
import { PluginFeedback } from './editor/sources/pluginFeedback';
import { Scans } from './editor/sources/scan/scans';
import { Baselines } from './editor/sources/tools/baselines';
import { Checks } from './editor/sources/tools/checks';
import { Findings } from './editor/sources/tools/findings';
import { Repeats } from './editor/sources/tools/repeats';
import { ReportFiles } from './editor/sources/tools/reportFiles';
import { Annotations } from './editor/views/annotations/annotations';
import { Decorators } from './editor/views/annotations/decorators';
import { registerMarkerHover } from './editor/views/annotations/hover';
import { FilterForm } from './editor/views/filters/filterForm';
import { registerPaneCommands } from './editor/views/panes/paneCommands';
import { Views } from './editor/views/panes/views';
import { DiagnosticPublisher } from './editor/views/publisher';
import { registerReveal } from './editor/views/reveal';
import { registerRowCommands } from './editor/views/rowCommands';
import { showProblemCount } from './editor/views/statusBar';
import { MarkerTable } from './editor/views/table/markerTable';
import { Targets } from './editor/views/targets';
import { createTrees } from './editor/views/trees/markerTree';
import { registerHintCommands, registerShowMarkersHere, registerWalkthrough } from './editor/views/viewCommands';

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
  const builder = own(new Scans(workbench));
  const checks = own(new ClosedFiles(workbench, builder, own(new DiagnosticMirror(workbench))));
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
