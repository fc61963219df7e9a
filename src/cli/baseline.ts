import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { groupBy } from '../core/collections';
import { isInNotebook, isNotebookPath } from '../core/model/markers/notebookCells';
import type { Resource } from '../core/model/markers/resource';
import type { MarkerStore } from '../core/model/markers/store';
import { sourceIn } from '../core/model/notebooks/cellSources';
import { splitLines, type Lines } from '../core/model/text/lines';
import { counted, tooLarge } from '../core/model/text/wording';
import {
  BASELINE_PATH,
  entriesIn,
  MAX_BASELINE_BYTES,
  parseBaseline,
  type Baseline,
  type BaselineEntry,
  type FileProblems,
} from '../core/sources/baseline/baseline';
import type { SourceCoverage } from '../core/sources/baseline/sourceCoverage';
import { totalCountOf, unmatchedAmong, unverifiedAmong } from '../core/sources/baseline/unmatchedEntries';
import { messageOf } from '../core/unknownValues';
import { belongsInBaseline } from '../core/views/suppression';
import { pathInBaseline } from '../node/pathSpellings';
import { applyBaseline, problemsAt } from '../node/pipeline';
import type { Option } from './command';
import { resourceAt } from './project';
import type { ProjectConfig } from './projectConfig';
import { shownPath } from './terminal';
import { openTextFile } from './textFile';

export const NO_BASELINE_OPTION: Option = { help: `Include the problems that ${BASELINE_PATH} knows` };

export function readBaseline(config: ProjectConfig): Baseline | undefined {
  const file = join(config.root, BASELINE_PATH);
  if (!existsSync(file)) return undefined;
  try {
    return parseBaseline(baselineTextOf(config));
  } catch (error) {
    throw new Error(`Cannot read ${shownPath(file)}. ${messageOf(error)}`, { cause: error });
  }
}

/** The baseline's entries that match no current problem, although no check has shown that they are fixed. */
export function doubtfulEntries(
  config: ProjectConfig,
  files: readonly FileProblems[],
  coverage: readonly SourceCoverage[],
): Promise<BaselineEntry[]> {
  const { root, folder } = config;
  const linesAt = (path: string): Lines | 'missing' | undefined => {
    if (!existsSync(join(root, path))) return 'missing';
    return isNotebookPath(path) ? undefined : linesOf(config, resourceAt(folder, path));
  };
  const unmatched = unmatchedAmong(readableEntriesOf(config), files);
  return unverifiedAmong(unmatched, coverage, (path) => Promise.resolve(linesAt(path)));
}

/** Says how many entries are known to match no problem any more. Empty if none is. */
export async function describeStaleEntries(
  config: ProjectConfig,
  store: MarkerStore,
  coverage: () => SourceCoverage[],
): Promise<string> {
  const entries = readableEntriesOf(config);
  if (entries.length === 0) return '';
  const files = [...problemsByFile(config, store).values()];
  const doubtful = await doubtfulEntries(config, files, coverage());
  const count = totalCountOf(unmatchedAmong(entries, files)) - totalCountOf(doubtful);
  return count > 0 ? `${counted(count, 'entry', 'entries')} of the baseline no longer match a problem.` : '';
}

function readableEntriesOf(config: ProjectConfig): BaselineEntry[] {
  try {
    return entriesIn(baselineTextOf(config));
  } catch {
    return [];
  }
}

function baselineTextOf({ root, spec }: ProjectConfig): string {
  const stats = statSync(join(root, BASELINE_PATH));
  if (!stats.isFile()) throw new Error('It is not a file.');
  if (stats.size > MAX_BASELINE_BYTES) throw new Error(tooLarge(MAX_BASELINE_BYTES));
  return openTextFile(root, BASELINE_PATH, { ...spec, encoding: 'utf8' }).text;
}

export function hideBaselined(config: ProjectConfig, store: MarkerStore): void {
  const baseline = readBaseline(config);
  if (!baseline) return;
  for (const [file, problems] of problemsByFile(config, store))
    applyBaseline(store, file, { ...problems, path: pathInBaseline(baseline, config.root, problems.path) }, baseline);
}

export function problemsByFile(config: ProjectConfig, store: MarkerStore): Map<Resource, FileProblems> {
  const { registry, folder } = config;
  const problems = store.find({ resource: folder }).filter((marker) => belongsInBaseline(marker, registry));
  return new Map(
    [...groupBy(problems, ({ resource }) => resource)].map(([file, markers]) => {
      const lines = markers.some(({ range }) => range) ? linesOf(config, file) : undefined;
      return [file, problemsAt(store, registry, file, lines)];
    }),
  );
}

function linesOf({ root, spec, registry }: ProjectConfig, file: Resource): Lines | undefined {
  try {
    const { text } = openTextFile(root, registry.folders.placeOf(file).path, spec);
    return splitLines(isInNotebook(file) ? (sourceIn(text, file) ?? '') : text);
  } catch {
    // A report may point into a file that is not text. Its findings are then known by their messages alone.
    return undefined;
  }
}
