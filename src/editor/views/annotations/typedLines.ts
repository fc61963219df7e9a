import * as vscode from 'vscode';
import { Lifetime } from '../../host/lifetime';
import { messageSettingsOf } from './inlineMessageSettings';

/** Tracks the lines that are being typed on. An edited line counts until the cursor leaves it or the user pauses. */
export class TypedLines extends Lifetime {
  private readonly changed = this.own(new vscode.EventEmitter<vscode.TextDocument>());
  private document: vscode.TextDocument | undefined;
  private lines: ReadonlySet<number> = new Set();
  private pause: NodeJS.Timeout | undefined;

  readonly onDidChange = this.changed.event;

  constructor() {
    super();
    this.own(vscode.workspace.onDidChangeTextDocument((event) => this.onEdit(event)));
    this.own(
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor !== vscode.window.activeTextEditor || textEditor.document !== this.document) return;
        this.set(
          this.document,
          [...cursorLinesOf(textEditor)].filter((line) => this.lines.has(line)),
        );
      }),
    );
    this.own({ dispose: () => clearTimeout(this.pause) });
  }

  isOn(document: vscode.TextDocument, line: number): boolean {
    return document === this.document && this.lines.has(line);
  }

  private onEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const editor = vscode.window.activeTextEditor;
    if (editor?.document !== document || contentChanges.length === 0) return;
    const { delay } = messageSettingsOf(document);
    if (delay <= 0) return;
    this.set(document, lastLinesOf(contentChanges));
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.set(undefined, []), delay);
  }

  private set(document: vscode.TextDocument | undefined, lines: readonly number[]): void {
    const before = { document: this.document, lines: this.lines };
    this.document = document;
    this.lines = new Set(lines);
    const isSame = this.lines.size === before.lines.size && lines.every((line) => before.lines.has(line));
    if (before.document && before.document !== document) this.changed.fire(before.document);
    if (document && (before.document !== document || !isSame)) this.changed.fire(document);
  }
}

export function cursorLinesOf({ selections }: vscode.TextEditor): Set<number> {
  return new Set(selections.map(({ active }) => active.line));
}

/** The line on which each change ends, once all are made. */
function lastLinesOf(changes: readonly vscode.TextDocumentContentChangeEvent[]): number[] {
  let shift = 0;
  return changes
    .toSorted((a, b) => a.rangeOffset - b.rangeOffset)
    .map(({ range, text }) => {
      shift += text.split('\n').length - 1 - (range.end.line - range.start.line);
      return range.end.line + shift;
    });
}
