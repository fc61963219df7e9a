import { readdir, readFile, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { groupBy } from '../../core/collections';
import { fileOf, isInNotebook } from '../../core/markers/cells';
import { sourceIn } from '../../core/notebooks/sources';
import { kinshipOf, overlapOf, type Kinship } from '../../core/storage/kinship';
import type { MarkerRecord } from '../../core/storage/record';
import { splitLines } from '../../core/text/lines';
import { areAlike } from '../../core/tracking/successor';
import { codeOf } from '../../core/unknowns';
import { textOf } from '../content/encoding';
import { factsOf } from '../fileIdentity';
import { noteOn, readNote, type FolderNote } from './folderNote';
import { Journal } from './journal';

const MAX_COMPARED_FILES = 20;
const MAX_COMPARED_BYTES = 4 * 1024 * 1024;

/** Another folder with stored markers, whose files are those of this one. */
export interface Relative {
  readonly kinship: Kinship;
  /** Where its markers are stored. */
  readonly storage: string;
  /** Where it is or was, if that is known. */
  readonly path: string | undefined;
  readonly count: number;
}

/**
 * @param storage where the markers of the folder `root` are stored. Those of other folders are beside it.
 * @param isNew it has not been opened before
 */
export async function relativesOf(root: string, storage: string, isNew: boolean): Promise<Relative[]> {
  const own = await noteOn(root);
  const parent = dirname(storage);
  const relatives: Relative[] = [];
  for (const other of (await readdir(parent)).map((name) => join(parent, name))) {
    // One that cannot be read says so when its own folder is opened.
    const relative = other !== storage && (await compare(other, own, isNew).catch(() => undefined));
    if (relative) relatives.push(relative);
  }
  // With two to choose from, neither is certain.
  const isInDoubt = relatives.filter(({ kinship }) => kinship === 'moved').length > 1;
  return relatives.map((one) => (isInDoubt && one.kinship === 'moved' ? { ...one, kinship: 'perhapsMoved' } : one));
}

async function compare(storage: string, own: FolderNote, isNew: boolean): Promise<Relative | undefined> {
  const journal = new Journal(storage);
  const records = await journal.peek();
  const inside = records.filter(({ resource }) => resource.startsWith('./'));
  const placed = inside.some(({ unplaced }) => !unplaced) ? inside.filter(({ unplaced }) => !unplaced) : inside;
  const files = [...groupBy(placed, ({ resource }) => resource)].slice(0, MAX_COMPARED_FILES);
  if (files.length === 0) return undefined;

  let alike = 0;
  let hasSameFile = false;
  for (const [resource, onFile] of files) {
    const file = join(own.path, decodeURIComponent(fileOf(resource)));
    const facts = factsOf(file);
    const isSame = onFile.some(({ seen }) => seen?.identity && seen.identity === facts?.identity);
    if (facts && (isSame || (await hasLikeText(file, onFile, journal)))) alike++;
    hasSameFile ||= isSame;
  }
  const note = await readNote(storage);
  const layout = note && overlapOf(note.names, own.names);
  const isGone = note && (await isMissing(note.path));
  const kinship = kinshipOf({ isGone, files: files.length, alike, hasSameFile, layout }, isNew);
  return kinship && { kinship, storage, path: note?.path, count: records.length };
}

/** Where there is no text to compare, the path has to do. */
async function hasLikeText(file: string, records: readonly MarkerRecord[], { texts }: Journal): Promise<boolean> {
  const hash = records.findLast(({ text }) => text !== undefined)?.text;
  const stats = await stat(file);
  const lines = hash !== undefined && stats.isFile() && stats.size <= MAX_COMPARED_BYTES && (await texts.read(hash));
  if (!lines) return true;
  const text = textOf(await readFile(file), 'utf8') ?? '';
  const resource = records[0]?.resource ?? '';
  return areAlike(lines, splitLines(isInNotebook(resource) ? (sourceIn(text, resource) ?? '') : text));
}

function isMissing(path: string): Promise<boolean> {
  return stat(path).then(
    () => false,
    (error: unknown) => codeOf(error) === 'ENOENT',
  );
}
