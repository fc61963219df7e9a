import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import {
  BASELINE_PATH,
  MAX_BASELINE_BYTES,
  parseBaseline,
  type Baseline,
  type FileProblems,
} from '../core/baseline/baseline';
import { groupBy } from '../core/collections';
import { isInNotebook } from '../core/markers/cells';
import type { Resource } from '../core/markers/resource';
import type { MarkerStore } from '../core/markers/store';
import { sourceIn } from '../core/notebooks/sources';
import { splitLines, type Lines } from '../core/text/lines';
import { tooLarge } from '../core/text/wording';
import { messageOf } from '../core/unknowns';
import { isBaselineMatter } from '../core/views/suppression';
import { pathInBaseline } from '../node/diskSpelling';
import { applyBaseline, problemsAt } from '../node/pipeline';
import type { Option } from './command';
import { shownPath } from './configText';
import type { ProjectConfig } from './projectConfig';
import { openTextFile } from './textFile';

export const NO_BASELINE_OPTION: Option = { help: `Include the problems that ${BASELINE_PATH} knows` };

export function readBaseline({ root, spec }: ProjectConfig): Baseline | undefined {
  const file = join(root, BASELINE_PATH);
  if (!existsSync(file)) return undefined;
  try {
    const stats = statSync(file);
    if (!stats.isFile()) throw new Error('It is not a file.');
    if (stats.size > MAX_BASELINE_BYTES) throw new Error(tooLarge(MAX_BASELINE_BYTES));
    return parseBaseline(openTextFile(root, BASELINE_PATH, { ...spec, encoding: 'utf8' }).text);
  } catch (error) {
    throw new Error(`Cannot read ${shownPath(file)}. ${messageOf(error)}`, { cause: error });
  }
}

export function hideBaselined(config: ProjectConfig, store: MarkerStore): void {
  const baseline = readBaseline(config);
  if (!baseline) return;
  for (const [file, problems] of problemsByFile(config, store))
    applyBaseline(store, file, { ...problems, path: pathInBaseline(baseline, config.root, problems.path) }, baseline);
}

export function problemsByFile(config: ProjectConfig, store: MarkerStore): Map<Resource, FileProblems> {
  const { registry, folder } = config;
  const problems = store.find({ resource: folder }).filter((marker) => isBaselineMatter(marker, registry));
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
