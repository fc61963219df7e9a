import * as vscode from 'vscode';
import { SECTIONS } from '../../core/sources/tasks/todoTree/settings';
import { isObject } from '../../core/unknownValues';
import { todoTreeScopes, valueIn } from '../config/todoTreeScopes';
import type { Workbench } from '../config/workbench';
import { registerCommands, setContext } from '../host/commands';
import { Lifetime } from '../host/lifetime';

export const BOOKMARKS_EXTENSION = 'alefragnani.bookmarks';

/** The trees that offer an import. */
const TREES = ['tasks', 'bookmarks'] as const;
type Tree = (typeof TREES)[number];

const { Global, Workspace } = vscode.ConfigurationTarget;

/**
 * Offers each import to users of the other extension, until they accept or dismiss it. A dismissal applies
 * everywhere. After an import, other workspaces still get the offer if they have their own data to import.
 */
export class ImportOffers extends Lifetime {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  private open: readonly string[] = [];

  readonly onDidChange = this.changed.event;

  constructor(private readonly workbench: Workbench) {
    super();
    this.own(
      vscode.workspace.onDidChangeConfiguration((event) => {
        if ([...SECTIONS, 'bookmarks'].some((section) => event.affectsConfiguration(section))) this.update();
      }),
    );
    this.own(workbench.resources.onDidChangeFolders(() => this.update()));
    this.own(vscode.extensions.onDidChange(() => this.update()));
    this.own(
      registerCommands({
        dismissTodoTreeImport: () => this.dismiss('tasks'),
        dismissBookmarksImport: () => this.dismiss('bookmarks'),
      }),
    );
    this.update();
  }

  isOpenIn(tree: string): boolean {
    return this.open.includes(tree);
  }

  async onTaken(tree: Tree): Promise<void> {
    const { globalState, workspaceState } = this.workbench.context;
    await Promise.all([globalState, workspaceState].map((state) => state.update(`import.taken:${tree}`, true)));
    this.update();
  }

  private async dismiss(tree: Tree): Promise<void> {
    await this.workbench.context.globalState.update(`import.dismissed:${tree}`, true);
    this.update();
  }

  private update(): void {
    const open = TREES.filter((tree) => this.isDue(tree));
    for (const tree of TREES) setContext(`${tree}.offersImport`, open.includes(tree));
    if (open.join() === this.open.join()) return;
    this.open = open;
    this.changed.fire();
  }

  private isDue(tree: Tree): boolean {
    const { globalState, workspaceState } = this.workbench.context;
    const taken = `import.taken:${tree}`;
    if (globalState.get(`import.dismissed:${tree}`) || workspaceState.get(taken)) return false;
    if (tree === 'tasks') return todoTreeScopes().some(({ target }) => target !== Global || !globalState.get(taken));
    const settings = vscode.workspace.getConfiguration();
    const isSet = [Global, Workspace].some((target) => {
      const section = valueIn(settings, 'bookmarks', target);
      return isObject(section) && Object.keys(section).length > 0;
    });
    const isInstalled = vscode.extensions.getExtension(BOOKMARKS_EXTENSION) !== undefined;
    return this.workbench.resources.folders.all.length > 0 && (isSet || isInstalled);
  }
}
