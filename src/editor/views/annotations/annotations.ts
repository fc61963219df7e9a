import * as vscode from 'vscode';
import type { Resource } from '../../../core/model/markers/resource';
import { conflictsIn, messagesOf } from '../../../core/presentation/annotations/inlineMessages';
import { annotate } from '../../../core/presentation/annotations/layout';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/backgroundActivity';
import { registerCommands } from '../../host/commands';
import { Lifetime } from '../../host/lifetime';
import { AnnotatedEditor } from './annotatedEditor';
import { DecorationTypes } from './decorationTypes';
import { IconImages } from './iconImages';
import { affectsMessages, messageSettingsOf, toggleMessages } from './inlineMessageSettings';
import { TypedLines } from './typedLines';

/** Keeps the annotations of every visible editor in step with the store. */
export class Annotations extends Lifetime {
  private editors = new Map<vscode.TextEditor, AnnotatedEditor>();
  private readonly stale = new Set<AnnotatedEditor>();
  /** VS Code moves decorations along with edits, so these editors are redrawn only after a pause in typing. */
  private readonly edited = new Set<AnnotatedEditor>();
  /** Editors whose inline messages must be redrawn without waiting for that pause. */
  private readonly urgent = new Set<AnnotatedEditor>();
  private readonly typedLines = this.own(new TypedLines());
  private readonly types: DecorationTypes;
  private readonly drawing: Debounced;

  constructor(private readonly workbench: Workbench) {
    super();
    const { store, configuration, activity } = workbench;
    const images = this.own(new IconImages(workbench));
    this.types = this.own(new DecorationTypes(images));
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
        for (const target of this.editors.values()) {
          if (target.editor.document !== document || contentChanges.length === 0) continue;
          this.stale.add(target);
          this.edited.add(target);
          pause.postpone();
        }
      }),
    );

    this.own(store.onDidChange((deltas) => this.invalidate(new Set(deltas.map(({ marker }) => marker.resource)))));
    this.own(workbench.resources.notebooks.onDidRearrange(({ cells }) => this.invalidate(new Set(cells))));
    // A document whose language changes is opened again, and other settings may then apply.
    this.own(
      vscode.workspace.onDidOpenTextDocument((document) => {
        if ([...this.editors.keys()].some((editor) => editor.document === document)) renewing.schedule();
      }),
    );
    this.own(vscode.window.onDidChangeVisibleTextEditors(() => this.readEditors()));
    this.own(
      vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => {
        if (this.editors.get(textEditor)?.isScrolledAway) this.drawing.schedule();
      }),
    );
    this.own(
      this.typedLines.onDidChange((document) => {
        for (const target of this.editors.values())
          if (target.editor.document === document) this.redrawMessagesSoon(target);
      }),
    );
    this.own(
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        const target = this.editors.get(textEditor);
        if (target?.isBehindCursors) this.redrawMessagesSoon(target);
      }),
    );
    this.own(registerCommands({ toggleInlineMessages: toggleMessages }));
    this.readEditors();
  }

  private redrawMessagesSoon(target: AnnotatedEditor): void {
    if (!target.hasMessages) return;
    this.urgent.add(target);
    this.drawing.schedule();
  }

  private readEditors(): void {
    // Skip the Output panel, whose constant edits would postpone every redraw.
    const visible = vscode.window.visibleTextEditors.filter(({ document }) => document.uri.scheme !== 'output');
    const known = this.editors;
    this.editors = new Map(
      visible.map((editor) => [editor, known.get(editor) ?? new AnnotatedEditor(editor, this.types, this.typedLines)]),
    );
    for (const [editor, target] of known) if (!this.editors.has(editor)) this.stale.delete(target);
    for (const [editor, target] of this.editors) if (!known.has(editor)) this.draw(target);
  }

  private invalidate(resources: ReadonlySet<Resource>): void {
    for (const target of this.editors.values()) {
      if (!resources.has(this.workbench.texts.resourceOf(target.editor.document))) continue;
      this.stale.add(target);
      this.drawing.schedule();
    }
  }

  private drawStale(): void {
    for (const target of this.editors.values()) {
      const isUrgent = this.urgent.has(target);
      if (this.stale.has(target) && (isUrgent || target.isScrolledAway || !this.edited.has(target))) this.draw(target);
      else if (target.isScrolledAway) target.drawLines();
      else if (isUrgent) target.drawMessages();
    }
    this.urgent.clear();
  }

  private renew(): void {
    this.types.renew(() => this.editors.forEach((target) => this.draw(target)));
  }

  private draw(target: AnnotatedEditor): void {
    const { store, texts, configuration } = this.workbench;
    const { document } = target.editor;
    this.stale.delete(target);
    const markers = store.at(texts.resourceOf(document));
    const settings = messageSettingsOf(document);
    const messages = messagesOf(markers, configuration.registry, settings);
    const conflicts = messages.length > 0 ? conflictsIn(document.getText()) : [];
    target.show({
      annotated: annotate(markers, configuration.registry),
      messages: messages.filter(
        ({ range: { startLine } }) => !conflicts.some(([first, last]) => first <= startLine && startLine <= last),
      ),
      hasGutterIcons: vscode.workspace.getConfiguration('markers', document).get('gutterIcons', true),
      isAtCursorOnly: settings.isAtCursorOnly,
    });
  }
}
