import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { notInstalled } from '../../core/tools/caveats';
import { uses } from '../../core/tools/checkCommand';
import { withDoubts, type ImportedReport, type ReportedFile } from '../../core/tools/importedReport';
import { nameOfCheck, type ProjectCheck } from '../../core/tools/projectCheck';
import { ownerOf } from '../../core/tools/resolveCheck';
import { failedRun, runWithReport, type Run, type Versions } from '../../core/tools/run';
import { messageOf } from '../../core/unknowns';
import { pathFrom } from '../paths';
import { runCheck, type CheckRun } from './check';
import { givenFilesOf, versionsOf } from './givenFiles';

const MAX_TRIES = 3;
const KEPT_CHANGING = 'A file kept changing while it ran, so the findings there may be misplaced, and have no fixes.';

export interface Question extends Omit<CheckRun, 'file' | 'given'> {
  /** The one file to check, if not the whole project. */
  readonly only?: string | undefined;
}

/**
 * Runs a check, and never rejects. Nobody can tell which text a tool read of a file that changed meanwhile, so the
 * check runs again if such a file has findings.
 */
export async function ask(check: ProjectCheck, question: Question): Promise<Run> {
  let versions: Versions = new Map();
  if (check.missing !== undefined) return failedRun(check, versions, notInstalled(check));
  const { root, only, signal } = question;
  const { cwd = '', command, fileCommand = command } = check.declaration;
  const declaration = { ...check.declaration, command: only === undefined ? command : fileCommand };
  let earlier: ImportedReport | undefined;
  try {
    for (let tries = 1; ; tries++) {
      const isWhole = only === undefined || uses(declaration.command, 'files');
      const given = isWhole ? await givenFilesOf(declaration, root, signal) : { paths: [only], ignoredFolders: [] };
      // A command of someone else's may read more than its `files`, such as headers.
      const read =
        isWhole && declaration.files && !ownerOf(declaration) ? await givenFilesOf({ cwd }, root, signal) : given;
      versions = await versionsOf(read.paths.map((path) => resolve(root, cwd, path)));
      const startedAt = Date.now();
      const report = await runCheck(declaration, { ...question, given, file: only ?? '' });

      const changed = await changedAmong(report, versions);
      // A check may write a file itself. If that gives the same text and findings again, they belong together.
      const unsure = changed.filter((file) => !earlier?.files.some((other) => isDeepStrictEqual(file, other)));
      const isSettled = unsure.length === 0 && !(await mayHaveLostFile(report, versions));
      if (isSettled || tries === MAX_TRIES)
        return runWithReport(check, versions, await withUnseen(report, unsure, versions, startedAt, root));
      earlier = report;
    }
  } catch (error) {
    return failedRun(check, versions, {
      severity: 'error',
      message: `${nameOfCheck(check)} failed. ${messageOf(error)}`,
    });
  }
}

async function changedAmong({ files }: ImportedReport, versions: Versions): Promise<ReportedFile[]> {
  const given = files.filter(({ path }) => versions.has(path));
  const now = await versionsOf(given.map(({ path }) => path));
  return given.filter(({ path }) => now.get(path) !== versions.get(path));
}

/** The findings of a file that was deleted or renamed meanwhile have no place. */
async function mayHaveLostFile({ unresolved, doubts }: ImportedReport, versions: Versions): Promise<boolean> {
  if (unresolved.length === 0 && !doubts) return false;
  return [...(await versionsOf([...versions.keys()]))].some(([path, now]) => now === '' && versions.get(path) !== '');
}

/** Marks the files whose text may not be what the tool saw. Of one that it was not given, only its time can tell. */
async function withUnseen(
  report: ImportedReport,
  unsure: readonly ReportedFile[],
  versions: Versions,
  startedAt: number,
  root: string,
): Promise<ImportedReport> {
  const isUnseen = async (file: ReportedFile): Promise<boolean> =>
    versions.has(file.path)
      ? unsure.includes(file)
      : ((await stat(file.path).catch(() => undefined))?.mtimeMs ?? Infinity) >= startedAt;
  const files = await Promise.all(
    report.files.map(async (file) => ((await isUnseen(file)) ? { ...file, isAsSeen: false } : file)),
  );
  if (unsure.length === 0) return { ...report, files };
  const stop = { tool: undefined, reason: KEPT_CHANGING, files: unsure.map(({ path }) => pathFrom(root, path)) };
  return withDoubts({ ...report, files }, { stops: [...(report.doubts?.stops ?? []), stop] });
}
