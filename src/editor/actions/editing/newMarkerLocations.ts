import * as vscode from 'vscode';
import type { Details } from '../../../core/model/markers/marker';
import type { Resource } from '../../../core/model/markers/resource';
import { contentRange } from '../../../core/model/text/lines';
import type { Range } from '../../../core/model/text/range';
import type { Workbench } from '../../config/workbench';
import { fromEditorRange } from '../../host/ranges';
import { isGutterClick } from '../../views/commandTargets';

/** Where a new marker goes. */
export interface MarkerLocation {
  readonly resource: Resource;
  /** Absent for a whole file or folder. */
  readonly range?: Range | undefined;
  readonly details?: Details | undefined;
  /** The text there, to suggest as a label. */
  readonly text: string;
}

/**
 * The locations that a command's arguments refer to: files picked in the Explorer, a line of the gutter, or else each
 * cursor of the active editor. With `unit` "line", a selection stands for the line of its cursor.
 */
export function locationsOf(
  workbench: Workbench,
  [first, second]: readonly unknown[],
  unit: 'line' | 'selection',
): MarkerLocation[] {
  const { resources, texts } = workbench;
  if (isGutterClick(first)) {
    const document = texts.documentOf(resources.of(first.uri));
    return document ? [lineLocation(workbench, document, first.lineNumber - 1)] : [];
  }
  const editor = vscode.window.activeTextEditor;
  // The editor's menu passes its URI alone; the Explorer passes its selection as well.
  const isFromEditor = !Array.isArray(second) && String(first) === editor?.document.uri.toString();
  if (first instanceof vscode.Uri && !isFromEditor) {
    const uris =
      Array.isArray(second) && second.length > 0 ? second.filter((uri) => uri instanceof vscode.Uri) : [first];
    return uris.map((uri) => ({ resource: resources.of(uri), text: '' }));
  }
  if (!editor) return [];

  const { document, selections } = editor;
  const isLine = (selection: vscode.Selection): boolean => unit === 'line' || selection.isEmpty;
  const lines = new Set(selections.filter(isLine).map(cursorLineOf));
  return [
    ...[...lines].map((line) => lineLocation(workbench, document, line)),
    ...selections
      .filter((selection) => !isLine(selection))
      .map((selection) => ({
        resource: texts.resourceOf(document),
        range: fromEditorRange(selection),
        text: document.getText(selection),
      })),
  ];
}

/** Selecting whole lines leaves the cursor on the next one, which is not what was selected. */
function cursorLineOf({ active, anchor }: vscode.Selection): number {
  return active.character === 0 && active.line > anchor.line ? active.line - 1 : active.line;
}

function lineLocation({ texts }: Workbench, document: vscode.TextDocument, line: number): MarkerLocation {
  const { text } = document.lineAt(line);
  return { resource: texts.resourceOf(document), range: contentRange(line, text), details: { wholeLine: true }, text };
}
