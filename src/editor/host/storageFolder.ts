import { createHash } from 'node:crypto';
import { join } from 'node:path';
import type { Resource } from '../../core/model/markers/resource';
import { realPathOf } from '../../node/paths';
import type { Host } from './host';

/**
 * Where our own files about a workspace folder are kept, the same for every window that has it open.
 * `storageUri` will not do: a second window on a folder gets another one.
 */
export function storageFolderOf({ context, resources }: Host, folder: Resource | undefined): string {
  const uri = folder === undefined ? undefined : resources.uriOf(folder);
  const identity = uri?.scheme === 'file' ? realPathOf(uri.fsPath) : (folder ?? '');
  const name = createHash('sha256').update(identity).digest('hex').slice(0, 24);
  return join(context.globalStorageUri.fsPath, 'folders', name);
}
