import * as vscode from 'vscode';
import type { Resource } from '../../core/model/markers/resource';
import { applyEdits } from '../../core/model/text/applyEdits';
import { counted } from '../../core/model/text/wording';
import type { Workbench } from '../config/workbench';
import { registerCommands, setContext } from '../host/commands';
import { Lifetime } from '../host/lifetime';
import { inform } from '../host/messages';
import { allTabs } from '../host/tabs';
import type { FixPlan } from './plan';

const SCHEME = 'markers-preview';

/** Shows what a plan would change, as one diff of all its files. */
export class FixPreview extends Lifetime {
  private readonly contents = new Map<string, string>();
  private decide: ((isAccepted: boolean) => void) | undefined;
  private count = 0;

  constructor(private readonly workbench: Workbench) {
    super();
    const provideTextDocumentContent = (uri: vscode.Uri): string | undefined => this.contents.get(uri.toString());
    this.own(vscode.workspace.registerTextDocumentContentProvider(SCHEME, { provideTextDocumentContent }));
    this.own(
      registerCommands({ acceptPreview: () => this.decide?.(true), discardPreview: () => this.decide?.(false) }),
    );
  }

  /** Resolves to whether the user wants the changes. Closing the diff is a no. */
  async confirm(plan: FixPlan): Promise<boolean> {
    this.decide?.(false);
    const title = `Preview ${++this.count}: ${plan.resolution.label}`;
    const changes = await this.changesOf(plan);
    await vscode.commands.executeCommand('vscode.changes', title, changes);
    const ownTabs = (): vscode.Tab[] => allTabs().filter((tab) => tab.label.startsWith(title));

    let closing: vscode.Disposable | undefined;
    setContext('isPreviewing', true);
    const question = { isShown: true };
    const isAccepted = await new Promise<boolean>((resolve) => {
      this.decide = resolve;
      closing = vscode.window.tabGroups.onDidChangeTabs(({ closed }) => {
        if (closed.length > 0 && ownTabs().length === 0) resolve(false);
      });
      const count = plan.merged.flatMap(({ markers }) => markers).length;
      const text = `Fix ${counted(count, 'problem')} in ${counted(changes.length, 'file')} as shown?`;
      // Dismissing the notification decides nothing: the diff has the same two buttons in its title bar.
      void inform(text, 'Apply', 'Discard').then((answer) => {
        question.isShown = false;
        if (answer) resolve(answer === 'Apply');
      });
    });
    closing?.dispose();
    // An extension cannot close its own notification.
    if (question.isShown) await vscode.commands.executeCommand('notifications.hideToasts');
    setContext('isPreviewing', false);
    await vscode.window.tabGroups.close(ownTabs());
    for (const uri of changes.flat()) this.contents.delete(String(uri));
    return isAccepted;
  }

  /** For each file: its URI, old text and new text. A created file has no old text, and a deleted file no new text. */
  private async changesOf({ edits, operations }: FixPlan): Promise<(vscode.Uri | undefined)[][]> {
    const { texts, resources } = this.workbench;
    const side = (resource: Resource, name: string, text: string): vscode.Uri => {
      const path = `/${resources.folders.placeOf(resource).label}`.replace(/^\/+/, '/');
      const uri = vscode.Uri.from({ scheme: SCHEME, path, query: `${this.count}.${name}` });
      this.contents.set(uri.toString(), text);
      return uri;
    };
    const operationOn = new Map(operations.map((operation) => [operation.resource, operation]));
    const changes = [];
    for (const resource of [...new Set([...edits.keys(), ...operationOn.keys()])].sort()) {
      const operation = operationOn.get(resource);
      if (operation?.kind === 'create') {
        changes.push([resources.uriOf(resource), undefined, side(resource, 'new', operation.text)]);
        continue;
      }
      const snapshot = await texts.read(resource);
      const text = typeof snapshot === 'string' ? '' : snapshot.text;
      const name = operation?.kind === 'rename' ? operation.to : resource;
      const result =
        operation?.kind === 'delete' ? undefined : side(name, 'new', applyEdits(text, edits.get(resource) ?? []));
      changes.push([resources.uriOf(name), side(resource, 'old', text), result]);
    }
    return changes;
  }
}
