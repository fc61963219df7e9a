import { readFileSync, statSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { MAX_CONFIG_BYTES, unreadableConfig, type PlacedMistake } from '../core/declarations/configFile';
import { compareStarts } from '../core/text/range';
import { tooLarge } from '../core/text/wording';
import { codeOf, messageOf } from '../core/unknowns';
import { mendedText, textOf } from '../node/content/encoding';
import { Failure } from './command';

/** Undefined if there is no such file. */
export function readConfigText(file: string, encoding?: string): string | undefined {
  try {
    const stats = statSync(file);
    if (!stats.isFile()) throw new Error('It is not a file.');
    if (stats.size > MAX_CONFIG_BYTES) throw new Error(tooLarge(MAX_CONFIG_BYTES));
    const bytes = readFileSync(file);
    const text = textOf(bytes, encoding);
    if (text === undefined) throw new Error('It is not text.');
    return mendedText(text, bytes);
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
    throw failureAt(file, unreadableConfig(messageOf(error)).mistakes);
  }
}

/** One `path:line:column: error: …` for each mistake. */
export function failureAt(file: string, mistakes: readonly PlacedMistake[]): Failure {
  return new Failure(
    mistakes
      .toSorted((a, b) => compareStarts(a.range, b.range))
      .map(
        ({ range, message }) => `${shownPath(file)}:${range.startLine + 1}:${range.startColumn + 1}: error: ${message}`,
      ),
  );
}

/** Relative to the working folder, if it is in there. */
export function shownPath(file: string): string {
  const path = relative('.', file);
  return path.startsWith(`..${sep}`) ? file : path;
}
