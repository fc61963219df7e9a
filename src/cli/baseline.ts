import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { memoize } from '../core/collections';
import { Owner } from '../core/model/markers/marker';
import { isInNotebook, isNotebookPath } from '../core/model/markers/notebookCells';
import type { Resource } from '../core/model/markers/resource';
import type { MarkerStore } from '../core/model/markers/store';
import { sourceIn } from '../core/model/notebooks/cellSources';
import { splitLines, type Lines } from '../core/model/text/lines';
import { tooLarge } from '../core/model/text/wording';
import {
  BASELINE_PATH,
  entriesIn,
  MAX_BASELINE_BYTES,
  parseBaseline,
  type Baseline,
  type BaselineEntry,
} from '../core/sources/baseline/baseline';
import { BaselineMatches } from '../core/sources/baseline/baselineMatches';
import type { FileProblems } from '../core/sources/baseline/problems';
import { checkCoverage, scanCoverage, toolNameOf, type SourceCoverage } from '../core/sources/baseline/sourceCoverage';
import { describeStale, verdictsOn, type Verdicts } from '../core/sources/baseline/unmatchedEntries';
import { messageOf } from '../core/unknownValues';
import { pathInBaseline } from '../node/pathSpellings';
import { applyBaseline, checksOfFolder, problemsAt } from '../node/pipeline';
import type { Option } from './command';
import { resourceAt } from './project';
import type { ProjectConfig } from './projectConfig';
import { shownPath } from './terminal';
import { openTextFile } from './textFile';

export const NO_BASELINE_OPTION: Option = { help: `Include the problems that ${BASELINE_PATH} knows` };

/** What `hideBaselined` has found, which spares `describeStaleEntries` reading every file again. */
const matchesByStore = new WeakMap<MarkerStore, BaselineMatches<Resource>>();

export function readBaseline(config: ProjectConfig): { baseline: Baseline; text: string } | undefined {
  const file = join(config.root, BASELINE_PATH);
  if (!existsSync(file)) return undefined;
  try {
    const text = baselineTextOf(config);
    return { baseline: parseBaseline(text), text };
  } catch (error) {
    throw new Error(`Cannot read ${shownPath(file)}. ${messageOf(error)}`, { cause: error });
  }
}

export function readableEntriesOf(config: ProjectConfig): BaselineEntry[] {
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
  const { baseline } = readBaseline(config) ?? {};
  if (!baseline) return;
  const { matches, known } = matchBaseline(config, baseline, problemsByFile(config, store));
  for (const [file, ids] of known) applyBaseline(store, file, ids);
  matchesByStore.set(store, matches);
}

export function matchBaseline({ root }: ProjectConfig, baseline: Baseline, files: ReadonlyMap<Resource, FileProblems>) {
  const matches = new BaselineMatches<Resource>(baseline, (path) => pathInBaseline(baseline, root, path));
  const missing = new Set([...baseline.keys()].filter((path) => !existsSync(join(root, path))));
  return { matches, known: matches.update(files, missing) };
}

/** Says how many entries a complete run has shown to be fixed, after `hideBaselined`. Empty if none is. */
export async function describeStaleEntries(
  config: ProjectConfig,
  store: MarkerStore,
  coverage: () => SourceCoverage[],
): Promise<string> {
  const unmatched = matchesByStore.get(store)?.split().unmatched ?? [];
  if (unmatched.length === 0) return '';
  const verdicts = await judgeEntries(config, store, unmatched, coverage());
  if (verdicts.stale.length === 0) return '';
  return `The baseline has ${describeStale(verdicts)}: run markers baseline --prune with the same tools.`;
}

/** @param coverage that of the checks and reports */
export async function judgeEntries(
  config: ProjectConfig,
  store: MarkerStore,
  unmatched: readonly BaselineEntry[],
  coverage: readonly SourceCoverage[],
): Promise<Verdicts> {
  const { root, folder, spec } = config;
  const linesAt = (path: string): Lines | 'missing' | undefined => {
    if (!existsSync(join(root, path))) return 'missing';
    return isNotebookPath(path) ? undefined : linesOf(config, resourceAt(folder, path));
  };
  const isScanned = memoize(
    (path: string) =>
      !existsSync(join(root, path)) ||
      (statSync(join(root, path)).size <= spec.maxFileBytes && linesOf(config, resourceAt(folder, path)) !== undefined),
  );
  const ofRules = store.find().filter(({ owner, attributes }) => owner === Owner.scan && attributes.severity);
  const sources = [scanCoverage(ofRules.map(toolNameOf), isScanned), ...coverage];
  const judge = (more: SourceCoverage[]): Promise<Verdicts> =>
    verdictsOn(unmatched, [...sources, ...more], (path) => Promise.resolve(linesAt(path)));
  const verdicts = await judge([]);
  // A script or a report may stand for any tool, but not for one that the project has and that was not run.
  const mayBeWrong = verdicts.stale.length > 0 && coverage.some(({ hasOtherTools }) => hasOtherTools);
  return mayBeWrong ? judge(await toolsOutside(config, coverage)) : verdicts;
}

async function toolsOutside(config: ProjectConfig, coverage: readonly SourceCoverage[]): Promise<SourceCoverage[]> {
  const covered = new Set(coverage.flatMap(({ tools }) => [...tools]));
  const { checks } = await checksOfFolder(config);
  return checks
    .map(({ declaration }) => checkCoverage(declaration, [], false))
    .filter(({ tools }) => ![...tools].some((tool) => covered.has(tool)));
}

export function problemsByFile(config: ProjectConfig, store: MarkerStore): Map<Resource, FileProblems> {
  const { registry, folder } = config;
  const files = new Map<Resource, FileProblems>();
  for (const file of new Set(store.find({ resource: folder }).map(({ resource }) => resource))) {
    const problems = problemsAt(store, registry, file, undefined);
    const all = [...problems.markers, ...(problems.suppressed ?? [])];
    const lines = all.some(({ range }) => range) ? linesOf(config, file) : undefined;
    if (all.length > 0) files.set(file, { ...problems, lines });
  }
  return files;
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
