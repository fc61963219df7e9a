// Tries fixes out on unsaved documents: fixes one problem, waits for fresh diagnostics, and goes on to the next. Each
// document then gets its original text back, and the recorded changes become ordinary edits.
import type * as vscode from 'vscode';
import { connected } from '../../../core/collections';
import { serialQueue } from '../../../core/concurrency';
import { isForWholeFile } from '../../../core/fixes/actionTitles';
import { IndependentFixes } from '../../../core/fixes/independentFixes';
import { mergeEdits, type FileEdit } from '../../../core/fixes/mergeEdits';
import type { Marker } from '../../../core/model/markers/marker';
import { applyEdits } from '../../../core/model/text/applyEdits';
import { messageOf } from '../../../core/unknownValues';
import type { Workbench } from '../../config/workbench';
import { SILENT_JOB, type Job } from '../../host/jobs';
import { tabsOf } from '../../host/tabs';
import { after, waitUntil } from '../../host/waiting';
import {
  CANNOT_OPEN,
  NOT_REPORTED,
  problemFixOf,
  type CodeActionAnswer,
  type CodeActionCache,
  type Obstacles,
} from '../codeActions/codeActionCache';
import { liveProblemsOf } from '../codeActions/liveProblems';
import { isOnlyCommand, type OfferedAction } from '../codeActions/offeredAction';
import { CHANGED_NOTHING, execute, NOT_IN_FRONT, type PickedAction } from '../codeActions/pickedAction';
import { stepsOf } from '../codeActions/stepFix';
import { skipForbiddenWrites } from '../forbiddenWrites';
import { CHANGES_NOTHING, editFixOf } from '../foreignEdit';
import { INTERRUPTED, OVERLAPS, skip, skipAll, type EditFix, type PreparedFix, type StepFix } from '../resolution';
import { CommandRunner, type CommandBehaviour } from './commandRunner';
import type { DocumentDraft } from './documentDraft';
import { ProblemQueue, type Target } from './problemQueue';
import { obstacleIn, RehearsedDocuments } from './rehearsedDocuments';

/** How long a tool gets to look at a document that has its own text again. */
const RETURN_MILLISECONDS = 3000;

const REFUSALS: Partial<Record<CommandBehaviour, string>> = {
  idle: CHANGED_NOTHING,
  harmful: 'Asking for this fix makes another one change the file.',
};

/** One document and its remaining problems. */
interface DocumentWork {
  readonly draft: DocumentDraft;
  readonly queue: ProblemQueue;
  /** How many of the cross-file edits its problems already reflect. */
  crossEdits: number;
}

/** Some markers, and the drafts whose changes fix them. */
interface AppliedFix {
  readonly markers: readonly Marker[];
  readonly drafts: readonly DocumentDraft[];
  readonly afterwards?: EditFix['afterwards'];
}

/** A function, because the compiler assumes that the flag is unchanged after an `await`. */
const isInterruptedNow = (draft: DocumentDraft): boolean => draft.isInterrupted;

export class Rehearsal {
  private readonly documents: RehearsedDocuments;
  private readonly runner: CommandRunner;
  /** Steps take turns: a server may keep only its last answer's edits, and each change must be traced to one step. */
  private readonly inTurn = serialQueue();
  private readonly appliedFixes: AppliedFix[] = [];
  private readonly others: PreparedFix[] = [];
  /** The edits for documents in which nothing is tried out. */
  private readonly untried = new IndependentFixes();
  private readonly runSteps: StepFix['run'];
  private works: readonly DocumentWork[] = [];
  private crossEdits = 0;

  constructor(
    private readonly workbench: Workbench,
    private readonly cache: CodeActionCache,
    private readonly picked: PickedAction,
    private readonly job: Job,
  ) {
    this.documents = new RehearsedDocuments(workbench);
    this.runner = new CommandRunner(picked, this.documents);
    this.runSteps = stepsOf(workbench, cache, picked);
  }

  async run(markers: readonly Marker[]): Promise<PreparedFix[]> {
    try {
      await this.cache.visitFiles(
        markers,
        this.job.signal,
        (batch, { tabless }) => this.fixBatch(batch, tabless, markers.length),
        true,
      );
    } finally {
      await this.documents.close();
    }
    this.job.signal.throwIfAborted();
    return [
      ...connected(this.appliedFixes, ({ drafts }) => drafts).flatMap((appliedFixes) => this.jointFix(appliedFixes)),
      ...this.others,
    ];
  }

  private async fixBatch(
    batch: ReadonlyMap<vscode.TextDocument | undefined, Marker[]>,
    tabless: Obstacles['tabless'],
    total: number,
  ): Promise<void> {
    const works: DocumentWork[] = [];
    for (const [document, markers] of batch) {
      const noRoom = markers[0] && tabless.get(markers[0]);
      if (document && noRoom) {
        this.others.push(...markers.map((one) => skip(one, noRoom)));
        continue;
      }
      const queue = document && new ProblemQueue(this.workbench, document, markers);
      this.others.push(...(queue?.unknown ?? markers).map((one) => skip(one, queue ? NOT_REPORTED : CANNOT_OPEN)));
      if (queue) works.push({ draft: this.documents.enter(document), queue, crossEdits: this.crossEdits });
    }
    this.works = works;
    const results = await Promise.allSettled(works.map((work) => this.fixDocument(work, total)));

    const done = works.filter(({ draft }) => !draft.isShared);
    const altered = done.filter(({ draft }) => draft.isAltered && !draft.isInterrupted).map(({ queue }) => queue);
    const interrupted = done.filter(({ draft }) => draft.isInterrupted && tabsOf(draft.document.uri).length > 0);
    for (const queue of altered) queue.noteBeforeEdit();
    const isBack = (): boolean =>
      altered.every((queue) => queue.isRepublished && queue.isAsAtFirst) &&
      interrupted.every(({ queue }) => queue.hasAsManyAsAtFirst);
    await this.documents.leave(
      done.map(({ draft }) => draft),
      () => waitUntil(isBack, after(RETURN_MILLISECONDS), SILENT_JOB.signal),
    );
    for (const fixDocument of results) if (fixDocument.status === 'rejected') throw fixDocument.reason;
  }

  private async fixDocument(work: DocumentWork, total: number): Promise<void> {
    const { draft, queue } = work;
    const { job } = this;
    const isUpToDate = (): boolean => queue.isCurrent && work.crossEdits === this.crossEdits;
    while (queue.targets.length > 0) {
      const left = queue.targets.length;
      if (draft.isInterrupted) {
        if (this.runner.behaviour === 'unsafe') this.leaveToSteps(work);
        else this.finishRest(queue, (marker) => skip(marker, INTERRUPTED));
      } else if (isUpToDate()) {
        await this.inTurn(() => (isUpToDate() && !draft.isInterrupted ? this.step(work) : undefined));
      } else {
        work.crossEdits = this.crossEdits;
        const fixed = await queue.catchUp(job.signal);
        // Problems that vanished after someone else's change do not count as fixed.
        if (isInterruptedNow(draft)) this.others.push(...(fixed ?? []).map((one) => skip(one, INTERRUPTED)));
        else if (fixed)
          this.appliedFixes.push({
            markers: fixed,
            drafts: [draft, ...this.documents.current.filter((one) => one.isShared)],
          });
        else this.finishRest(queue, (marker) => skip(marker, OVERLAPS));
      }
      job.advance(left - queue.targets.length, total);
    }
  }

  /** Handles the next problem, and the following problems that do not depend on it. */
  private async step(work: DocumentWork): Promise<void> {
    const { draft, queue } = work;
    const { runner, job } = this;
    job.signal.throwIfAborted();
    const refusal = REFUSALS[runner.behaviour];
    if (refusal !== undefined) {
      this.finishRest(queue, (marker) => skip(marker, refusal));
      return;
    }
    if (runner.behaviour === 'unsafe') {
      this.leaveToSteps(work);
      return;
    }

    const isUntried = !draft.isAltered && obstacleIn(draft.document) !== undefined;
    const independent = isUntried ? this.untried : new IndependentFixes();
    const fixes: EditFix[] = [];
    for (let target; (target = queue.targets[0]);) {
      try {
        const found = await this.findFix(work, target, fixes.length === 0);
        if (!found || draft.isInterrupted) break;
        const fix = await editFixOf(this.workbench, target.marker, found.offer, found.answer.snapshot);
        if (fix.kind === 'skip') throw new Error(fix.reason);
        const [screened] = await skipForbiddenWrites(this.workbench, 'anywhere', [fix]);
        if (screened?.kind === 'skip') throw new Error(screened.reason);
        if (fix.operations?.length && draft.isAltered) throw new Error(OVERLAPS);
        if (!independent.add(problemFixOf(found.answer, draft.resource, fix.edits))) {
          if (isUntried) throw new Error(OVERLAPS);
          break;
        }
        const { command } = found.offer;
        const made = { ...fix, markers: this.takeFixed(queue), afterwards: command && [() => execute(command)] };
        if (isUntried || fix.operations?.length) this.others.push(made);
        else fixes.push(made);
      } catch (error) {
        job.signal.throwIfAborted();
        if (draft.isInterrupted || (queue.isForThisText && !queue.isCurrent)) break;
        this.others.push(...queue.take(1).map(({ marker }) => skip(marker, messageOf(error))));
        if (!queue.isForThisText || runner.behaviour in REFUSALS) break;
      }
    }
    if (fixes.length > 0) await this.makeEdits(work, fixes);
  }

  /** Returns the problem's action if it is an edit. Otherwise runs its command, if `mayRunCommand` allows. */
  private async findFix(work: DocumentWork, target: Target, mayRunCommand: boolean) {
    const { draft, queue } = work;
    const { runner, cache, job } = this;
    const answer = await cache.answerAbout(target.marker, target.problem, draft.document, job);
    let offer = this.offerIn(answer);
    if (!offer.edits && !(offer.command && runner.isPlainCommand)) {
      if (!mayRunCommand && runner.behaviour === 'recordable') return undefined;
      queue.noteBeforeEdit();
      const resolved = await runner.resolve(offer, answer, draft, job);
      if (runner.behaviour === 'harmful') throw new Error(REFUSALS.harmful);
      if (resolved.changed.length > 0) {
        this.noteApplied(work, this.takeFixed(queue), resolved.changed);
        return undefined;
      }
      if (draft.isInterrupted) return undefined;
      offer = resolved.offer;
    }
    if (!isOnlyCommand(offer)) return { offer, answer };
    if (mayRunCommand) await this.runCommand(work, target, offer, answer);
    return undefined;
  }

  private async runCommand(
    work: DocumentWork,
    { marker, problem }: Target,
    offer: OfferedAction,
    answer: CodeActionAnswer,
  ): Promise<void> {
    const { draft, queue } = work;
    const { runner, cache, job } = this;
    if (obstacleIn(draft.document)) {
      this.leaveToSteps(work);
      return;
    }
    if (!(await runner.getReady(offer, draft, answer))) {
      if (runner.behaviour === 'unsafe') return;
      throw new Error(NOT_IN_FRONT);
    }
    const fresh = runner.isPlainCommand && this.offerIn(await cache.askAbout(problem, draft.document, job));
    const { command } = fresh || offer;
    if (!command) throw new Error(CHANGES_NOTHING);
    if (draft.isInterrupted || !queue.isCurrent) return;
    queue.noteBeforeEdit();
    const isFixed = (): boolean => liveProblemsOf(this.workbench, marker, draft.document).length === 0;
    const changed = await runner.run(command, draft, answer, isFixed);
    if (changed.length > 0) {
      this.noteApplied(work, this.takeFixed(queue), changed);
      return;
    }
    if (isInterruptedNow(draft)) return;
    if (runner.behaviour !== 'unsafe') throw new Error(CHANGED_NOTHING);
    this.others.push(...queue.take(1).map(() => ({ kind: 'fixed' as const, marker })));
  }

  private async makeEdits(work: DocumentWork, fixes: readonly EditFix[]): Promise<void> {
    const { draft, queue } = work;
    const merged = mergeEdits(fixes).edits;
    const edits: FileEdit[] = [...merged].flatMap(([resource, inFile]) =>
      inFile.map((edit) => ({ ...edit, resource })),
    );
    const markers = fixes.flatMap((fix) => fix.markers);
    const afterwards = fixes.flatMap((fix) => fix.afterwards ?? []);
    const isLocal = edits.every(({ resource }) => resource === draft.resource);
    const isLast = queue.targets.length === 0 && isLocal && !this.documents.current.some(({ isShared }) => isShared);
    queue.noteBeforeEdit();
    const changed = isLast ? undefined : await this.documents.edit(draft, edits).catch(() => undefined);
    if (changed) {
      this.noteApplied(work, markers, changed, afterwards);
      return;
    }

    // No further fix depends on these edits, so they need not be applied to the document.
    const reason = draft.isInterrupted ? INTERRUPTED : OVERLAPS;
    if (draft.result !== draft.text.shown || draft.isInterrupted || (!isLocal && draft.isAltered)) {
      this.others.push(...fixes.flatMap((fix) => skipAll(fix, reason)));
    } else if (isLocal) {
      draft.result = applyEdits(draft.result, edits);
      this.noteApplied(work, markers, [], afterwards);
    } else {
      this.others.push(...fixes);
    }
    this.finishRest(queue, (marker) => skip(marker, reason));
  }

  private offerIn(answer: CodeActionAnswer): OfferedAction {
    const offer = this.picked.offerIn(answer);
    if (typeof offer === 'string') throw new Error(offer);
    return offer;
  }

  /** Takes the next problem off the queue or, after a fix for the whole file, all of them. */
  private takeFixed(queue: ProblemQueue): Marker[] {
    return queue.take(isForWholeFile(this.picked.model.title) ? Infinity : 1).map(({ marker }) => marker);
  }

  private noteApplied(
    work: DocumentWork,
    markers: Marker[],
    changed: readonly DocumentDraft[],
    afterwards?: AppliedFix['afterwards'],
  ): void {
    this.appliedFixes.push({ markers, drafts: [work.draft, ...changed], afterwards });
    if (changed.every((draft) => draft === work.draft)) return;
    // A cross-file edit may have fixed problems in any file.
    this.crossEdits++;
    for (const other of this.works) if (other !== work && other.queue.isForThisText) other.queue.noteBeforeEdit();
  }

  private finishRest(queue: ProblemQueue, outcomeOf: (marker: Marker) => PreparedFix): void {
    this.others.push(...queue.take(Infinity).map(({ marker }) => outcomeOf(marker)));
  }

  private leaveToSteps({ draft, queue }: DocumentWork): void {
    const obstacle = obstacleIn(draft.document);
    this.finishRest(queue, (marker) => ({ kind: 'step', marker, obstacle, run: this.runSteps }));
  }

  /** Each fix built on the earlier fixes in its documents, so they are applied or skipped together. */
  private jointFix(appliedFixes: readonly AppliedFix[]): PreparedFix[] {
    const markers = appliedFixes.flatMap((applied) => applied.markers);
    const drafts = [...new Set(appliedFixes.flatMap((applied) => applied.drafts))];
    const edits = drafts.flatMap((draft) => draft.edits().map((edit) => ({ ...edit, resource: draft.resource })));
    if (edits.length === 0 || markers.length === 0) return markers.map((marker) => skip(marker, CHANGES_NOTHING));
    const afterwards = appliedFixes.flatMap((applied) => applied.afterwards ?? []);
    return [{ kind: 'edit', markers, edits, basis: drafts.map(({ original }) => original), afterwards }];
  }
}
