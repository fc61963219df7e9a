import { mkdir, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isObject, tryParseJson } from '../../core/unknownValues';
import { writeAtomically } from './atomicWrite';
import { IDENTITY_FILE, PRIVATE_FILE } from './layout';

const VERSION = 1;
const MAX_NAMES = 100;

/** Recognises a workspace folder after a move. Its storage folder is named by a hash, which cannot do that. */
export interface FolderIdentity {
  readonly path: string;
  /** The names of the folder's entries. */
  readonly names: readonly string[];
}

export async function folderIdentityOf(path: string): Promise<FolderIdentity> {
  return { path, names: (await readdir(path)).sort().slice(0, MAX_NAMES) };
}

/** Undefined if there is no note that this version can read. */
export async function readFolderIdentity(storage: string): Promise<FolderIdentity | undefined> {
  const { version, path, names } = await contentOf(storage);
  const isSound = version === VERSION && typeof path === 'string' && Array.isArray(names);
  return isSound ? { path, names: names.map(String) } : undefined;
}

/** Leaves a later version's note alone. */
export async function updateFolderIdentity(storage: string, path: string): Promise<void> {
  const text = JSON.stringify({ version: VERSION, ...(await folderIdentityOf(path)) });
  const old = await contentOf(storage);
  if ((typeof old.version === 'number' && old.version > VERSION) || JSON.stringify(old) === text) return;
  await mkdir(storage, { recursive: true });
  await writeAtomically(join(storage, IDENTITY_FILE), text, PRIVATE_FILE);
}

async function contentOf(storage: string): Promise<Readonly<Record<string, unknown>>> {
  const json = tryParseJson(await readFile(join(storage, IDENTITY_FILE), 'utf8').catch(() => ''));
  return isObject(json) ? json : {};
}
