import type MarkdownIt from 'markdown-it';
import * as vscode from 'vscode';
import type { Marker } from '../../core/model/markers/marker';
import { oneLine } from '../../core/model/text/wording';
import { originOf } from '../../core/presentation/listings/labels';
import { rulePageOf } from '../../core/presentation/listings/ruleHelp';
import { registerCommands } from '../host/commands';
import { Lifetime } from '../host/lifetime';
import { inform } from '../host/messages';
import type { Targets } from './commandTargets';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- Large, and loaded only when a rule is shown.
const parser = (): typeof MarkdownIt => require('markdown-it') as typeof MarkdownIt;

/** Shows a rule's description and help beside the code, in one reused tab. */
export class RulePanel extends Lifetime {
  private panel: vscode.WebviewPanel | undefined;

  constructor(targets: Targets) {
    super();
    this.own(registerCommands({ showRule: (...args) => this.show(targets.markersOf(args)) }));
    this.own({ dispose: () => void this.panel?.dispose() });
  }

  private show(markers: readonly Marker[]): void {
    const marker = markers.find(({ details }) => details?.rule);
    if (!marker) return void inform('There is no finding here whose report describes its rule.');
    const panel = (this.panel ??= this.createPanel());
    panel.title = oneLine(originOf(marker), 60);
    panel.webview.html = rulePageOf(marker, parser());
    if (!panel.visible) panel.reveal(undefined, true);
  }

  private createPanel(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel(
      'markers.rule',
      'Rule',
      // Keep the focus where it is, so that the next finding does not open over this panel.
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      {
        enableScripts: false,
        enableForms: false,
        enableCommandUris: false,
        localResourceRoots: [],
        enableFindWidget: true,
      },
    );
    panel.onDidDispose(() => (this.panel = undefined));
    return panel;
  }
}
