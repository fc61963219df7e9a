import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';

/** Our folder among the system's per-user data, which outlasts the extension. */
export function userDataFolder({ XDG_DATA_HOME = '', LOCALAPPDATA } = process.env, system = process.platform): string {
  const usual =
    system === 'win32'
      ? (LOCALAPPDATA ?? join(homedir(), 'AppData', 'Local'))
      : join(homedir(), system === 'darwin' ? 'Library/Application Support' : '.local/share');
  return join(isAbsolute(XDG_DATA_HOME) ? XDG_DATA_HOME : usual, 'marker-workbench');
}
