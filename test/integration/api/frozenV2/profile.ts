// Puts the files that 0.2.0 stored where it would have them for this workspace.
import { createHash } from 'node:crypto';
import { cpSync, mkdirSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { api, projectRoot, uriOf } from '../../../support/editor';
import { FROZEN_PATH, FROZEN_URI, spanOf } from '../../../support/frozen';

export const V2 = join(projectRoot, 'test/fixtures/frozen/v2');
/** The profile is beside the workspace, and so is the user's data folder. */
export const STORAGE = uriOf('../data/User/globalStorage/marker-workbench.marker-workbench').fsPath;

const hashOf = (text, length) => createHash('sha256').update(text).digest('hex').slice(0, length);

function moved(_key, value) {
  if (typeof value !== 'string') return value;
  if (value.startsWith(FROZEN_URI)) return String(uriOf(value.slice(FROZEN_URI.length)));
  return value.startsWith(FROZEN_PATH) ? uriOf(value.slice(FROZEN_PATH.length)).fsPath : value;
}

/** Copies JSON lines, with this workspace in the place of the frozen one. */
function copyHere(from, to) {
  const isPacked = from.endsWith('.gz');
  const text = String(isPacked ? gunzipSync(readFileSync(from)) : readFileSync(from));
  const here = text.replace(/[^\n]+/g, (line) => JSON.stringify(JSON.parse(line, moved)));
  mkdirSync(dirname(to), { recursive: true });
  writeFileSync(to, isPacked ? gzipSync(here) : here);
}

export function layOutProfile() {
  const name = hashOf(realpathSync.native(uriOf().fsPath), 24);
  cpSync(join(V2, 'safeCopy'), uriOf(`../marker-workbench/another-profile/${name}`).fsPath, { recursive: true });
  for (const path of readdirSync(join(V2, 'storage'), { recursive: true }))
    if (path.endsWith('.gz')) copyHere(join(V2, 'storage', path), join(STORAGE, 'folders', name, path));
  for (const kind of readdirSync(join(V2, 'leftovers'))) {
    const [note] = readdirSync(join(V2, 'leftovers', kind));
    // No process has this id.
    const own = `${hashOf(String(uriOf()), 16)}.999999999.json`;
    copyHere(join(V2, 'leftovers', kind, note), join(STORAGE, 'leftovers', kind, own));
  }
}

/** Markers as "path range attributes", in order. */
export async function described(isWanted, wordsOf = JSON.stringify) {
  const markers = await api();
  await markers.whenIdle();
  const pathOf = ({ path }) => path.slice(uriOf().path.length + 1);
  return markers
    .findMarkers()
    .filter(isWanted)
    .map(({ resource, range, unplaced, attributes }) =>
      [pathOf(resource), unplaced ? 'unplaced' : spanOf(range), wordsOf(attributes)].join(' '),
    )
    .sort();
}
