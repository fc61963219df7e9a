import { existsSync, mkdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import {
  CONFIG_PATHS,
  MAX_CONFIG_BYTES,
  NO_PLACE_FOR_CONFIG,
  unreadableConfig,
  type PlacedMistake,
} from '../core/declarations/configFile';
import { isForeignConfig } from '../core/declarations/foreignConfig';
import { canEncode, charsetOf, decode, encode, hasByteOrderMark, isBinary } from '../core/model/text/charset';
import { compareStarts } from '../core/model/text/range';
import { tooLarge } from '../core/model/text/wording';
import { codeOf, messageOf } from '../core/unknownValues';
import { startsAsForeignConfig } from '../node/content/largeConfigFile';
import { diskSpellingOf } from '../node/pathSpellings';
import { writeAtomically } from '../node/storage/atomicWrite';
import { whenFree } from '../node/storage/heldFiles';
import { WriteGuard } from '../node/writeGuard';
import { MultilineError } from './command';
import { shownPath } from './terminal';

/** A folder's markers.json files, without those that belong to other programs. Only the first is used. */
export function configFilesIn(root: string): string[] {
  return CONFIG_PATHS.map((path) => join(root, path))
    .filter((file) => existsSync(file) && !isForeign(file))
    .map(diskSpellingOf);
}

/** Where a folder's markers.json is, or would be made. */
export function configPathIn(root: string): string {
  const file = configFilesIn(root)[0] ?? CONFIG_PATHS.map((path) => join(root, path)).find((path) => !existsSync(path));
  if (file === undefined) throw new Error(NO_PLACE_FOR_CONFIG);
  return file;
}

/** An unreadable file counts as ours, so that its error is reported. */
function isForeign(file: string): boolean {
  try {
    return statSync(file).size > MAX_CONFIG_BYTES
      ? startsAsForeignConfig(file)
      : isForeignConfig(readConfigText(file) ?? '');
  } catch {
    return false;
  }
}

/** Undefined if there is no such file. */
export function readConfigText(file: string, encoding?: string): string | undefined {
  try {
    const stats = statSync(file);
    if (!stats.isFile()) throw new Error('It is not a file.');
    if (stats.size > MAX_CONFIG_BYTES) throw new Error(tooLarge(MAX_CONFIG_BYTES));
    const bytes = readFileSync(file);
    if (isBinary(bytes)) throw new Error('It is not text.');
    return decode(bytes, encoding);
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
    throw failureAt(file, unreadableConfig(messageOf(error)).mistakes);
  }
}

/** Keeps the file's encoding, its mode, and a link to it. */
export async function writeConfigText(
  root: string,
  file: string,
  before: string | undefined,
  after: string,
  encoding?: string,
): Promise<void> {
  new WriteGuard([root]).check(file, shownPath(file));
  mkdirSync(dirname(file), { recursive: true });
  if (before === undefined) return writeAtomically(file, after);
  const original = await whenFree(file, () => readFile(file));
  const charset = charsetOf(original, encoding);
  const byteOrderMark = hasByteOrderMark(original);
  if (!encode(before, charset, byteOrderMark).equals(original) || !canEncode(after, charset)) {
    throw new Error(`${shownPath(file)} cannot be written as ${charset} without loss. Save it as UTF-8 first.`);
  }
  await writeAtomically(realpathSync(file), encode(after, charset, byteOrderMark), statSync(file));
}

/** One `path:line:column: error: …` for each mistake. */
export function failureAt(file: string, mistakes: readonly PlacedMistake[]): MultilineError {
  return new MultilineError(
    mistakes
      .toSorted((a, b) => compareStarts(a.range, b.range))
      .map(
        ({ range, message }) => `${shownPath(file)}:${range.startLine + 1}:${range.startColumn + 1}: error: ${message}`,
      ),
  );
}
