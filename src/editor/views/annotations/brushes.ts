import * as vscode from 'vscode';
import type { Stroke } from '../../../core/annotations/layout';
import type { Style } from '../../../core/annotations/style';
import { getOrCreate, groupBy } from '../../../core/collections';
import { toEditorRange } from '../../host/ranges';
import type { IconImages } from './iconImages';
import { renderOptionsOf } from './renderOptions';

export type Brush = vscode.TextEditorDecorationType;

/** The decoration types in use, one for each look. */
export class Brushes implements vscode.Disposable {
  private readonly byLook = new Map<string, Brush>();
  private byStyle = new Map<Style, Map<Stroke['part'], Brush | null>>();

  constructor(private readonly images: IconImages) {}

  /** Sets the decorations, clears those of the `previous` types that are now unused, and returns the types in use. */
  paint(editor: vscode.TextEditor, strokes: readonly Stroke[], previous: readonly Brush[]): Brush[] {
    const batches = groupBy(strokes, (stroke) => this.brushOf(stroke));
    for (const brush of previous) if (!batches.has(brush)) editor.setDecorations(brush, []);
    return [...batches].flatMap(([brush, batch]) => {
      if (brush) editor.setDecorations(brush, decorationsOf(batch));
      return brush ?? [];
    });
  }

  /** Recomputes the types while `repaint` redraws every editor. Unchanged types are reused, to avoid flicker. */
  renew(repaint: () => void): void {
    this.byStyle = new Map();
    repaint();
    const used = new Set([...this.byStyle.values()].flatMap((parts) => [...parts.values()]));
    for (const [look, brush] of this.byLook) if (!used.has(brush) && this.byLook.delete(look)) brush.dispose();
  }

  dispose(): void {
    for (const brush of this.byLook.values()) brush.dispose();
  }

  private brushOf({ part, style }: Stroke): Brush | null {
    const parts = getOrCreate(this.byStyle, style, () => new Map<Stroke['part'], Brush | null>());
    return getOrCreate(parts, part, () => {
      const options = renderOptionsOf(part, style, this.images);
      if (!options) return null;
      const rangeBehavior = vscode.DecorationRangeBehavior.ClosedClosed;
      const create = (): Brush => vscode.window.createTextEditorDecorationType({ ...options, rangeBehavior });
      return getOrCreate(this.byLook, JSON.stringify(options), create);
    });
  }
}

/** VS Code sends bare ranges to the window in a far smaller form than decoration options. */
function decorationsOf(strokes: readonly Stroke[]): vscode.Range[] | vscode.DecorationOptions[] {
  if (strokes[0]?.part !== 'message') return strokes.map(({ range }) => toEditorRange(range));
  return strokes.map(({ range, text }) => ({
    range: toEditorRange(range),
    renderOptions: { after: { contentText: text } },
  }));
}
