import type * as vscode from 'vscode';
import { messageDecorations, type InlineMessage } from '../../../core/presentation/annotations/inlineMessages';
import {
  lineDecorations,
  rulerDecorations,
  within,
  type Annotated,
  type LineInterval,
} from '../../../core/presentation/annotations/layout';
import type { DecorationType, DecorationTypes } from './decorationTypes';
import { cursorLinesOf, type TypedLines } from './typedLines';

/** With more annotations than this, only the lines around those on screen are drawn. */
const MAX_DRAWN_WHOLE = 500;
const MARGIN_LINES = 100;

interface EditorContent {
  readonly annotated: readonly Annotated[];
  readonly messages: readonly InlineMessage[];
  readonly hasGutterIcons: boolean;
  /** Messages show only on the lines of the cursors. */
  readonly isAtCursorOnly: boolean;
}

/** What is drawn in one editor. */
export class AnnotatedEditor {
  private content: EditorContent = { annotated: [], messages: [], hasGutterIcons: true, isAtCursorOnly: false };
  private messageTypes: readonly DecorationType[] = [];
  private cursorLines: ReadonlySet<number> = new Set();
  private lineTypes: readonly DecorationType[] = [];
  private rulerTypes: readonly DecorationType[] = [];
  /** Undefined when all lines are drawn. */
  private drawn: readonly LineInterval[] | undefined;

  constructor(
    readonly editor: vscode.TextEditor,
    private readonly types: DecorationTypes,
    private readonly typedLines: TypedLines,
  ) {}

  get hasMessages(): boolean {
    return this.content.messages.length > 0;
  }

  /** Whether the cursors have moved to other lines since the messages were drawn. */
  get isBehindCursors(): boolean {
    if (!this.content.isAtCursorOnly || !this.hasMessages) return false;
    return [...cursorLinesOf(this.editor)].join() !== [...this.cursorLines].join();
  }

  /** Whether lines that are not drawn are on screen, or soon will be. */
  get isScrolledAway(): boolean {
    const { drawn } = this;
    if (!drawn) return false;
    const isDrawn = ([first, last]: LineInterval): boolean => drawn.some(([from, to]) => from <= first && last <= to);
    return !this.linesOnScreen(MARGIN_LINES / 4).every(isDrawn);
  }

  show(content: EditorContent): void {
    this.content = content;
    const marks = rulerDecorations(content.annotated, this.editor.document.lineCount);
    this.rulerTypes = this.types.apply(this.editor, marks, this.rulerTypes);
    this.drawLines();
  }

  drawLines(): void {
    const { annotated, messages, hasGutterIcons } = this.content;
    this.drawn =
      Math.max(annotated.length, messages.length) > MAX_DRAWN_WHOLE ? this.linesOnScreen(MARGIN_LINES) : undefined;
    const decorations = lineDecorations(this.drawn ? within(annotated, this.drawn) : annotated);
    const wanted = decorations.filter(({ part }) => hasGutterIcons || part !== 'gutter');
    this.lineTypes = this.types.apply(this.editor, wanted, this.lineTypes);
    this.drawMessages();
  }

  drawMessages(): void {
    const { messages, isAtCursorOnly } = this.content;
    this.cursorLines = cursorLinesOf(this.editor);
    const shown = (this.drawn ? within(messages, this.drawn) : messages).filter(
      ({ range: { startLine } }) =>
        (!isAtCursorOnly || this.cursorLines.has(startLine)) && !this.typedLines.isOn(this.editor.document, startLine),
    );
    this.messageTypes = this.types.apply(this.editor, messageDecorations(shown), this.messageTypes);
  }

  private linesOnScreen(margin: number): LineInterval[] {
    return this.editor.visibleRanges.map(({ start, end }) => [start.line - margin, end.line + margin]);
  }
}
