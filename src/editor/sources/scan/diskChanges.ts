import type { Resource } from '../../../core/model/markers/resource';
import { isAtOrUnder, parentPath } from '../../../core/paths';
import { Exclusions } from '../../../core/sources/scan/exclusions';
import type { FileChange } from '../../../node/folderWatcher';
import { forEachSliced } from '../../../node/forEachSliced';
import { indexFileOf, outerIgnoreFiles } from '../../../node/git/gitIgnores';
import type { FolderSpec } from '../../../node/scan/protocol';
import type { FileChanges } from '../../host/fileEvents';
import type { Host } from '../../host/host';
import { Lifetime } from '../../host/lifetime';
import { pathIn } from './folderSpec';

/** Files that change what git ignores in the folder that holds them. */
const GIT_FILE = /(^|\/)(\.gitignore|\.git\/info\/exclude)$/;
const GIT_FOLDER = /(^|\/)\.git$/;

/** So many changes at once mean that more are coming: VS Code hands a branch switch over in parts, 200 ms apart. */
const BURST = 50;
const QUIET_MILLISECONDS = 500;
const MAX_WAIT_MILLISECONDS = 10_000;

/** Turns changes on the disk into the paths that one folder has to scan again. A burst of them is one batch. */
export class DiskChanges extends Lifetime {
  private readonly exclusions: Exclusions;
  private readonly outerIgnoreFiles = new Set<Resource>();
  private readonly delivery;
  private paths = new Set<string>();
  private deadline = 0;

  constructor(
    private readonly host: Host,
    private readonly folder: Resource,
    { root, exclude }: FolderSpec,
    onStale: (paths: ReadonlySet<string>) => void,
  ) {
    super();
    const { resources, fileEvents, activity } = host;
    this.exclusions = new Exclusions(exclude);
    this.delivery = this.own(
      activity.debounce(QUIET_MILLISECONDS, () => {
        const { paths } = this;
        this.paths = new Set();
        onStale(paths);
      }),
    );
    for (const file of root === undefined ? [] : outerIgnoreFiles(root)) {
      const resource = resources.ofPath(file);
      this.outerIgnoreFiles.add(resource);
      this.own(fileEvents.watch(resource));
    }
    this.own(fileEvents.onDidChange((changes) => activity.run(this.collect(changes))));
  }

  private async collect(changes: FileChanges): Promise<void> {
    const reached: string[] = [];
    await forEachSliced(changes, ([resource, change]) => {
      const path = this.stalePathOf(resource, change);
      // Creating or deleting an excluded entry changes the list of skipped files. Changes inside it do not.
      if (path !== undefined && !this.exclusions.covers(change === 'changed' ? path : parentPath(path))) {
        reached.push(path);
      }
    });
    if (reached.length === 0) return;
    if (this.paths.size === 0) this.deadline = performance.now() + MAX_WAIT_MILLISECONDS;
    for (const path of reached) this.paths.add(path);
    this.delivery.postpone();
    if (this.paths.size < BURST || performance.now() > this.deadline) this.delivery.flush();
  }

  /** The file or folder to scan again after a change. */
  private stalePathOf(resource: Resource, change: FileChange): string | undefined {
    const cameOrWent = change !== 'changed';
    if (this.outerIgnoreFiles.has(resource)) return '';
    if (isAtOrUnder(this.folder, resource)) return cameOrWent ? '' : undefined;
    const path = pathIn(this.host, this.folder, resource);
    if (path === undefined) return undefined;
    if (GIT_FILE.test(path)) return path.replace(GIT_FILE, '');
    return cameOrWent && (GIT_FOLDER.test(path) || this.exclusions.mayHideSiblings(path)) ? parentPath(path) : path;
  }
}

const INDEX_QUIET_MILLISECONDS = 300;

/** Reports changes of Git's index, also that of a submodule or of a repository inside the folder. */
export class IndexChanges extends Lifetime {
  constructor({ resources, fileEvents, activity }: Host, root: string, onChange: () => Promise<void>) {
    super();
    const reporting = this.own(activity.debounce(INDEX_QUIET_MILLISECONDS, onChange));
    const file = indexFileOf(root);
    const index = file === undefined ? undefined : resources.ofPath(file);
    const isIndex = (resource: Resource): boolean =>
      resource === index || (resource.endsWith('/index') && resource.includes('/.git/'));
    if (index !== undefined) this.own(fileEvents.watch(index));
    this.own(
      fileEvents.onDidChange((changes) => {
        if ([...changes.keys()].some(isIndex)) reporting.postpone();
      }),
    );
  }
}
