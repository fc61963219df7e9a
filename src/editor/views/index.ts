import type { Config } from '../config/index';
import { ownerOf } from '../host/host';
import type { Keeping } from '../keeping/index';
import { Annotations } from './annotations/annotations';
import { Decorators } from './annotations/decorators';
import { registerMarkerHover } from './annotations/hover';
import { ClosedOutlines } from './closedOutlines';
import { FilterForm } from './filters/filterForm';
import { registerPaneCommands } from './panes/paneCommands';
import { ViewModels } from './panes/viewModels';
import { DiagnosticPublisher } from './publisher';
import { registerReveal } from './reveal';
import { registerRowCommands } from './rowCommands';
import { showProblemCount } from './statusBar';
import { MarkerTable } from './table/markerTable';
import { Targets } from './targets';
import { createTrees } from './trees/markerTree';
import { registerViewCommands } from './viewCommands';

export interface Views {
  readonly views: ViewModels;
  readonly targets: Targets;
}

/** How markers are shown. Views read the store, and never talk to a source. */
export function activateViews({ workbench, personalFilters }: Config, { elements }: Keeping): Views {
  const own = ownerOf(workbench);
  const views = own(new ViewModels(workbench));
  const targets = new Targets(workbench);
  const trees = createTrees(workbench, views, targets);
  own(showProblemCount(workbench, views.model('problems')));
  const table = own(new MarkerTable(workbench, views, targets));
  own(new DiagnosticPublisher(workbench));
  own(new Annotations(workbench));
  own(registerMarkerHover(workbench));
  own(new Decorators(workbench));
  own(new ClosedOutlines(workbench, elements, views));

  const filterForm = new FilterForm(workbench, personalFilters);
  for (const presenter of [...trees, table]) own(registerPaneCommands(presenter, { workbench, views, filterForm }));
  own(registerViewCommands(workbench.context.extension.id, views.focusTracker));
  own(registerRowCommands(workbench, targets));
  own(registerReveal(workbench, targets));
  return { views, targets };
}
