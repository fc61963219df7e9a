import * as vscode from 'vscode';
import { conflictsIn } from '../../../core/annotations/conflicts';
import { annotate } from '../../../core/annotations/layout';
import { messagesOf } from '../../../core/annotations/messages';
import type { Resource } from '../../../core/markers/resource';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/activity';
import { registerCommands } from '../../host/commands';
import { Lifetime } from '../../host/lifetime';
import { Brushes } from './brushes';
import { Canvas } from './canvas';
import { IconImages } from './iconImages';
import { affectsMessages, messageSettingsOf, toggleMessages } from './messageSettings';
import { Typing } from './typing';

/** Keeps the annotations of every visible editor in step with the store. */
export class Annotations extends Lifetime {
  private canvases = new Map<vscode.TextEditor, Canvas>();
  private readonly stale = new Set<Canvas>();
  /** VS Code moves decorations along with edits, so these editors are redrawn only after a pause in typing. */
  private readonly edited = new Set<Canvas>();
  /** Editors whose inline messages must be redrawn without waiting for that pause. */
  private readonly urgent = new Set<Canvas>();
  private readonly typing = this.own(new Typing());
  private readonly brushes: Brushes;
  private readonly drawing: Debounced;

  constructor(private readonly workbench: Workbench) {
    super();
    const { store, configuration, activity } = workbench;
    const images = this.own(new IconImages(workbench));
    this.brushes = this.own(new Brushes(images));
    this.drawing = this.own(activity.debounce(20, () => this.drawStale()));

    const renewing = this.own(activity.debounce(20, () => this.renew()));
    this.own(configuration.onDidChange(() => renewing.schedule()));
    this.own(images.onDidChange(() => renewing.schedule()));
    this.own(
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration('markers.gutterIcons') || affectsMessages(event)) renewing.schedule();
      }),
    );

    const pause = this.own(
      activity.debounce(300, () => {
        this.edited.clear();
        this.drawStale();
      }),
    );
    this.own(
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        for (const canvas of this.canvases.values()) {
          if (canvas.editor.document !== document || contentChanges.length === 0) continue;
          this.stale.add(canvas);
          this.edited.add(canvas);
          pause.postpone();
        }
      }),
    );

    this.own(store.onDidChange((deltas) => this.invalidate(new Set(deltas.map(({ marker }) => marker.resource)))));
    this.own(workbench.resources.notebooks.onDidRearrange(({ cells }) => this.invalidate(new Set(cells))));
    // A document whose language changes is opened again, and other settings may then apply.
    this.own(
      vscode.workspace.onDidOpenTextDocument((document) => {
        if ([...this.canvases.keys()].some((editor) => editor.document === document)) renewing.schedule();
      }),
    );
    this.own(vscode.window.onDidChangeVisibleTextEditors(() => this.readEditors()));
    this.own(
      vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => {
        if (this.canvases.get(textEditor)?.isScrolledAway) this.drawing.schedule();
      }),
    );
    this.own(
      this.typing.onDidChange((document) => {
        for (const canvas of this.canvases.values()) if (canvas.editor.document === document) this.hurry(canvas);
      }),
    );
    this.own(
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        const canvas = this.canvases.get(textEditor);
        if (canvas?.isBehindCursors) this.hurry(canvas);
      }),
    );
    this.own(registerCommands({ toggleInlineMessages: toggleMessages }));
    this.readEditors();
  }

  private hurry(canvas: Canvas): void {
    if (!canvas.hasMessages) return;
    this.urgent.add(canvas);
    this.drawing.schedule();
  }

  private readEditors(): void {
    // Skip the Output panel, whose constant edits would postpone every redraw.
    const editors = vscode.window.visibleTextEditors.filter(({ document }) => document.uri.scheme !== 'output');
    const known = this.canvases;
    this.canvases = new Map(
      editors.map((editor) => [editor, known.get(editor) ?? new Canvas(editor, this.brushes, this.typing)]),
    );
    for (const [editor, canvas] of known) if (!this.canvases.has(editor)) this.stale.delete(canvas);
    for (const [editor, canvas] of this.canvases) if (!known.has(editor)) this.draw(canvas);
  }

  private invalidate(resources: ReadonlySet<Resource>): void {
    for (const canvas of this.canvases.values()) {
      if (!resources.has(this.workbench.texts.resourceOf(canvas.editor.document))) continue;
      this.stale.add(canvas);
      this.drawing.schedule();
    }
  }

  private drawStale(): void {
    for (const canvas of this.canvases.values()) {
      const isUrgent = this.urgent.has(canvas);
      if (this.stale.has(canvas) && (isUrgent || canvas.isScrolledAway || !this.edited.has(canvas))) this.draw(canvas);
      else if (canvas.isScrolledAway) canvas.drawLines();
      else if (isUrgent) canvas.drawMessages();
    }
    this.urgent.clear();
  }

  private renew(): void {
    this.brushes.renew(() => this.canvases.forEach((canvas) => this.draw(canvas)));
  }

  private draw(canvas: Canvas): void {
    const { store, texts, configuration } = this.workbench;
    const { document } = canvas.editor;
    this.stale.delete(canvas);
    const markers = store.at(texts.resourceOf(document));
    const settings = messageSettingsOf(document);
    const messages = messagesOf(markers, configuration.registry, settings);
    const conflicts = messages.length > 0 ? conflictsIn(document.getText()) : [];
    canvas.show({
      annotated: annotate(markers, configuration.registry),
      messages: messages.filter(
        ({ range: { startLine } }) => !conflicts.some(([first, last]) => first <= startLine && startLine <= last),
      ),
      hasGutterIcons: vscode.workspace.getConfiguration('markers', document).get('gutterIcons', true),
      isAtCursorOnly: settings.isAtCursorOnly,
    });
  }
}
