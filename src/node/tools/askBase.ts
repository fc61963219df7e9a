// Asks checks about the commit where a branch began, and keeps their answers.
import { createHash } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { groupBy } from '../../core/collections';
import { comparedTextOf, WHOLE_FILE } from '../../core/model/history/lineOrigins';
import { isNotebookPath } from '../../core/model/markers/notebookCells';
import { oneLine } from '../../core/model/text/wording';
import { noAnswer, type BaseAnswer, type BaseFinding } from '../../core/sources/tools/baseAnswer';
import { UNPARSED } from '../../core/sources/tools/catalogShorthands';
import { textOfCaveat } from '../../core/sources/tools/caveats';
import { takesFile } from '../../core/sources/tools/checkCommand';
import type { ReportedFile } from '../../core/sources/tools/importedReport';
import { nameOfCheck, runInLanes, type ProjectCheck } from '../../core/sources/tools/projectCheck';
import { resolveCheck } from '../../core/sources/tools/resolveCheck';
import type { Run } from '../../core/sources/tools/run';
import { messageOf } from '../../core/unknownValues';
import type { Git } from '../git/git';
import type { Repositories } from '../git/repositories';
import { gitText } from '../git/settingsAndIndex';
import { realPathOf } from '../paths';
import { askInFolder, CHECK_LANES, readReport, type FolderSetup } from '../pipeline';
import type { ReportImporter } from '../reports/importer';
import { CacheFile } from '../storage/cacheFile';
import { remove } from '../storage/heldFiles';
import { installedVersionOf } from './installedVersion';
import { inRevisionCopy, interpreterForCopy, type RevisionCopy } from './revisionCopy';
import { reportFileOf } from './runCheck';
import { cacheFolderOf } from './toolFolders';

const KEPT_COMMITS = 4;

/** One check, and the commit to ask it about. */
export interface BaseQuestion {
  readonly check: ProjectCheck;
  /** With the real path of the project's own folder. */
  readonly setup: FolderSetup & { readonly root: string };
  readonly top: string;
  readonly commit: string;
  /** Made of all that the answer depends on. */
  readonly key: string;
}

export interface BaseContext {
  readonly git: Git;
  readonly importer: ReportImporter;
  readonly signal: AbortSignal;
  readonly usesCache: boolean;
  readonly onAnswer: (question: BaseQuestion, answer: BaseAnswer) => void;
}

/**
 * Runs no check. Resolves to the reason if the check cannot be asked.
 * @param version ours
 */
export async function baseQuestionOf(
  repositories: Repositories,
  setup: FolderSetup & { readonly root: string },
  check: ProjectCheck,
  version: string,
): Promise<BaseQuestion | string> {
  const { declaration } = check;
  if (takesFile(declaration)) return `${nameOfCheck(check)} takes one file, and is not run on the base.`;
  const root = realPathOf(setup.root);
  const cwd = resolve(root, declaration.cwd ?? '');
  const repository = await repositories.of(cwd);
  const commit = (await repository?.sinceBase())?.commit;
  if (!repository || commit === undefined) return `${nameOfCheck(check)} runs in a folder that has no base.`;
  const interpreter = interpreterForCopy({ ...setup, root }, cwd);
  const key = hashOf([version, commit, declaration, installedVersionOf(declaration, root, interpreter)]);
  return { check, setup: { ...setup, root, interpreter }, top: repository.top, commit, key };
}

/** Answers each question once, unless it is cancelled, and never rejects. */
export async function askBase(questions: readonly BaseQuestion[], context: BaseContext): Promise<void> {
  const { git, signal, usesCache, onAnswer } = context;
  const open = new Set<BaseQuestion>();
  for (const question of questions) {
    const kept = usesCache ? await keptAnswerTo(question) : undefined;
    if (kept) onAnswer(question, kept);
    else open.add(question);
  }
  const answer = (question: BaseQuestion, given: BaseAnswer): void => {
    if (open.delete(question) && !signal.aborted) onAnswer(question, given);
  };
  for (const group of groupBy(open, ({ setup, top, commit }) => `${setup.root} ${top} ${commit}`).values()) {
    const [{ setup, top, commit }] = group as [BaseQuestion];
    await inRevisionCopy({ git, top, revision: commit }, setup.root, async (copy) => {
      const checks = group.map((question) => ({ ...question.check, question }));
      await copy.prepareFor(checks);
      await runInLanes(checks, CHECK_LANES, async ({ question }) =>
        answer(question, await askIn(copy, question, context)),
      );
    }).catch((error: unknown) => {
      for (const question of group) answer(question, noAnswer(`The base cannot be copied. ${messageOf(error)}`));
    });
  }
}

async function askIn(copy: RevisionCopy, question: BaseQuestion, context: BaseContext): Promise<BaseAnswer> {
  const { importer, signal, usesCache } = context;
  const { setup: own, check } = question;
  const setup = { ...own, root: copy.inCopy(own.root), otherRoots: own.otherRoots.map(realPathOf).map(copy.inCopy) };
  const places = [resolve(setup.root, check.declaration.cwd ?? ''), reportFileOf(check.declaration, setup.root)];
  if (places.some((path) => path !== undefined && !copy.holds(path)))
    return noAnswer(`${nameOfCheck(check)} has a folder or report that lies outside the copy of the base.`);
  // Without its configuration, a tool would run with other rules.
  const absent = [check.declaration.cwd, check.evidence].find((path) => path && !existsSync(resolve(setup.root, path)));
  if (absent !== undefined) return noAnswer(`${nameOfCheck(check)} cannot check the base, which has no ${absent}.`);

  const run = await askInFolder(setup, check, {
    signal,
    read: (request) => readReport(setup, importer, request, signal),
  });
  const answer = answerIn(run, copy, own.root);
  // A stop that no file explains may be the machine's fault, such as a dependency that is not there yet.
  const isLasting = run.verdict !== 'failed' && run.caveats.every(({ isNote, files }) => isNote ?? files);
  if (usesCache && isLasting) await keep(question, answer).catch(() => undefined);
  return answer;
}

function answerIn({ check, verdict, report, caveats }: Run, copy: RevisionCopy, root: string): BaseAnswer {
  const [caveat] = caveats.filter(({ isNote }) => !isNote);
  const reason = `At the base: ${oneLine(copy.restore(caveat ? textOfCaveat(caveat) : ''), 400)}`;
  if (verdict === 'failed' || !report) return noAnswer(reason);

  // Git knows a file by its real folder.
  const byPath = groupBy(report.files, ({ path }) => copy.restore(join(realPathOf(dirname(path)), basename(path))));
  const findings = new Map([...byPath].map(([path, parts]) => [path, findingsIn(parts, copy)]));
  const stops = report.doubts?.stops ?? [];
  const isByFile = resolveCheck(check.declaration).dependsOn === 'file';
  const isLocal = stops.every((stop) => stop.files.length > 0 && (isByFile || stop.reason === UNPARSED));
  const files = isLocal ? stops.flatMap((stop) => stop.files.map((path) => resolve(root, path))) : undefined;
  return { findings, tops: copy.tops, gap: verdict === 'complete' ? undefined : { reason, files } };
}

/** @param parts a file, or the cells of a notebook */
function findingsIn(parts: readonly ReportedFile[], { restore }: RevisionCopy): BaseFinding[] {
  const path = parts[0]?.path ?? '';
  const cells = isNotebookPath(path) ? comparedTextOf(gitText(path), true).parts : undefined;
  return parts.flatMap(({ cell, findings }) => {
    const start = cells ? cell && cells.slice(0, cell - 1).flat().length : 0;
    return findings.map(({ range, attributes: { source = '', code = '', severity = '', message = '' } }) => ({
      line: range && start !== undefined ? start + range.startLine : WHOLE_FILE,
      column: range?.startColumn,
      attributes: { source, code, severity, message: restore(String(message)) },
    }));
  });
}

type KeptLine = Omit<BaseAnswer, 'findings'> | readonly [string, readonly BaseFinding[]];

async function keptAnswerTo(question: BaseQuestion): Promise<BaseAnswer | undefined> {
  const [first, ...files] = await cacheFileOf(question).read();
  return first && 'tops' in first
    ? { ...first, findings: new Map(files.flatMap((file) => ('tops' in file ? [] : [file]))) }
    : undefined;
}

async function keep(question: BaseQuestion, { findings, ...rest }: BaseAnswer): Promise<void> {
  const file = cacheFileOf(question);
  await file.write([rest, ...findings]);
  const home = dirname(dirname(file.path));
  const commits = (await readdir(home)).map((name) => join(home, name));
  commits.sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs);
  for (const folder of commits.slice(KEPT_COMMITS)) await remove(folder, { recursive: true });
}

function cacheFileOf({ setup, check: { declaration }, commit, key }: BaseQuestion): CacheFile<KeptLine> {
  const folder = join(cacheFolderOf(resolve(setup.root, declaration.cwd ?? '')), 'base', commit);
  return new CacheFile(join(folder, `${hashOf([setup.root, declaration.id])}.jsonl.gz`), key);
}

function hashOf(values: readonly unknown[]): string {
  return createHash('sha256').update(JSON.stringify(values)).digest('hex').slice(0, 32);
}
