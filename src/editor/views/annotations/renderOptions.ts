import * as vscode from 'vscode';
import type { Decoration } from '../../../core/annotations/layout';
import { isThemeColor, type Style, type TextStyle } from '../../../core/annotations/style';
import type { IconImages } from './iconImages';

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
export function renderOptionsOf(part: Decoration['part'], style: Style, images: IconImages): Options | undefined {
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

function gutterOptionsOf({ icon, color }: Style, images: IconImages): Options | undefined {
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
