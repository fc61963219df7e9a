import * as vscode from 'vscode';
import type { Resource } from '../../../core/markers/resource';
import { emptyBatch, type Batch } from '../../../core/scan/batch';
import { Exclusions } from '../../../core/scan/exclusions';
import { concerns } from '../../../core/scan/scan';
import { childPath, parentPath } from '../../../core/text/paths';
import { messageOf } from '../../../core/unknowns';
import type { FolderSpec } from '../../../node/scan/protocol';
import type { Host } from '../../host/host';
import { exists, isMissing } from '../../host/texts';

const PARALLEL_REQUESTS = 16;

/**
 * Lists the files to scan in a folder that is not on the disk, as `undecoded`. Links to folders are not followed:
 * `workspace.fs` cannot tell where they lead.
 */
export async function* walkVirtual(
  { resources }: Host,
  folder: Resource,
  spec: FolderSpec,
  paths: readonly string[],
): AsyncGenerator<Batch> {
  const { fs } = vscode.workspace;
  const exclusions = new Exclusions(spec.exclude);
  const pending = [...paths];
  const uriOf = (path: string): vscode.Uri => resources.uriOf(resources.within(folder, path));

  const list = async (parent: string, { skipped }: Batch): Promise<void> => {
    for (const [name, type] of await fs.readDirectory(uriOf(parent))) {
      const path = childPath(parent, name);
      if (!(type & vscode.FileType.Directory) && !concerns(spec.plan, path)) continue;
      if (exclusions.has(path)) skipped.push({ path, reason: 'excluded' });
      else if (resources.folders.folderOf(resources.within(folder, path))?.resource === folder) pending.push(path);
    }
  };

  const visit = async (path: string, batch: Batch): Promise<void> => {
    const { type, size } = await fs.stat(uriOf(path));
    if (exclusions.covers(path)) {
      if (!exclusions.covers(parentPath(path))) batch.skipped.push({ path, reason: 'excluded' });
    } else if (type & vscode.FileType.Directory) {
      if (type & vscode.FileType.SymbolicLink && path !== '') batch.skipped.push({ path, reason: 'linkedTwice' });
      else await list(path, batch);
    } else if (size > spec.maxFileBytes) {
      batch.skipped.push({ path, reason: 'tooLarge' });
    } else if ((await Promise.all(exclusions.siblingsHiding(path).map(uriOf).map(exists))).includes(true)) {
      batch.skipped.push({ path, reason: 'excluded' });
    } else if (concerns(spec.plan, path)) {
      batch.undecoded.push(path);
    }
  };

  while (pending.length > 0) {
    const batch = emptyBatch();
    const tryToVisit = (path: string): Promise<void> =>
      visit(path, batch).catch((error: unknown) => {
        if (!isMissing(error)) batch.skipped.push({ path, reason: 'unreadable', cause: messageOf(error) });
      });
    await Promise.all(pending.splice(-PARALLEL_REQUESTS).map(tryToVisit));
    yield batch;
  }
}
