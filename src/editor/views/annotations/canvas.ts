import type * as vscode from 'vscode';
import { lineStrokes, rulerStrokes, within, type Annotated, type LineSpan } from '../../../core/annotations/layout';
import type { Brush, Brushes } from './brushes';

/** With more annotations than this, only the lines around those on screen are drawn. */
const MAX_DRAWN_WHOLE = 500;
const MARGIN_LINES = 100;

/** What is drawn in one editor. */
export class Canvas {
  private annotated: readonly Annotated[] = [];
  private hasGutterIcons = true;
  private lineBrushes: readonly Brush[] = [];
  private rulerBrushes: readonly Brush[] = [];
  /** Undefined when all lines are drawn. */
  private drawn: readonly LineSpan[] | undefined;

  constructor(
    readonly editor: vscode.TextEditor,
    private readonly brushes: Brushes,
  ) {}

  /** Whether lines that are not drawn are on screen, or soon will be. */
  get isScrolledAway(): boolean {
    const { drawn } = this;
    if (!drawn) return false;
    const isDrawn = ([first, last]: LineSpan): boolean => drawn.some(([from, to]) => from <= first && last <= to);
    return !this.linesOnScreen(MARGIN_LINES / 4).every(isDrawn);
  }

  show(annotated: readonly Annotated[], hasGutterIcons: boolean): void {
    this.annotated = annotated;
    this.hasGutterIcons = hasGutterIcons;
    const marks = rulerStrokes(annotated, this.editor.document.lineCount);
    this.rulerBrushes = this.brushes.paint(this.editor, marks, this.rulerBrushes);
    this.drawLines();
  }

  drawLines(): void {
    this.drawn = this.annotated.length > MAX_DRAWN_WHOLE ? this.linesOnScreen(MARGIN_LINES) : undefined;
    const strokes = lineStrokes(this.drawn ? within(this.annotated, this.drawn) : this.annotated);
    const wanted = strokes.filter(({ part }) => this.hasGutterIcons || part !== 'gutter');
    this.lineBrushes = this.brushes.paint(this.editor, wanted, this.lineBrushes);
  }

  private linesOnScreen(margin: number): LineSpan[] {
    return this.editor.visibleRanges.map(({ start, end }) => [start.line - margin, end.line + margin]);
  }
}
