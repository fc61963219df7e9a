import type { Resource } from '../../../core/markers/resource';
import { indexFileOf } from '../../../node/scan/gitIgnores';
import type { Host } from '../../host/host';
import { Lifetime } from '../../host/lifetime';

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
