import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';

/** Differs once HEAD, the index or a ref has changed. Git replaces those files, which shows in their folders' times. */
export async function stampOf(gitFolders: readonly string[]): Promise<string> {
  const below = await Promise.all(gitFolders.map((folder) => foldersFrom(join(folder, 'refs'))));
  const folders = [...gitFolders, ...gitFolders.map((folder) => join(folder, 'reftable')), ...below.flat()];
  const stats = await Promise.all(folders.map((folder) => stat(folder).catch(() => undefined)));
  return stats.map((one) => one?.mtimeMs).join();
}

async function foldersFrom(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  const inner = entries.filter((entry) => entry.isDirectory()).map(({ name }) => foldersFrom(join(folder, name)));
  return [folder, ...(await Promise.all(inner)).flat()];
}
