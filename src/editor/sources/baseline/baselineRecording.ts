import * as vscode from 'vscode';
import { memoize } from '../../../core/collections';
import { isMirrored, isReported, type Marker } from '../../../core/model/markers/marker';
import type { Resource } from '../../../core/model/markers/resource';
import { splitLines } from '../../../core/model/text/lines';
import { counted } from '../../../core/model/text/wording';
import {
  BASELINE_PATH,
  formatBaseline,
  totalCountOf,
  type BaselineEntry,
} from '../../../core/sources/baseline/baseline';
import type { FileProblems } from '../../../core/sources/baseline/problems';
import { describeEntries, verdictsOn } from '../../../core/sources/baseline/unmatchedEntries';
import { takesFile } from '../../../core/sources/tools/checkCommand';
import { resolveCheck } from '../../../core/sources/tools/resolveCheck';
import { pickFolder } from '../../config/configEditing';
import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { writeBytes } from '../../host/fileBytes';
import { runJob } from '../../host/jobs';
import { Lifetime } from '../../host/lifetime';
import { inform, warn } from '../../host/messages';
import { WriteAccess } from '../../host/writeAccess';
import type { CheckResults } from '../tools/checkResults';
import { keyOf } from '../tools/checkSetup';
import type { FindingMarkers } from '../tools/findingMarkers';
import type { Checks } from '../tools/index';
import type { BaselineCoverage } from './baselineCoverage';
import type { Baselines } from './baselines';
import { checkStatesIn, describeState, type CheckState } from './checkStates';

const MAX_GAPS = 6;
const [KEEP, DROP, WITHOUT_CHECKING] = ['Keep', 'Drop', 'Record Without Checking'];

/** What recording would write now. */
interface Draft {
  readonly files: readonly FileProblems[];
  /** How many problems show, but may have been fixed since they were reported. */
  readonly leftOut: number;
  /** The entries of the current baseline that are among the problems. */
  readonly matched: readonly BaselineEntry[];
  /** The entries of the current baseline that no source has confirmed as gone. */
  readonly unverified: readonly BaselineEntry[];
  readonly states: readonly CheckState[];
  readonly gaps: readonly string[];
}

interface Services {
  readonly baselines: Baselines;
  readonly coverage: BaselineCoverage;
  readonly findings: FindingMarkers;
  readonly checks: Checks;
}

/** Record Problems as Baseline. Asks before dropping unverified entries, and omits problems that may be fixed. */
export class BaselineRecording extends Lifetime {
  constructor(
    private readonly workbench: Workbench,
    private readonly services: Services,
  ) {
    super();
    this.own(registerCommands({ recordBaseline: () => this.record() }));
  }

  private async record(): Promise<void> {
    const { baselines, checks } = this.services;
    const folder = await pickFolder(this.workbench, 'Record the baseline of which folder?');
    if (folder === undefined) return;
    const file = baselines.fileOf(folder);
    const access = new WriteAccess(this.workbench, 'workspace');
    await access.check(file);
    const first = await this.draft(folder, []);
    const draft = first && (await this.offerCheck(folder, first));
    if (!draft) return;

    const [error] = checks.results.errorsIn(folder);
    if (error && draft.unverified.length === 0)
      throw new Error(`The baseline was not recorded, because not all problems are known. ${error}`);
    const kept = draft.unverified.length > 0 ? await askWhichToKeep(draft) : [];
    if (!kept) return;

    await access.check(file);
    await writeBytes(this.workbench.resources.uriOf(file), formatBaseline(draft.files, kept, draft.matched));
    await baselines.load(folder);
    tellRecorded(draft, kept);
  }

  /** Resolves to the draft to go on with, or to nothing if the user cancels. */
  private async offerCheck(folder: Resource, draft: Draft): Promise<Draft | undefined> {
    const due = draft.states.filter(({ run, canRun }) => canRun && run !== 'complete');
    if (due.length === 0 || (draft.unverified.length === 0 && due.every(({ run }) => run !== 'stale'))) return draft;
    const unsaved = [...new Set(due.flatMap((state) => state.unsaved))];
    const checkFirst = unsaved.length > 0 ? `Save ${counted(unsaved.length, 'File')} and Check` : 'Check First';
    const question = 'Check the project before recording the baseline?';
    const options = { modal: true, detail: linesOf(due.map(describeState)) };
    const answer = await vscode.window.showInformationMessage(question, options, checkFirst, WITHOUT_CHECKING);
    if (answer !== checkFirst) return answer === undefined ? undefined : draft;

    for (const file of unsaved) await vscode.workspace.save(this.workbench.texts.uriOf(file));
    const ran = await this.services.checks.project.runAmong(due.map(({ check }) => check));
    return ran && this.draft(folder, ran.map(keyOf));
  }

  /** Resolves to nothing if it is cancelled. */
  private draft(folder: Resource, justRun: readonly string[]): Promise<Draft | undefined> {
    const { workbench } = this;
    const { baselines, coverage, findings, checks } = this.services;
    const { results } = checks;
    return runJob(workbench, 'check', 'Gathering the problems', async ({ signal }) => {
      // A scan that is under way would leave half of today's problems out.
      await workbench.activity.whenIdle();
      const earlier = await baselines.entriesOf(folder);
      const answers = await coverage.waitForExtensions(folder, earlier, signal);
      await workbench.activity.whenQuiet();

      const shown = await baselines.problemsIn(folder);
      const states = await checkStatesIn(workbench, checks, folder, justRun);
      const current = states.filter(({ run }) => run === 'complete' || run === 'incomplete');
      const owners = new Set(current.map(({ check }) => results.ownerOf(check)));
      const files = shown.map((problems) => presentAmong(problems, { owners, answers }, findings, results));

      const { all, gaps } = await coverage.in(folder, states, answers);
      const { matched, unmatched } = await baselines.compare(folder, earlier, files);
      const { unverified } = await verdictsOn(unmatched, all, baselines.linesIn(folder));
      signal.throwIfAborted();
      return { files, leftOut: countOf(shown) - countOf(files), matched, unverified, states, gaps };
    });
  }
}

/** Resolves to nothing if the question is dismissed. */
async function askWhichToKeep({ unverified, gaps }: Draft): Promise<readonly BaselineEntry[] | undefined> {
  const question = `The baseline has ${describeEntries(unverified)} that nothing has checked.`;
  const why = linesOf(gaps) || 'Extensions report only on open files, and a report only on files that are older.';
  const detail = `${why}\n\nIf you drop an entry and its problem is still there, that counts as new.`;
  const answer = await vscode.window.showWarningMessage(question, { modal: true, detail }, KEEP, DROP);
  return answer === undefined ? undefined : answer === KEEP ? unverified : [];
}

function tellRecorded({ files, leftOut, states }: Draft, kept: readonly BaselineEntry[]): void {
  const unrun = kept.length > 0 ? [] : states.filter(({ run, canRun }) => canRun && run === 'none');
  const limits = [
    ...(leftOut > 0 ? [`Left out ${counted(leftOut, 'problem')} that an edit may have fixed.`] : []),
    ...unrun.slice(0, MAX_GAPS).map(describeState),
  ];
  const keeping =
    kept.length > 0 ? `, and kept ${counted(totalCountOf(kept), 'earlier entry', 'earlier entries')}` : '';
  const summary = `Recorded ${counted(countOf(files), 'problem')} in ${BASELINE_PATH}${keeping}.`;
  if (limits.length === 0) return void inform(`${summary} From now on only new ones show.`);
  const message = [summary, ...limits, 'To record the rest, check the project and record again.'].join(' ');
  void warn(message, 'Check Project').then(
    (clicked) => clicked && vscode.commands.executeCommand('markers.checkProject'),
  );
}

function countOf(files: readonly FileProblems[]): number {
  return files.flatMap(({ markers }) => markers).filter(({ isRepeat }) => !isRepeat).length;
}

function linesOf(sentences: readonly string[]): string {
  const more = sentences.length > MAX_GAPS ? [`And ${sentences.length - MAX_GAPS} more.`] : [];
  return [...sentences.slice(0, MAX_GAPS), ...more].join('\n');
}

/** Which results are known to describe the current files. */
interface UpToDate {
  /** The marker owners of the checks that have run on the current files. */
  readonly owners: ReadonlySet<string>;
  /** For some open files, whether their extensions have answered. */
  readonly answers: ReadonlyMap<Resource, boolean>;
}

/** Leaves out those of one file's problems that an edit may have fixed since they were reported. */
function presentAmong(
  problems: FileProblems,
  { owners, answers }: UpToDate,
  findings: FindingMarkers,
  results: CheckResults,
): FileProblems {
  const resource = problems.markers[0]?.resource;
  if (resource === undefined) return problems;
  const listed = new Map(findings.at(resource).map((one) => [one.own.id, one]));
  const isAnswered = answers.get(resource);
  const isAsSeen = memoize(
    (seen: string | undefined) => seen === undefined || splitLines(seen).join('\n') === problems.lines?.join('\n'),
  );

  const isPresent = (marker: Marker): boolean => {
    if (isMirrored(marker)) return isAnswered !== false;
    if (!isReported(marker) || owners.has(marker.owner)) return true;
    const finding = listed.get(marker.id);
    if (!finding) return false;
    if (isAnswered && isMirrored(finding.shown)) return true;
    return !mayDependOnOthers(marker, results) && (!marker.range || isAsSeen(findings.textSeenOf(marker)));
  };
  return { ...problems, markers: problems.markers.filter(isPresent) };
}

/** Whether a change in another file can fix the problem. A report cannot be rerun, so its findings are trusted. */
function mayDependOnOthers(marker: Marker, results: CheckResults): boolean {
  const declaration = results.checkOf(marker)?.declaration;
  if (!declaration) return marker.details?.foundAt !== undefined;
  return !takesFile(declaration) && resolveCheck(declaration).dependsOn !== 'file';
}
