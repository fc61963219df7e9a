import * as vscode from 'vscode';
import { annotate } from '../../../core/annotations/layout';
import type { Resource } from '../../../core/markers/resource';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/activity';
import { Lifetime } from '../../host/lifetime';
import { Brushes } from './brushes';
import { Canvas } from './canvas';
import { IconImages } from './iconImages';

/** Keeps the annotations of every visible editor in step with the store. */
export class Annotations extends Lifetime {
  private canvases = new Map<vscode.TextEditor, Canvas>();
  private readonly stale = new Set<Canvas>();
  /** VS Code moves decorations along with edits, so these wait for a pause in the typing. */
  private readonly edited = new Set<Canvas>();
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
        if (event.affectsConfiguration('markers.gutterIcons')) renewing.schedule();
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
    this.own(vscode.window.onDidChangeVisibleTextEditors(() => this.readEditors()));
    this.own(
      vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => {
        if (this.canvases.get(textEditor)?.isScrolledAway) this.drawing.schedule();
      }),
    );
    this.readEditors();
  }

  private readEditors(): void {
    // An editor that is written to all the time, as the Output panel is, would put off every pause.
    const editors = vscode.window.visibleTextEditors.filter(({ document }) => document.uri.scheme !== 'output');
    const known = this.canvases;
    this.canvases = new Map(editors.map((editor) => [editor, known.get(editor) ?? new Canvas(editor, this.brushes)]));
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
      if (this.stale.has(canvas) && (canvas.isScrolledAway || !this.edited.has(canvas))) this.draw(canvas);
      else if (canvas.isScrolledAway) canvas.drawLines();
    }
  }

  private renew(): void {
    this.brushes.renew(() => this.canvases.forEach((canvas) => this.draw(canvas)));
  }

  private draw(canvas: Canvas): void {
    const { store, texts, configuration } = this.workbench;
    const { document } = canvas.editor;
    this.stale.delete(canvas);
    const annotated = annotate(store.at(texts.resourceOf(document)), configuration.registry);
    canvas.show(annotated, vscode.workspace.getConfiguration('markers', document).get('gutterIcons', true));
  }
}
