import * as vscode from 'vscode';
import { comparePositions, type Marker } from '../../core/model/markers/marker';
import { rangesMeet } from '../../core/model/text/range';
import { isObject } from '../../core/unknownValues';
import type { Workbench } from '../config/workbench';
import { fromEditorRange } from '../host/ranges';
import type { Pane } from './panes/pane';

/**
 * Works out which markers a command is meant for. Its arguments may be:
 * - `{ markerIds }`, which tree rows are too, and after a row the whole selection;
 * - `{ pane }`, for that pane's selection, as keys and the table's menu send it;
 * - `[row, { pane }]`, as a tree's keys send it, for the focused row or failing that the selection;
 * - `{ uri, lineNumber }`, as the gutter's menu sends it;
 * - anything else, for the markers on the lines of the cursors, first those that the cursor is in.
 */
export class Targets {
  private readonly panes = new Map<unknown, { readonly pane: Pane; readonly selection: () => readonly unknown[] }>();

  constructor(private readonly workbench: Workbench) {}

  /** @param selection returns objects that have `markerIds` */
  addPane(pane: Pane, selection: () => readonly unknown[]): void {
    this.panes.set(pane.id, { pane, selection });
  }

  markersOf([first, second]: readonly unknown[]): Marker[] {
    if (Array.isArray(first)) return this.markersOf([isRow(first[0]) ? first[0] : first[1]]);
    // Clicking a row that is already selected fires no selection event, so note the use here.
    if (isObject(first)) this.panes.get(first.pane)?.pane.noteUse();
    if (isRow(first)) return this.resolve(Array.isArray(second) ? second : [first]);
    if (isObject(first) && typeof first.pane === 'string')
      return this.resolve(this.panes.get(first.pane)?.selection() ?? []);
    if (isGutterClick(first)) return this.onLines(first.uri, [[first.lineNumber - 1, first.lineNumber - 1]]);
    const editor = vscode.window.activeTextEditor;
    if (!editor) return [];
    const cursor = fromEditorRange(editor.selection);
    const distance = ({ range }: Marker): number => Number(!range || !rangesMeet(range, cursor));
    const spans = editor.selections.map(({ start, end }) => [start.line, end.line] as const);
    return this.onLines(editor.document.uri, spans).sort((a, b) => distance(a) - distance(b) || comparePositions(a, b));
  }

  private resolve(rows: readonly unknown[]): Marker[] {
    const ids = rows.flatMap((row): unknown => (isObject(row) ? (row.markerIds ?? []) : []));
    return [...new Set(ids)].flatMap((id) => this.workbench.store.get(String(id)) ?? []);
  }

  private onLines(uri: vscode.Uri, spans: readonly (readonly [first: number, last: number])[]): Marker[] {
    const { store, resources } = this.workbench;
    return store
      .at(resources.of(uri))
      .filter(
        ({ range, unplaced }) =>
          range && !unplaced && spans.some(([first, last]) => range.startLine <= last && first <= range.endLine),
      );
  }
}

/** Whether the user has picked the markers themselves, and not just their line. */
export function namesMarkers([first]: readonly unknown[]): boolean {
  return Array.isArray(first) || isRow(first) || (isObject(first) && typeof first.pane === 'string');
}

function isRow(argument: unknown): boolean {
  return isObject(argument) && 'markerIds' in argument;
}

export function isGutterClick(argument: unknown): argument is { uri: vscode.Uri; lineNumber: number } {
  return isObject(argument) && argument.uri instanceof vscode.Uri && typeof argument.lineNumber === 'number';
}
