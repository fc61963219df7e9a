import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { groupBy } from '../../core/collections';
import { folderMatchOf, overlapOf, type FolderMatch } from '../../core/keeping/storage/folderMatch';
import type { MarkerRecord } from '../../core/keeping/storage/markerRecord';
import { areSimilarTexts } from '../../core/keeping/tracking/renameGuess';
import { fileOf, isInNotebook } from '../../core/model/markers/notebookCells';
import { sourceIn } from '../../core/model/notebooks/cellSources';
import { decode } from '../../core/model/text/charset';
import { splitLines } from '../../core/model/text/lines';
import { codeOf } from '../../core/unknownValues';
import { factsOf } from '../fileFacts';
import { folderIdentityOf, type FolderIdentity } from './folderIdentity';
import type { Journal } from './journal';
import type { ProfileStorage } from './profileStorage';

const MAX_COMPARED_FILES = 20;
const MAX_COMPARED_BYTES = 4 * 1024 * 1024;

/** Another folder with stored markers, which holds the same files as the open folder. */
export interface MatchingFolder {
  readonly match: FolderMatch;
  /** The name of its journal. */
  readonly name: string;
  /** Where it is or was, if that is known. */
  readonly path: string | undefined;
  readonly count: number;
}

/** @param name the name of the journal of `root` */
export async function matchingFoldersOf(
  profile: ProfileStorage,
  root: string,
  name: string,
): Promise<MatchingFolder[]> {
  const own = await folderIdentityOf(root);
  const relatives: MatchingFolder[] = [];
  for (const other of await profile.names()) {
    // Skip an unreadable journal. Its error is shown when its own folder is opened.
    const relative = other !== name && (await compare(profile, other, own).catch(() => undefined));
    if (relative) relatives.push(relative);
  }
  return relatives;
}

async function compare(
  profile: ProfileStorage,
  name: string,
  own: FolderIdentity,
): Promise<MatchingFolder | undefined> {
  const journal = profile.journal(name);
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
  const note = await profile.noteOf(name);
  const layout = note && overlapOf(note.names, own.names);
  const isGone = note && (await isMissing(note.path));
  const match = folderMatchOf({ isGone, files: files.length, alike, hasSameFile, layout });
  return match && { match, name, path: note?.path, count: records.length };
}

/** True also where there is no text to compare, since then the matching path must suffice. */
async function hasLikeText(file: string, records: readonly MarkerRecord[], { texts }: Journal): Promise<boolean> {
  const hash = records.findLast(({ text }) => text !== undefined)?.text;
  const stats = await stat(file);
  const lines = hash !== undefined && stats.isFile() && stats.size <= MAX_COMPARED_BYTES && (await texts.read(hash));
  if (!lines) return true;
  const text = decode(await readFile(file));
  const resource = records[0]?.resource ?? '';
  return areSimilarTexts(lines, splitLines(isInNotebook(resource) ? (sourceIn(text, resource) ?? '') : text));
}

function isMissing(path: string): Promise<boolean> {
  return stat(path).then(
    () => false,
    (error: unknown) => codeOf(error) === 'ENOENT',
  );
}
