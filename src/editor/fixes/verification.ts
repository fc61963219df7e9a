import { groupBy } from '../../core/collections';
import { forEachParallel } from '../../core/concurrency';
import { isNewlyBroken } from '../../core/fixes/compareRuns';
import { joinVerdicts, type FixVerdict, type ProblemAfterFix } from '../../core/fixes/fixVerdict';
import { successorsOf, type Problem, type ProblemsInText } from '../../core/fixes/problemMatching';
import {
  asProduced,
  descriptionOf,
  isMirrored,
  isReported,
  Owner,
  severityOf,
  type Marker,
  type MarkerDraft,
} from '../../core/model/markers/marker';
import type { Resource } from '../../core/model/markers/resource';
import { rangeOf } from '../../core/model/text/range';
import { areTwins } from '../../core/sources/tools/duplicateProblems';
import { codeOf, sourceOf } from '../../core/sources/tools/sourcesAndCodes';
import type { Workbench } from '../config/workbench';
import { draftOf, foreignDiagnostics } from '../host/diagnostics';
import type { Job } from '../host/jobs';
import type { ClosedFiles } from '../sources/closedFiles/closedFiles';
import type { Checks } from '../sources/tools/index';
import { ToolVerification } from './tools/toolVerification';

const PARALLEL_FILES = 32;

interface Compared<T> extends Problem {
  readonly of: T;
}

/** Compares the problems before a fix with those that the tools report afterwards. */
export class FixVerification {
  private readonly before = new Map<Resource, ProblemsInText<Compared<Marker>>>();
  /** The ids of the problems that a check reports. They can be confirmed without a language server. */
  private readonly checked = new Set<string>();
  readonly tools: ToolVerification;
  private readonly verdict = {
    gone: new Array<Marker>(),
    remaining: new Array<ProblemAfterFix>(),
    appeared: new Array<ProblemAfterFix>(),
    broken: new Array<string>(),
  };

  /** @param isFromLanguage whether a language extension made the fix, and so can confirm a report's findings too */
  constructor(
    private readonly workbench: Workbench,
    private readonly closedFiles: ClosedFiles,
    private readonly checks: Checks,
    private readonly isFromLanguage: boolean,
  ) {
    this.tools = new ToolVerification(workbench, checks);
  }

  /** To be called before the files are changed. */
  async noteProblems(files: readonly Resource[], markers: readonly Marker[]): Promise<void> {
    const { texts, store } = this.workbench;
    for (const id of this.checks.problems.within(files).flatMap(({ ids }) => ids)) this.checked.add(id);
    await this.tools.noteProblems(files, markers);
    await forEachParallel(files, PARALLEL_FILES, async (file) => {
      const snapshot = this.before.has(file) ? 'missing' : await texts.read(file);
      if (typeof snapshot !== 'string')
        this.before.set(file, { text: snapshot.text, problems: store.at(file).map(compared) });
    });
  }

  /** Checks the files again. If the job is cancelled, the problems not yet judged count as unconfirmed. */
  async judge(fixed: readonly Marker[], job: Job): Promise<FixVerdict> {
    const byTools = await this.tools.judge(fixed, job.signal);
    const rest = await this.judgeByOthers(
      fixed.filter(({ id }) => !byTools.judged.has(id)),
      job,
    );
    const known = groupBy(byTools.appeared, ({ resource }) => resource);
    const appeared = rest.appeared.filter((one) => !known.get(one.resource)?.some((other) => areTwins(one, other)));
    return joinVerdicts([byTools, { ...rest, appeared }]);
  }

  /** Judges by our own rules and validators, and by language extensions. */
  private async judgeByOthers(fixed: readonly Marker[], job: Job): Promise<FixVerdict> {
    const { store, texts, resources } = this.workbench;
    const ids = new Set(fixed.map(({ id }) => id));
    const judged = new Set<string>();
    const compare = (
      file: Resource,
      text: string,
      now: ProblemAfterFix[],
      isJudged: (marker: Marker) => boolean,
    ): void => {
      for (const { id } of this.compare(file, { text, problems: now.map(compared) }, ids, isJudged)) judged.add(id);
    };

    await forEachParallel(this.before.keys(), PARALLEL_FILES, async (file) => {
      const snapshot = await texts.read(file);
      if (typeof snapshot !== 'string') compare(file, snapshot.text, store.at(file).filter(isOurs), isOurs);
    });
    const isTheirs = (marker: Marker): boolean => isMirrored(marker) || (this.isFromLanguage && isReported(marker));
    const shown = this.closedFiles.tabs.shownFiles();
    const files = [...this.before].flatMap(([file, { problems }]) =>
      (shown.has(file) && this.isFromLanguage) ||
      this.closedFiles.isChecked(file) ||
      problems.some(({ of }) => isTheirs(of) && (ids.has(of.id) || !this.checked.has(of.id)))
        ? [file]
        : [],
    );
    const looking = this.closedFiles.recheck(files, job, (answered) => {
      for (const [resource, document] of answered) {
        const live = foreignDiagnostics(document.uri);
        const now = live.map((diagnostic) => ({ ...draftOf(diagnostic, resources), resource }));
        compare(resource, document.getText(), now, isTheirs);
      }
    });
    await looking.catch((error: unknown) => {
      if (!job.signal.aborted) throw error;
    });

    // A marker that was created through the API is gone once its client has deleted it.
    const rest = groupBy(
      fixed.filter(({ id }) => !judged.has(id)),
      ({ id, owner }) => owner === Owner.user && !store.get(id),
    );
    const { verdict } = this;
    return {
      ...verdict,
      gone: [...verdict.gone, ...(rest.get(true) ?? [])],
      unconfirmed: rest.get(false) ?? [],
    };
  }

  /** Adds one file to the verdict, and returns the fixed markers that were judged. */
  private compare(
    file: Resource,
    now: ProblemsInText<Compared<ProblemAfterFix>>,
    fixedIds: ReadonlySet<string>,
    isJudged: (marker: Marker) => boolean,
  ): Marker[] {
    const { text = '', problems: all = [] } = this.before.get(file) ?? {};
    const known = all.filter(({ of }) => isJudged(of));
    const fixed = known.filter(({ of }) => fixedIds.has(of.id));
    const others = known.filter(({ of }) => !fixedIds.has(of.id) && !of.isRepeat);
    const successors = successorsOf({ text, problems: [...others, ...fixed] }, now);
    for (const old of fixed) {
      const successor = successors.get(old);
      if (successor) this.verdict.remaining.push(successor.of);
      else this.verdict.gone.push(old.of);
    }

    // For a closed file that was never checked, only some tools' earlier problems are known.
    const isFullyKnown =
      isJudged === isOurs || this.closedFiles.isChecked(file) || known.some(({ of }) => isMirrored(of));
    const sources = new Set(known.map(({ of }) => sourceOf(of)));
    const continued = new Set(successors.values());
    const appeared = now.problems
      .flatMap((problem) => (continued.has(problem) ? [] : problem.of))
      .filter((one) => (severityOf(one) ?? 'hint') !== 'hint' && (isFullyKnown || sources.has(sourceOf(one))));
    for (const one of appeared) this.verdict.appeared.push(one);
    const { path, label } = this.workbench.resources.folders.placeOf(file);
    const before = all.map(({ of }) => of);
    if (isNewlyBroken(before, appeared, path)) this.verdict.broken.push(label);
    return fixed.map(({ of }) => of);
  }
}

/** Whether a rule or a validator finds the marker again whenever its file changes. */
function isOurs(marker: Marker): boolean {
  return marker.owner !== Owner.user && !isMirrored(marker) && !isReported(marker);
}

/** A report and a language extension may name one tool differently, so problems are compared by code. */
export function compared<T extends MarkerDraft>(of: T): Compared<T> {
  const said = asProduced(of);
  return {
    of,
    kind: codeOf(said) || sourceOf(said),
    message: descriptionOf(said),
    range: of.range ?? rangeOf(0, 0, 0, 0),
  };
}
