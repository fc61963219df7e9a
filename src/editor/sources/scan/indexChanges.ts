import type { Resource } from '../../../core/markers/resource';
import type { Skipped } from '../../../core/scan/batch';
import { GitIgnores, indexFileOf } from '../../../node/scan/gitIgnores';
import { forEachSliced } from '../../host/activity';
import type { Host } from '../../host/host';
import { Lifetime } from '../../host/lifetime';
import { pathIn } from './folderSpec';

/** Also that of a submodule or of a repository inside the folder. */
const isIndex = (resource: Resource): boolean => resource.endsWith('/index') && resource.includes('/.git/');
const QUIET_MILLISECONDS = 300;

/** What the passes so far have left out, and the files in which they found something. */
export interface Outcome {
  readonly skipped: readonly Skipped[];
  readonly marked: readonly Resource[];
}

export interface IndexedFolder {
  readonly root: string;
  readonly resource: Resource;
  /** Resolves once no pass is running. */
  outcome(): Promise<Outcome>;
  onStale(paths: readonly string[]): void;
}

/** Follows `git add -f` and `git rm --cached`. Even `git status` writes the index, so this is no reason for a pass. */
export class IndexChanges extends Lifetime {
  constructor(host: Host, folder: IndexedFolder) {
    super();
    const { resources, fileEvents, activity } = host;
    const comparing = this.own(activity.debounce(QUIET_MILLISECONDS, () => compare(host, folder)));
    const file = indexFileOf(folder.root);
    const index = file === undefined ? undefined : resources.ofPath(file);
    if (index !== undefined) this.own(fileEvents.watch(index));
    this.own(
      fileEvents.onDidChange((changes) => {
        if ([...changes.keys()].some((changed) => changed === index || isIndex(changed))) comparing.postpone();
      }),
    );
  }
}

async function compare(host: Host, folder: IndexedFolder): Promise<void> {
  const { skipped, marked } = await folder.outcome();
  const git = new GitIgnores(folder.root);
  const stale: string[] = [];
  await forEachSliced(
    skipped,
    ({ path, reason }) => reason === 'gitignored' && git.tracks(path, true) && stale.push(path),
  );
  await forEachSliced(marked, (resource) => {
    const path = pathIn(host, folder.resource, resource);
    const outermost = path === undefined || git.tracks(path, false) ? undefined : git.outermostIgnored(path, false);
    if (outermost !== undefined) stale.push(outermost);
  });
  if (stale.length > 0) folder.onStale(stale);
}
