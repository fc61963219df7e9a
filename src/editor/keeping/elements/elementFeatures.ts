import * as vscode from 'vscode';
import { registerRevealElement } from '../../actions/revealElement';
import type { Workbench } from '../../config/workbench';
import { ClosedOutlines } from '../../views/closedOutlines';
import type { Views } from '../../views/panes/views';
import type { Targets } from '../../views/targets';
import type { ElementModel } from './elementModel';
import { MarkerElements } from './markerElements';
import { SymbolBookmarks, type SymbolBookmarkServices } from './symbolBookmarks';

export interface ElementServices extends SymbolBookmarkServices {
  readonly views: Views;
  readonly targets: Targets;
}

/** All that markers get from the element model. */
export function registerElementFeatures(
  workbench: Workbench,
  model: ElementModel,
  services: ElementServices,
): vscode.Disposable {
  const symbolBookmarks = new SymbolBookmarks(workbench, model, services);
  return vscode.Disposable.from(
    symbolBookmarks,
    new MarkerElements(workbench, model, symbolBookmarks),
    new ClosedOutlines(workbench, model, services.views),
    registerRevealElement(workbench, model, services.targets),
  );
}
