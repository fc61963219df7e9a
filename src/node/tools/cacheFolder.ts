import { createHash } from 'node:crypto';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** What `${cache}` stands for in the checks that run in a folder. */
export function cacheFolderOf(cwd: string): string {
  return join(userCaches(), 'marker-workbench', 'checks', createHash('sha256').update(cwd).digest('hex').slice(0, 16));
}

function userCaches(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (XDG_CACHE_HOME) return XDG_CACHE_HOME;
  if (process.platform === 'win32' && LOCALAPPDATA) return LOCALAPPDATA;
  return join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
}
