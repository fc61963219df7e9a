import type { Resource } from '../../../core/model/markers/resource';
import type { Workbench } from '../../config/workbench';
import { showFolderNotes } from '../folderNotes';

const KEY = 'unchecked.v1';

/** Shows what Check Project does not cover, in each folder where it has run. */
export class UncheckedNotes {
  constructor(private readonly workbench: Workbench) {
    this.mark();
  }

  /** For each folder, some sentences or an empty string. */
  get all(): ReadonlyMap<Resource, string> {
    return new Map(Object.entries(this.workbench.context.workspaceState.get<Record<Resource, string>>(KEY, {})));
  }

  async show(notes: ReadonlyMap<Resource, string>): Promise<void> {
    await this.workbench.context.workspaceState.update(KEY, Object.fromEntries(notes));
    this.mark();
  }

  private mark(): void {
    const said = [...this.all].flatMap(([folder, message]) =>
      message ? [[folder, { message, command: 'markers.checks' }] as const] : [],
    );
    showFolderNotes(this.workbench.store, 'unchecked', new Map(said));
  }
}
