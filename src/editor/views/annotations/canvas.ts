import type * as vscode from 'vscode';
import { lineStrokes, rulerStrokes, within, type Annotated, type LineSpan } from '../../../core/annotations/layout';
import { messageStrokes, type Message } from '../../../core/annotations/messages';
import type { Brush, Brushes } from './brushes';
import { cursorLinesOf, type Typing } from './typing';

/** With more annotations than this, only the lines around those on screen are drawn. */
const MAX_DRAWN_WHOLE = 500;
const MARGIN_LINES = 100;

export interface Picture {
  readonly annotated: readonly Annotated[];
  readonly messages: readonly Message[];
  readonly hasGutterIcons: boolean;
  /** Messages show only on the lines of the cursors. */
  readonly isAtCursorOnly: boolean;
}

/** What is drawn in one editor. */
export class Canvas {
  private picture: Picture = { annotated: [], messages: [], hasGutterIcons: true, isAtCursorOnly: false };
  private messageBrushes: readonly Brush[] = [];
  private cursorLines: ReadonlySet<number> = new Set();
  private lineBrushes: readonly Brush[] = [];
  private rulerBrushes: readonly Brush[] = [];
  /** Undefined when all lines are drawn. */
  private drawn: readonly LineSpan[] | undefined;

  constructor(
    readonly editor: vscode.TextEditor,
    private readonly brushes: Brushes,
    private readonly typing: Typing,
  ) {}

  get hasMessages(): boolean {
    return this.picture.messages.length > 0;
  }

  /** Whether the cursors have moved to other lines since the messages were drawn. */
  get isBehindCursors(): boolean {
    if (!this.picture.isAtCursorOnly || !this.hasMessages) return false;
    return [...cursorLinesOf(this.editor)].join() !== [...this.cursorLines].join();
  }

  /** Whether lines that are not drawn are on screen, or soon will be. */
  get isScrolledAway(): boolean {
    const { drawn } = this;
    if (!drawn) return false;
    const isDrawn = ([first, last]: LineSpan): boolean => drawn.some(([from, to]) => from <= first && last <= to);
    return !this.linesOnScreen(MARGIN_LINES / 4).every(isDrawn);
  }

  show(picture: Picture): void {
    this.picture = picture;
    const marks = rulerStrokes(picture.annotated, this.editor.document.lineCount);
    this.rulerBrushes = this.brushes.paint(this.editor, marks, this.rulerBrushes);
    this.drawLines();
  }

  drawLines(): void {
    const { annotated, messages, hasGutterIcons } = this.picture;
    this.drawn =
      Math.max(annotated.length, messages.length) > MAX_DRAWN_WHOLE ? this.linesOnScreen(MARGIN_LINES) : undefined;
    const strokes = lineStrokes(this.drawn ? within(annotated, this.drawn) : annotated);
    const wanted = strokes.filter(({ part }) => hasGutterIcons || part !== 'gutter');
    this.lineBrushes = this.brushes.paint(this.editor, wanted, this.lineBrushes);
    this.drawMessages();
  }

  drawMessages(): void {
    const { messages, isAtCursorOnly } = this.picture;
    this.cursorLines = cursorLinesOf(this.editor);
    const shown = (this.drawn ? within(messages, this.drawn) : messages).filter(
      ({ range: { startLine } }) =>
        (!isAtCursorOnly || this.cursorLines.has(startLine)) && !this.typing.isOn(this.editor.document, startLine),
    );
    this.messageBrushes = this.brushes.paint(this.editor, messageStrokes(shown), this.messageBrushes);
  }

  private linesOnScreen(margin: number): LineSpan[] {
    return this.editor.visibleRanges.map(({ start, end }) => [start.line - margin, end.line + margin]);
  }
}
