import { lookUp } from '../../core/presentation/listings/viewPlan';
import type { Config } from '../config/index';
import { registerCommands } from '../host/commands';
import { disposeOnDeactivate } from '../host/host';
import type { Keeping } from '../keeping/index';
import type { Sources } from '../sources/index';
import { Annotations } from './annotations/annotations';
import { FileDecorations } from './annotations/fileDecorations';
import { registerMarkerHover } from './annotations/hover';
import { ClosedFileSymbols } from './closedFileSymbols';
import { registerRowCommands, registerViewCommands } from './commands';
import { Targets } from './commandTargets';
import { publishCursorContext } from './cursorContext';
import { DiagnosticPublisher } from './diagnosticPublisher';
import { FilterForm } from './filters/filterForm';
import { BaseChecks } from './history/baseChecks';
import { chooseBase } from './history/chooseBase';
import { ImportOffers } from './importOffers';
import { registerPaletteCommands } from './panes/paletteCommands';
import type { Pane } from './panes/pane';
import { registerPaneCommands } from './panes/paneCommands';
import { ViewModels } from './panes/viewModels';
import { registerReveal } from './reveal';
import { RulePanel } from './rulePanel';
import { showProblemCount } from './statusBar';
import { MarkerTable } from './table/markerTable';
import { registerFileAndFolderCommands } from './trees/fileAndFolderCommands';
import { createTrees } from './trees/markerTree';

export interface Views {
  readonly views: ViewModels;
  readonly targets: Targets;
  readonly offers: ImportOffers;
  readonly paneOf: (tree: string) => Pane;
}

/** How markers are shown. Views read the store. Only On This Branch talks to a source, to ask about the base. */
export function activateViews(
  { workbench, personalDeclarations }: Config,
  { elements }: Keeping,
  sources: Sources,
): Views {
  const own = disposeOnDeactivate(workbench);
  const views = own(new ViewModels(workbench, new BaseChecks(workbench, sources)));
  const targets = new Targets(workbench);
  const offers = own(new ImportOffers(workbench));
  const trees = createTrees(workbench, views, targets, offers);
  own(registerFileAndFolderCommands(workbench, trees));
  own(showProblemCount(workbench, views.model('problems')));
  const table = own(new MarkerTable(workbench, views, targets));
  own(new DiagnosticPublisher(workbench));
  own(new Annotations(workbench));
  own(registerMarkerHover(workbench));
  own(new FileDecorations(workbench));
  own(new ClosedFileSymbols(workbench, elements, views));

  const filterForm = new FilterForm(workbench, personalDeclarations);
  for (const presenter of [...trees, table]) own(registerPaneCommands(presenter, { workbench, views, filterForm }));
  own(registerPaletteCommands([...trees, table]));
  own(publishCursorContext(workbench, targets));
  own(new RulePanel(targets));
  own(registerViewCommands(workbench.context, views.focusTracker));
  own(registerCommands({ chooseBase: (ref, folder) => chooseBase(views.history, ref, folder) }));
  own(registerRowCommands(workbench, targets));
  own(registerReveal(workbench, targets));
  const panes = new Map(trees.map(({ pane }) => [pane.id, pane]));
  return { views, targets, offers, paneOf: (tree) => lookUp('tree', panes, tree) };
}
