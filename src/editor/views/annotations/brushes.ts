import * as vscode from 'vscode';
import type { Decoration } from '../../../core/annotations/layout';
import type { Style } from '../../../core/annotations/style';
import { getOrCreate, groupBy } from '../../../core/collections';
import { toEditorRange } from '../../host/ranges';
import type { IconImages } from './iconImages';
import { renderOptionsOf } from './renderOptions';

export type DecorationType = vscode.TextEditorDecorationType;

/** The decoration types in use, one for each look. */
export class DecorationTypes implements vscode.Disposable {
  private readonly byLook = new Map<string, DecorationType>();
  private byStyle = new Map<Style, Map<Decoration['part'], DecorationType | null>>();

  constructor(private readonly images: IconImages) {}

  /** Sets the decorations, clears those of the `previous` types that are now unused, and returns the types in use. */
  apply(
    editor: vscode.TextEditor,
    decorations: readonly Decoration[],
    previous: readonly DecorationType[],
  ): DecorationType[] {
    const batches = groupBy(decorations, (decoration) => this.typeOf(decoration));
    for (const type of previous) if (!batches.has(type)) editor.setDecorations(type, []);
    return [...batches].flatMap(([type, batch]) => {
      if (type) editor.setDecorations(type, rangesOf(batch));
      return type ?? [];
    });
  }

  /** Recomputes the types while `redraw` redraws every editor. Unchanged types are reused, to avoid flicker. */
  renew(redraw: () => void): void {
    this.byStyle = new Map();
    redraw();
    const used = new Set([...this.byStyle.values()].flatMap((parts) => [...parts.values()]));
    for (const [look, type] of this.byLook) if (!used.has(type) && this.byLook.delete(look)) type.dispose();
  }

  dispose(): void {
    for (const type of this.byLook.values()) type.dispose();
  }

  private typeOf({ part, style }: Decoration): DecorationType | null {
    const parts = getOrCreate(this.byStyle, style, () => new Map<Decoration['part'], DecorationType | null>());
    return getOrCreate(parts, part, () => {
      const options = renderOptionsOf(part, style, this.images);
      if (!options) return null;
      const rangeBehavior = vscode.DecorationRangeBehavior.ClosedClosed;
      const create = (): DecorationType => vscode.window.createTextEditorDecorationType({ ...options, rangeBehavior });
      return getOrCreate(this.byLook, JSON.stringify(options), create);
    });
  }
}

/** VS Code sends bare ranges to the window in a far smaller form than decoration options. */
function rangesOf(decorations: readonly Decoration[]): vscode.Range[] | vscode.DecorationOptions[] {
  if (decorations[0]?.part !== 'message') return decorations.map(({ range }) => toEditorRange(range));
  return decorations.map(({ range, text }) => ({
    range: toEditorRange(range),
    renderOptions: { after: { contentText: text } },
  }));
}
