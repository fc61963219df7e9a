import type * as vscode from 'vscode';
import { formatHandle } from '../../../core/keeping/elements/elementHandle';
import { findSymbol, symbolOf } from '../../../core/keeping/elements/markerElement';
import type { Outline } from '../../../core/keeping/elements/outline';
import { Owner } from '../../../core/model/markers/marker';
import { sameRange } from '../../../core/model/text/range';
import type { Workbench } from '../../config/workbench';
import type { Tracker } from '../tracking/tracker';
import type { UserMarkers } from '../userMarkers';

/** Keeps bookmarks on their symbols' names. They are tracked as text too, but the `symbol` attribute wins. */
export class SymbolBookmarks {
  /** The outline that each document's bookmarks were last checked against. */
  private readonly followed = new WeakMap<vscode.TextDocument, Outline>();

  constructor(
    private readonly workbench: Workbench,
    private readonly tracker: Tracker,
    private readonly userMarkers: UserMarkers,
  ) {}

  /** @param outline of the document's present version */
  follow(document: vscode.TextDocument, outline: Outline): void {
    const { store, texts, activity } = this.workbench;
    const { userMarkers, tracker } = this;
    const resource = texts.resourceOf(document);
    const markers = store.at(resource).filter((marker) => marker.owner === Owner.user && symbolOf(marker));
    // VS Code keeps the document of a deleted file, symbols and all.
    if (markers.length === 0 || outline.bodies.length === 0 || tracker.isMissing(resource)) return;
    const previous = this.followed.get(document);
    this.followed.set(document, outline);

    for (const marker of markers) {
      const body = findSymbol(marker, outline, previous);
      if (!body) continue;
      const symbol = formatHandle(body.handle);
      const isAstray = marker.unplaced || !sameRange(marker.range, body.nameRange);
      // Copy the range: the tracker ignores a range object that it has seen before.
      const range = { ...body.nameRange };
      // Store only once per version, or two windows with different unsaved texts would keep overwriting each other.
      if (previous?.version === outline.version) {
        if (isAstray) store.update(marker.id, { range, unplaced: false });
        continue;
      }
      if (symbol !== marker.attributes.symbol) activity.run(userMarkers.update(marker.id, { symbol }));
      if (isAstray) activity.run(userMarkers.move(marker.id, { resource, range }));
    }
  }
}
