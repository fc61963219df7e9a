import * as vscode from 'vscode';
import { NOTE_SCHEME } from '../../../core/bookmarks/bookmark';
import { fileOf } from '../../../core/model/markers/notebookCells';
import { nameOf, type Resource } from '../../../core/model/markers/resource';
import { placeFindings } from '../../../core/sources/scan/placeFindings';
import type { FolderSpec } from '../../../node/scan/protocol';
import { Scanner } from '../../../node/scan/scanner';
import type { WorkerPool } from '../../../node/scan/workerPool';
import type { Workbench } from '../../config/workbench';
import { Lifetime } from '../../host/lifetime';
import { warn } from '../../host/messages';
import { allTabs, uriOfTab } from '../../host/tabs';
import { DocumentScans } from './documentScans';
import { specOf } from './folderSpec';

/** Uses the first folder's task settings, or the window's. Rules, globs and exclusions apply only inside folders. */
export function outsideSpecOf(workbench: Workbench): FolderSpec {
  const [home = ''] = workbench.configuration.registry.folders.settingScopes;
  const { plan, ...spec } = specOf(workbench, home);
  const tasks = plan.tasks && { ...plan.tasks, files: [] };
  return { ...spec, root: undefined, otherRoots: [], exclude: [], plan: { ...plan, rules: [], tasks } };
}

/** Finds the tasks of untitled files, and of files outside the workspace, for as long as they have a tab. */
export class OutsideFileScan extends Lifetime {
  private readonly documents: DocumentScans;
  private shown = new Set<Resource>();

  constructor(
    private readonly workbench: Workbench,
    pool: WorkerPool,
    readonly spec: FolderSpec,
  ) {
    super();
    const scanner = new Scanner(pool, spec);
    this.own(scanner.onDidStopRule(() => void warn([...scanner.stopped.values()].join(' '))));
    this.documents = this.own(
      new DocumentScans(workbench, scanner, {
        pathOf: (resource) => (this.shown.has(resource) ? nameOf(resource) : undefined),
        onClosed: () => undefined,
        onScanned: () => undefined,
      }),
    );
    this.own(vscode.window.tabGroups.onDidChangeTabs(() => this.readTabs()));
    this.own(workbench.resources.onDidChangeFolders(() => this.readTabs()));
    this.own(workbench.resources.onDidRespell(() => this.readTabs()));
    this.readTabs();
  }

  covers(resource: Resource): boolean {
    return this.spec.plan.tasks !== undefined && this.shown.has(fileOf(resource));
  }

  private readTabs(): void {
    const { resources, store } = this.workbench;
    // An old version of a file, as in a diff, is read-only.
    const isFile = ({ scheme }: vscode.Uri): boolean =>
      scheme === 'untitled' || (scheme !== NOTE_SCHEME && vscode.workspace.fs.isWritableFileSystem(scheme) === true);
    const isLoose = (resource: Resource): boolean => !resources.folders.folderOf(resource);
    const uris = allTabs().flatMap((tab) => uriOfTab(tab) ?? []);
    const before = this.shown;
    this.shown = new Set(
      uris
        .filter(isFile)
        .map((uri) => resources.of(uri))
        .filter(isLoose),
    );
    for (const file of this.shown) if (!before.has(file)) this.documents.request(file);
    for (const file of before) {
      if (!this.shown.has(file) && isLoose(file)) placeFindings(store, file, []);
    }
  }
}
