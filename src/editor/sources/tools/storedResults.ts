import { createHash } from 'node:crypto';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Resource } from '../../../core/model/markers/resource';
import type { Caveat } from '../../../core/sources/tools/caveats';
import type { Inputs } from '../../../core/sources/tools/inputs';
import { CacheFile } from '../../../node/storage/cacheFile';
import type { Workbench } from '../../config/workbench';
import { storageFolderOf } from '../../host/storageFolder';
import type { Check } from './checkSetup';
import type { KeptFile } from './findingMarkers';

const VERSION = 1;
const ENDING = '.jsonl.gz';

/** All that is stored of a check besides its findings. */
export interface CheckResult {
  readonly check: Check;
  /** Those of the last run on the whole project, under '', and of the last run on each single file. */
  readonly caveats: Readonly<Record<Resource, readonly Caveat[]>>;
  /** markers.json has changed the check's command since it ran. */
  readonly isChanged?: boolean | undefined;
  /** What the findings were made from. Absent until it has run on the whole project. */
  readonly inputs?: Inputs | undefined;
  /** When it last ran. Version 0.2 stored neither this nor `inputs`. */
  readonly checkedAt?: number | undefined;
}

/** Holds a check's result, and then its findings file by file. */
export function resultFileOf(workbench: Workbench, { folder, declaration }: Check): CacheFile<CheckResult | KeptFile> {
  const name = createHash('sha256').update(declaration.id).digest('hex').slice(0, 24);
  return new CacheFile(join(homeOf(workbench, folder), name + ENDING), VERSION);
}

export async function* storedResultsIn(workbench: Workbench, folder: Resource) {
  const home = homeOf(workbench, folder);
  const names = await readdir(home).catch(() => []);
  for (const name of names.filter((one) => one.endsWith(ENDING))) {
    const [result, ...rest] = await new CacheFile<CheckResult | KeptFile>(join(home, name), VERSION).read();
    if (result && 'check' in result)
      yield { result: { ...result, check: { ...result.check, folder } }, files: rest.filter((file) => 'path' in file) };
  }
}

function homeOf(workbench: Workbench, folder: Resource): string {
  return join(storageFolderOf(workbench, folder), 'checks');
}
