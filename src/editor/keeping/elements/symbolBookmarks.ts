import type * as vscode from 'vscode';
import { findSymbol, symbolOf } from '../../../core/elements/following';
import { formatHandle } from '../../../core/elements/handle';
import { memberOf } from '../../../core/elements/member';
import type { Outline } from '../../../core/elements/outline';
import { isUserEditable, Owner } from '../../../core/markers/marker';
import { sameRange } from '../../../core/text/range';
import type { Bookmarks } from '../../actions/bookmarks/bookmarks';
import type { Deletion } from '../../actions/editing/deletion';
import { spotsOf } from '../../actions/editing/spots';
import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { inform } from '../../host/messages';
import type { Tracker } from '../tracking/tracker';
import type { UserMarkers } from '../userMarkers';
import type { ElementModel } from './elementModel';

export interface SymbolBookmarkServices {
  readonly bookmarks: Bookmarks;
  readonly userMarkers: UserMarkers;
  readonly deletion: Deletion;
  readonly tracker: Tracker;
}

/** Bookmarks on a symbol's name. They are tracked as text like any other, and their `symbol` has the last word. */
export class SymbolBookmarks implements vscode.Disposable {
  private readonly commands = registerCommands({ bookmarkSymbol: (...args) => this.toggle(args) });
  /** The outline that each document's bookmarks were last checked against. */
  private readonly followed = new WeakMap<vscode.TextDocument, Outline>();

  constructor(
    private readonly workbench: Workbench,
    private readonly model: ElementModel,
    private readonly services: SymbolBookmarkServices,
  ) {}

  dispose(): void {
    this.commands.dispose();
  }

  /** @param outline of the document's present version */
  follow(document: vscode.TextDocument, outline: Outline): void {
    const { store, texts, activity } = this.workbench;
    const { userMarkers, tracker } = this.services;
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
      // A copy, because the tracker takes a range that it has seen before as its own.
      const range = { ...body.nameRange };
      // Once for each version, or two windows with different unsaved texts would overwrite each other for ever.
      if (previous?.version === outline.version) {
        if (isAstray) store.update(marker.id, { range, unplaced: false });
        continue;
      }
      if (symbol !== marker.attributes.symbol) activity.run(userMarkers.update(marker.id, { symbol }));
      if (isAstray) activity.run(userMarkers.move(marker.id, { resource, range }));
    }
  }

  private async toggle(args: readonly unknown[]): Promise<void> {
    const { bookmarks, deletion } = this.services;
    const resource = spotsOf(this.workbench, args, 'selection')[0]?.resource;
    const outline = resource === undefined ? undefined : await this.model.outlineOf(resource);
    // The cursors are read again, since the user may have typed while the symbols were on their way.
    const spots = spotsOf(this.workbench, args, 'selection').filter((spot) => spot.resource === resource);
    const members = outline ? spots.flatMap((spot) => memberOf(spot, outline) ?? []) : [];
    const bodies = [...new Set(members.flatMap((member) => outline?.bodyOf(member) ?? []))];
    if (resource === undefined || bodies.length === 0) {
      return void inform(
        'There is no symbol at the cursor. Symbols come from the language’s extension, as in the Outline view.',
      );
    }

    const existing = bookmarks.all(resource).filter(isUserEditable);
    const marked = bodies.map(({ handle, nameRange }) => {
      const symbol = formatHandle(handle);
      return { symbol, range: nameRange, twins: existing.filter(({ attributes }) => attributes.symbol === symbol) };
    });
    const bare = marked.filter(({ twins }) => twins.length === 0);
    if (bare.length === 0) await deletion.deleteQuietly(marked.flatMap(({ twins }) => twins));
    await Promise.all(bare.map(({ symbol, range }) => bookmarks.add({ resource, range }, { symbol })));
  }
}
