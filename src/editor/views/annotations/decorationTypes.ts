import * as vscode from 'vscode';
import { getOrCreate, groupBy } from '../../../core/collections';
import type { Decoration } from '../../../core/presentation/annotations/layout';
import { isThemeColor, type MarkerStyle, type TextStyle } from '../../../core/presentation/annotations/style';
import { toEditorRange } from '../../host/ranges';
import type { IconImages } from './iconImages';

export type DecorationType = vscode.TextEditorDecorationType;

/** The decoration types in use, one for each look. */
export class DecorationTypes implements vscode.Disposable {
  private readonly byLook = new Map<string, DecorationType>();
  private byStyle = new Map<MarkerStyle, Map<Decoration['part'], DecorationType | null>>();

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

type Options = vscode.DecorationRenderOptions;

/** A grey that is visible in light and dark themes. */
const NEUTRAL = '#888888';

const TEXT_STYLE_OPTIONS: Readonly<Record<TextStyle, (color: string) => Options>> = {
  highlight: (color) => ({ backgroundColor: `color-mix(in srgb, ${color} 30%, transparent)`, borderRadius: '2px' }),
  squiggles: (color) => ({ textDecoration: `underline wavy 1px ${color}` }),
  problemUnderline: (color) => ({ textDecoration: `underline dotted 2px ${color}` }),
  underline: (color) => ({ textDecoration: `underline solid 1px ${color}` }),
  box: (color) => ({ border: `1px solid ${color}` }),
  dashedBox: (color) => ({ border: `1px dashed ${color}` }),
  ibeam: (color) => ({ border: `solid ${color}`, borderWidth: '0 0 0 2px' }),
};

/** How VS Code is to draw one part of a style. Undefined when there is nothing to draw, or not yet. */
function renderOptionsOf(part: Decoration['part'], style: MarkerStyle, images: IconImages): Options | undefined {
  const color = isThemeColor(style.color) ? new vscode.ThemeColor(style.color) : style.color;
  switch (part) {
    case 'text':
      return style.textStyle && TEXT_STYLE_OPTIONS[style.textStyle](cssColorOf(style.color));
    case 'gutter':
      return gutterOptionsOf(style, images);
    case 'ruler':
      // The left, centre and right lanes are taken by Git, word highlights and diagnostics.
      return { overviewRulerColor: color, overviewRulerLane: vscode.OverviewRulerLane.Full };
    case 'message':
      return { isWholeLine: true, after: { color, margin: '0 0 0 3ch', fontStyle: 'italic' } };
    case 'tint':
      return { isWholeLine: true, backgroundColor: `color-mix(in srgb, ${cssColorOf(style.color)} 9%, transparent)` };
  }
}

function gutterOptionsOf({ icon, color }: MarkerStyle, images: IconImages): Options | undefined {
  const url = icon && images.urlOf(icon, isThemeColor(color) ? NEUTRAL : color);
  if (!url) return undefined;
  const gutterIconPath = vscode.Uri.parse(url);
  if (icon.kind === 'file') return { gutterIconPath, gutterIconSize: 'contain' };
  if (!isThemeColor(color)) return { gutterIconPath, gutterIconSize: 'auto 80%' };
  // An image cannot use a theme colour, and no API tells a colour's value. The size is the only CSS that reaches the
  // gutter, so it hides the image and makes it a mask. A VS Code that refused this would show the icon in grey.
  const mask = `url("${url}") center / auto 80% no-repeat`;
  return { gutterIconPath, gutterIconSize: `0; background-color: ${cssColorOf(color)}; mask: ${mask}` };
}

/** Needs no escaping: the schema accepts only hex colours and theme colour ids. */
function cssColorOf(color: string): string {
  return isThemeColor(color) ? `var(--vscode-${color.replaceAll('.', '-')}, ${NEUTRAL})` : color;
}
