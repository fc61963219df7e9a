import * as vscode from 'vscode';
import { getOrCreate } from '../../../core/collections';
import type { Resource } from '../../../core/model/markers/resource';
import { Badges } from '../../../core/presentation/annotations/badges';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/backgroundActivity';
import { Lifetime } from '../../host/lifetime';
import { literalResourceOf } from '../../host/resources';

/** VS Code drops part of a longer list of changes. */
const MAX_CHANGES = 250;

/** Badges, colours and tooltips on the files that have markers, and on their folders. */
export class FileDecorations extends Lifetime implements vscode.FileDecorationProvider {
  private readonly changed = this.own(new vscode.EventEmitter<vscode.Uri[] | undefined>());
  private readonly stale = new Set<Resource>();
  /** The other names that VS Code has asked about a resource by, such as links to it. */
  private readonly aliases = new Map<Resource, Set<Resource>>();
  private readonly announcing: Debounced;
  /** Both are undefined while no decorator is declared. */
  private badges: Badges | undefined;
  private registration: vscode.Disposable | undefined;

  readonly onDidChangeFileDecorations = this.changed.event;

  constructor(private readonly workbench: Workbench) {
    super();
    const { store, configuration, activity } = workbench;
    this.announcing = this.own(activity.debounce(100, () => this.announce()));
    this.own(
      store.onDidChange((deltas) => {
        for (const resource of this.badges?.update(deltas) ?? []) this.stale.add(resource);
        if (this.stale.size > 0) this.announcing.schedule();
      }),
    );
    this.own(configuration.onDidChange(() => this.rebuild()));
    this.own({ dispose: () => void this.registration?.dispose() });
    this.rebuild();
  }

  provideFileDecoration(uri: vscode.Uri): vscode.FileDecoration | undefined {
    const resource = this.workbench.resources.of(uri);
    const name = literalResourceOf(uri);
    if (name !== resource) getOrCreate(this.aliases, resource, () => new Set<Resource>()).add(name);
    const badge = this.badges?.at(resource);
    if (!badge) return undefined;
    const color = badge.color === undefined ? undefined : new vscode.ThemeColor(badge.color);
    return new vscode.FileDecoration(badge.text, badge.tooltip, color);
  }

  private rebuild(): void {
    const { store, configuration } = this.workbench;
    const { registry } = configuration;
    if (registry.decorators.length === 0) {
      this.registration?.dispose();
      this.badges = this.registration = undefined;
      return;
    }
    const markers = store.find();
    // Deltas that are still pending are already in `markers`, and must not count twice.
    store.flush();
    this.badges = new Badges(registry, markers);
    this.registration ??= vscode.window.registerFileDecorationProvider(this);
    this.changed.fire(undefined);
  }

  private announce(): void {
    const names = [...this.stale].flatMap((resource) => [resource, ...(this.aliases.get(resource) ?? [])]);
    this.stale.clear();
    this.changed.fire(
      names.length > MAX_CHANGES ? undefined : names.map((name) => this.workbench.resources.uriOf(name)),
    );
  }
}
