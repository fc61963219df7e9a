import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';

// The entries of the folder that stores one workspace folder's markers, and of its safe copy.
export const JOURNAL_FILE = 'markers.jsonl';
export const TEXTS_FOLDER = 'texts';
export const IDENTITY_FILE = 'folder.json';
export const LOCK_FOLDER = 'lock';

// They hold copies of the user's files, so only the user may read them.
export const PRIVATE_FILE = { mode: 0o600 };
export const PRIVATE_FOLDER = { mode: 0o700 };

/** Our folder among the system's per-user data, which outlasts the extension. */
export function userDataFolder({ XDG_DATA_HOME = '', LOCALAPPDATA } = process.env, system = process.platform): string {
  const usual =
    system === 'win32'
      ? (LOCALAPPDATA ?? join(homedir(), 'AppData', 'Local'))
      : join(homedir(), system === 'darwin' ? 'Library/Application Support' : '.local/share');
  return join(isAbsolute(XDG_DATA_HOME) ? XDG_DATA_HOME : usual, 'marker-workbench');
}
