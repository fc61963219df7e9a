import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import type { Marker } from '../../../core/model/markers/marker';
import { menuTraitsOf } from '../../../core/presentation/listings/menuTraits';
import { moved, resized } from '../../../core/presentation/table/columns';
import { notesAbove } from '../../../core/presentation/listings/folderNote';
import { GridState } from '../../../core/presentation/table/gridState';
import type { FromTable, Gesture, RowWindow, ToTable } from '../../../core/presentation/table/protocol';
import { renderFrame } from '../../../core/presentation/table/renderFrame';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/backgroundActivity';
import { holdMenuCommands, registerCommands, setContext } from '../../host/commands';
import { Lifetime } from '../../host/lifetime';
import type { Targets } from '../commandTargets';
import { Pane, publishPaneContext } from '../panes/pane';
import type { ViewModel } from '../panes/viewModel';
import type { ViewModels } from '../panes/viewModels';
import { changeColumns, registerColumnCommands } from './columnCommands';

/** The Marker Table in the bottom panel. It answers its webview, and computes nothing while that is hidden. */
export class MarkerTable extends Lifetime implements vscode.WebviewViewProvider {
  readonly pane: Pane;
  private readonly refreshing: Debounced;
  private view: vscode.WebviewView | undefined;
  private model: ViewModel;
  private grid: GridState;
  /** The rows that the page asked for. Undefined until it has loaded. */
  private span: RowWindow | undefined;
  private scrollTo: 'cursor' | 'top' | undefined;
  private searchInBox = '';
  private wantsFocus = false;

  constructor(
    private readonly workbench: Workbench,
    views: ViewModels,
    targets: Targets,
  ) {
    super();
    this.pane = this.own(new Pane('table', 'problems', views, workbench));
    this.model = this.pane.model;
    this.grid = this.createGrid();
    this.refreshing = this.own(workbench.activity.debounce(60, () => this.draw()));
    this.own(this.pane.onDidChange(() => this.onPaneChanged()));
    targets.addPane(this.pane, () => [{ markerIds: this.selection.map(({ id }) => id) }]);

    const webviewOptions = { retainContextWhenHidden: true };
    this.own(vscode.window.registerWebviewViewProvider('markers.table', this, { webviewOptions }));
    this.own(registerColumnCommands(this.pane));
    this.own(
      registerCommands({
        showTable: () => this.show(),
        'table.collapseAll': () => this.perform({ kind: 'collapseAll' }),
        'table.expandAll': () => this.perform({ kind: 'expandAll' }),
      }),
    );
  }

  get isVisible(): boolean {
    return this.view?.visible === true;
  }

  private get selection(): readonly Marker[] {
    return this.grid.selection.markersIn(this.model.plainListing);
  }

  /** Selects a marker's row, unless that would bring the table into view. */
  async select(marker: Marker): Promise<void> {
    if (!this.view?.visible) return;
    this.grid.reveal(marker.id);
    this.scrollTo = 'cursor';
    await this.draw();
  }

  resolveWebviewView(view: vscode.WebviewView): void {
    this.view = view;
    const { activity, context } = this.workbench;
    const subscriptions = vscode.Disposable.from(
      view.webview.onDidReceiveMessage((message: FromTable) => activity.run(this.receive(message))),
      holdMenuCommands(view.viewType, () => whenFocusIsBack(view.webview)),
      view.onDidChangeVisibility(() => {
        if (view.visible) activity.run(this.draw());
        else setContext('table.rowsFocused', false);
      }),
      view.onDidDispose(() => {
        subscriptions.dispose();
        this.view = this.span = undefined;
        setContext('table.rowsFocused', false);
      }),
    );
    loadPage(view.webview, context.extensionUri);
  }

  private async show(): Promise<void> {
    await vscode.commands.executeCommand('markers.table.focus');
    this.pane.noteUse();
    this.wantsFocus = true;
    await this.draw();
  }

  private createGrid(): GridState {
    const { model, workbench } = this;
    return new GridState({ listing: () => model.plainListing, marker: (id) => workbench.store.get(id) });
  }

  private onPaneChanged(): void {
    if (this.model !== this.pane.model) {
      this.model = this.pane.model;
      this.grid = this.createGrid();
      this.scrollTo = 'top';
    }
    this.grid.invalidate();
    if (this.view?.visible) this.refreshing.schedule();
  }

  private async receive(message: FromTable): Promise<unknown> {
    const { model } = this;
    if (message.kind === 'focus' ? message.onRows : !['ready', 'show'].includes(message.kind)) this.pane.noteUse();
    switch (message.kind) {
      case 'ready':
        // Moving the view to another place loads the page afresh.
        this.searchInBox = '';
        setContext('table.rowsFocused', false);
        return;
      case 'focus':
        setContext('table.rowsFocused', message.onRows && this.view?.visible === true);
        return;
      case 'hasFocus':
        return;
      case 'activate':
        return this.activate(message.action);
      case 'setDone':
        return vscode.commands.executeCommand('markers.setDone', { markerIds: [message.id] }, message.done);
      case 'copy':
        return vscode.commands.executeCommand('markers.copy', { pane: 'table' });
      case 'clearFilters':
        return vscode.commands.executeCommand('markers.table.clearFilters');
      case 'show':
        this.span = message.span;
        break;
      case 'search':
        this.searchInBox = message.text;
        this.scrollTo = 'top';
        model.update({ search: message.text || undefined });
        break;
      case 'sort':
        this.scrollTo = 'top';
        model.sortBy(message.field);
        break;
      case 'resize':
        changeColumns(model, (columns) => resized(columns, new Map(message.widths)));
        break;
      case 'reorder':
        changeColumns(model, (columns) => moved(columns, message.field, message.by));
        break;
      default:
        return this.perform(message);
    }
    return this.draw();
  }

  private perform(gesture: Gesture): Promise<void> {
    this.grid.perform(gesture);
    if (gesture.kind !== 'selectAll' && gesture.kind !== 'selectNone') this.scrollTo = 'cursor';
    return this.draw();
  }

  private async activate(action: 'reveal' | 'goTo' | 'tickOrReveal'): Promise<unknown> {
    const { grid } = this;
    const line = grid.cursorRow;
    if (!line) return;
    const { group, marker } = line;
    if (!marker) return this.perform({ kind: grid.isExpanded(group) ? 'collapse' : 'expand' });

    const target = { markerIds: [marker.id] };
    const isTickable = menuTraitsOf(marker, this.workbench.configuration.registry).includes('tickable');
    if (action === 'tickOrReveal' && isTickable) {
      const ticked = grid.selection.has(line) ? { pane: 'table' } : target;
      return vscode.commands.executeCommand('markers.setDone', ticked, marker.attributes.done !== true);
    }
    return vscode.commands.executeCommand(action === 'goTo' ? 'markers.goTo' : 'markers.reveal', target);
  }

  private async draw(): Promise<void> {
    const { view, model, grid, scrollTo } = this;
    if (!view?.visible || !this.span) return;
    // Send the rows that the page is about to scroll to, which saves a round trip.
    const target = scrollTo === 'top' ? 0 : scrollTo && grid.cursor;
    if (target !== undefined) this.span = spanWith(target, this.span);
    const { store, configuration } = this.workbench;
    const notes = notesAbove(grid.rows.listing, 'table', store, configuration.registry).values();
    const frame = renderFrame(
      grid,
      this.span,
      model.state,
      configuration.registry,
      Array.from(notes, ({ message }) => message),
    );
    const search = model.state.search ?? '';

    view.title = frame.title;
    view.description = frame.count;
    publishPaneContext(this.pane);
    setContext('table.grouped', frame.levels > 0);

    const messages: ToTable[] = [{ kind: 'frame', frame, scrollTo }];
    if (search !== this.searchInBox) messages.push({ kind: 'search', text: search });
    if (this.wantsFocus) messages.push({ kind: 'focus' });
    this.searchInBox = search;
    this.wantsFocus = false;
    this.scrollTo = undefined;
    await Promise.all(messages.map((message) => view.webview.postMessage(message)));
  }
}

function spanWith(row: number, span: RowWindow): RowWindow {
  const { first, count } = span;
  return row >= first && row < first + count ? span : { first: Math.max(0, row - (count >> 1)), count };
}

/** Loads the table's page. It holds no text of the user's, and may load only our script, style sheet and font. */
function loadPage(webview: vscode.Webview, extensionUri: vscode.Uri): void {
  const dist = vscode.Uri.joinPath(extensionUri, 'dist');
  const urlOf = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
  const nonce = randomUUID();
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src ${webview.cspSource}`,
    `font-src ${webview.cspSource}`,
  ];
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [dist] };
  webview.html = `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
    <title>Marker Table</title>
    <link rel="stylesheet" href="${urlOf('table.css')}">
  </head>
  <body><script nonce="${nonce}" src="${urlOf('table.js')}"></script></body>
</html>`;
}

/** The focus never returns if the user has clicked elsewhere. */
const TIMEOUT_MILLISECONDS = 2000;

/**
 * VS Code gives a webview its focus back only some time after its context menu has closed. That would close a question
 * that the menu's command has asked by then, or take the focus from an editor that it has opened.
 */
function whenFocusIsBack(webview: vscode.Webview): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      listening.dispose();
      resolve();
    };
    const timer = setTimeout(end, TIMEOUT_MILLISECONDS);
    const listening = webview.onDidReceiveMessage(({ kind }: FromTable) => kind === 'hasFocus' && end());
    void webview.postMessage({ kind: 'awaitFocus' } satisfies ToTable);
  });
}
