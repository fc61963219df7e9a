// Writes the fixed files or prints their diffs, and reports the result.
import { realpathSync } from 'node:fs';
import { groupBy } from '../../core/collections';
import { forEachParallel } from '../../core/concurrency';
import { summaryOf, type FixVerdict, type ProblemAfterFix } from '../../core/fixes/fixVerdict';
import { attributeText } from '../../core/model/markers/marker';
import { cellOf, fileOf } from '../../core/model/markers/notebookCells';
import { counted } from '../../core/model/text/wording';
import { headlineOf } from '../../core/sources/tools/duplicateProblems';
import { messageOf } from '../../core/unknownValues';
import { pathFrom } from '../../node/paths';
import { resourceOfPath, type CliProject } from '../project';
import { diffOf, print, printable, tell } from '../terminal';
import { writerOf, type PendingFiles, type SkippedFix } from './pendingFiles';

const FILES_AT_ONCE = 16;

/** Gives the verdict without the files that could not be written. */
export async function writePendingFiles(
  project: CliProject,
  files: PendingFiles,
  verdict: FixVerdict,
): Promise<FixVerdict> {
  const unwritten = new Set<string>();
  await forEachParallel(files.changed, FILES_AT_ONCE, async (pending) => {
    try {
      await writerOf(pending)();
    } catch (error) {
      files.abandon(pending, messageOf(error));
      unwritten.add(resourceOfPath(project, pending.path));
    }
  });
  const written = <T extends ProblemAfterFix>(all: readonly T[]): T[] =>
    all.filter(({ resource }) => !unwritten.has(fileOf(resource)));
  const { gone, remaining, appeared, unconfirmed, broken } = verdict;
  return {
    gone: written(gone),
    remaining: written(remaining),
    appeared: written(appeared),
    unconfirmed: written(unconfirmed),
    broken,
  };
}

export function printDiffs({ root }: CliProject, files: PendingFiles): void {
  const realRoot = realpathSync.native(root);
  for (const { file, before, text } of files.changed.sort(byPath)) {
    // Git patches no file through a link.
    const path = pathFrom(realRoot, file.realPath);
    const diff = diffOf(path, before, text);
    print(diff);
    const flaw = file.isUtf8 ? printable(diff) !== diff && 'has control characters' : `is in ${file.charset}`;
    if (flaw) tell(`${path}: warning: It ${flaw}, so git apply may refuse its diff.`);
  }
}

export function tellResults(
  project: CliProject,
  verdict: FixVerdict,
  skipped: readonly SkippedFix[],
  isDryRun: boolean,
): void {
  for (const [line, alike] of groupBy(skipped.toSorted(byPath), ({ path, reason }) => `${path}\0${reason}`))
    tell(line.replace('\0', `: ${counted(alike.length, 'problem')} not fixed. `));
  for (const problem of verdict.remaining) tell(lineOf(project, problem, 'still there'));
  for (const problem of verdict.appeared) tell(lineOf(project, problem, 'new'));
  tell(summaryOf(verdict, skipped, { isDryRun }));
}

function lineOf({ registry }: CliProject, problem: ProblemAfterFix, state: string): string {
  const { resource, range } = problem;
  const cell = cellOf(resource);
  const place = [
    registry.folders.placeOf(resource).path,
    ...(cell === undefined ? [] : [`cell ${cell}`]),
    ...(range ? [range.startLine + 1, range.startColumn + 1] : []),
  ];
  const [source = '', code] = [attributeText(problem, 'source'), attributeText(problem, 'code')];
  return `${place.join(':')}: ${state}: ${headlineOf(problem)} [${source}${code === undefined ? '' : `(${code})`}]`;
}

function byPath(a: { readonly path: string }, b: { readonly path: string }): number {
  return Number(a.path > b.path) - Number(a.path < b.path);
}
