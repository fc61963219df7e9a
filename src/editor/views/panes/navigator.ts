import * as vscode from 'vscode';
import type { Marker } from '../../../core/model/markers/marker';
import { rangesMeet } from '../../../core/model/text/range';
import { nextMarker } from '../../../core/presentation/listings/nextMarker';
import type { Condition } from '../../../core/views/conditions';
import type { Workbench } from '../../config/workbench';
import { fromEditorRange } from '../../host/ranges';
import { revealMarker } from '../reveal';
import type { Pane } from './pane';

/** A tree or the table. */
export interface Presenter {
  readonly pane: Pane;
  readonly isVisible: boolean;
  /** Selects a marker's row, if the presenter is on screen. */
  select(marker: Marker): Promise<void>;
}

/** Walks through a view in its order, across files. */
export class Navigator {
  private readonly lastVisited = new Map<Presenter, Marker>();

  constructor(private readonly workbench: Workbench) {}

  async go(presenter: Presenter, direction: 1 | -1, only: 'error' | undefined): Promise<void> {
    const accepts: Condition = (marker) => !only || marker.attributes.severity === only;
    const { listing } = presenter.pane;
    const marker = nextMarker(listing, this.origin(presenter), direction, accepts);
    if (!marker) {
      vscode.window.setStatusBarMessage(`No ${only ?? 'marker'} to go to in ${listing.plan.view.name}`, 3000);
      return;
    }
    this.lastVisited.set(presenter, marker);
    await revealMarker(this.workbench, marker);
    await presenter.select(marker);
  }

  /** The marker to step from: the one under the cursor, or else the one last visited. */
  private origin(presenter: Presenter): Marker | undefined {
    const { store, texts } = this.workbench;
    const remembered = this.lastVisited.get(presenter);
    const last = remembered && store.get(remembered.id);
    const editor = vscode.window.activeTextEditor;
    // The cursor cannot be on a whole-file marker, or on one that was just fixed.
    if (!editor || (remembered && !last?.range)) return last ?? remembered;

    const { listing } = presenter.pane;
    const selection = fromEditorRange(editor.selection);
    const atCursor = store
      .at(texts.resourceOf(editor.document))
      .filter(({ id, range }) => range && rangesMeet(range, selection) && listing.groupOf(id));
    return atCursor.find((marker) => marker === last) ?? atCursor[0] ?? last;
  }
}
