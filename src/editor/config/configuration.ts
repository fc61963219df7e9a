import * as vscode from 'vscode';
import { serialQueue } from '../../core/concurrency';
import type { PlacedMistake } from '../../core/declarations/configFile';
import type { Contribution } from '../../core/declarations/contribution';
import type { Resource } from '../../core/model/markers/resource';
import { rangeOf } from '../../core/model/text/range';
import { isAtOrUnder } from '../../core/paths';
import { buildRegistry, type Registry } from '../../core/registry/registry';
import type { Debounced } from '../host/backgroundActivity';
import type { Host } from '../host/host';
import { Lifetime } from '../host/lifetime';
import { configResourcesOf, readConfigSource, type ConfigSource } from './configSource';
import { Plugins } from './eclipse/plugins';

export interface FolderChange {
  readonly added: readonly Resource[];
  readonly removed: readonly Resource[];
}

/** Keeps the registry in step with every workspace folder's markers.json, and the plug-ins that it names. */
export class Configuration extends Lifetime {
  private sources = new Map<Resource, ConfigSource>();
  private readonly added = new Set<Contribution>();
  private readonly changed = this.own(new vscode.EventEmitter<Registry>());
  private readonly foldersChanged = this.own(new vscode.EventEmitter<FolderChange>());
  private readonly reloading: Debounced;
  private readonly inTurn = serialQueue();
  private watched: readonly Resource[] = [];
  /** The stamp of the watched files when they were last read. */
  private stamp = '';

  readonly plugins: Plugins;
  /** The workspace folders whose files have been read. */
  folders: readonly Resource[] = [];
  registry: Registry;
  /** Fires with the previous registry. */
  readonly onDidChange = this.changed.event;
  /** Fires once the registry has the added folders' declarations. */
  readonly onDidChangeFolders = this.foldersChanged.event;

  constructor(private readonly host: Host) {
    super();
    const { resources, fileEvents, texts, activity } = host;
    this.plugins = new Plugins(host);
    this.registry = buildRegistry([], resources.folders);
    this.reloading = this.own(activity.debounce(300, () => this.load()));

    const onDocument = (document: vscode.TextDocument): void => {
      if (this.watched.includes(texts.resourceOf(document))) this.reloading.postpone();
    };
    this.own(vscode.workspace.onDidChangeTextDocument(({ document }) => onDocument(document)));
    this.own(vscode.workspace.onDidCloseTextDocument(onDocument));
    // Only a search can tell whether there is a new plug-in.
    const mayBeStale = (): boolean => this.plugins.areNamed || this.stampOfFiles() !== this.stamp;
    this.own(activity.addProbe(async () => mayBeStale() && this.load()));
    this.own(resources.onDidChangeFolders(() => activity.run(this.load())));
    this.own(
      fileEvents.onDidChange((changes) => {
        const concerns = (changed: Resource): boolean => this.watched.some((file) => isAtOrUnder(file, changed));
        if ([...changes.keys()].some(concerns)) activity.run(this.load());
        else activity.run(this.plugins.areAffectedBy(changes).then((are) => are && this.reloading.schedule()));
      }),
    );
  }

  /** Reads the files again. Calls run one at a time. */
  load(): Promise<void> {
    return this.inTurn(() => this.readSources());
  }

  /** Adds declarations from somewhere other than a markers.json, until the result is disposed. */
  contribute(contribution: Contribution): vscode.Disposable {
    this.added.add(contribution);
    this.rebuild();
    return new vscode.Disposable(() => {
      if (this.added.delete(contribution)) this.rebuild();
    });
  }

  sourceOf(folder: Resource): ConfigSource | undefined {
    return this.sources.get(folder);
  }

  /** What is wrong in each configuration file. */
  mistakes(): Map<Resource, PlacedMistake[]> {
    const byFile = new Map<Resource, PlacedMistake[]>();
    for (const { resource, file, contribution, shadowed } of this.sources.values()) {
      // After a syntax error, the registry's mistakes are about an older text.
      const later = (file.declarations && contribution && this.registry.mistakes.get(contribution)) ?? [];
      byFile.set(resource, [...file.mistakes, ...later.map((mistake) => file.place(mistake))]);
      if (shadowed === undefined) continue;
      const message = 'This file is ignored, because the workspace folder also has a markers.json at its top.';
      byFile.set(shadowed, [{ range: rangeOf(0, 0, 0, 1), message }]);
    }
    return byFile;
  }

  private async readSources(): Promise<void> {
    const { folders } = this.host.resources;
    this.watched = folders.all.flatMap(({ resource }) => configResourcesOf(this.host, resource));
    this.stamp = this.stampOfFiles();
    const sources = new Map<Resource, ConfigSource>();
    for (const { resource } of folders.all) {
      const source = await readConfigSource(this.host, resource, this.sources.get(resource));
      if (source) sources.set(resource, source);
    }
    const isSame = sources.size === this.sources.size && [...sources].every(([key, s]) => s === this.sources.get(key));
    const havePluginsChanged = await this.plugins.read([...sources.values()].flatMap((s) => s.contribution ?? []));
    const [before, now] = [this.folders, folders.all.map(({ resource }) => resource)];
    this.folders = now;
    this.sources = sources;
    if (!isSame || havePluginsChanged || folders !== this.registry.folders) this.rebuild();
    const added = now.filter((folder) => !before.includes(folder));
    const removed = before.filter((folder) => !now.includes(folder));
    if (added.length + removed.length > 0) this.foldersChanged.fire({ added, removed });
  }

  private stampOfFiles(): string {
    return this.watched.map((file) => this.host.resources.factsOf(file)?.stamp).join();
  }

  private rebuild(): void {
    const previous = this.registry;
    const fromFiles = [...this.sources.values()].flatMap(({ contribution }) => contribution ?? []);
    const fromPlugins = this.plugins.contributionBeside([...fromFiles, ...this.added]);
    this.registry = buildRegistry([...fromPlugins, ...fromFiles, ...this.added], this.host.resources.folders);
    this.changed.fire(previous);
  }
}
