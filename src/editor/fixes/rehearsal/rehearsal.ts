// Does what a patient person would do, on unsaved documents: fix one problem, wait for fresh ones, go on to the next.
// The documents then get their own text back, and what was done to them becomes edits like any others.
import type * as vscode from 'vscode';
import { connected } from '../../../core/collections';
import { isForWholeFile } from '../../../core/fixes/actionNature';
import type { FileEdit } from '../../../core/fixes/changes';
import { IndependentFixes } from '../../../core/fixes/independence';
import { mergeEdits } from '../../../core/fixes/mergeEdits';
import type { Marker } from '../../../core/markers/marker';
import { applyEdits } from '../../../core/text/applyEdits';
import { takingTurns } from '../../../core/turns';
import { messageOf } from '../../../core/unknowns';
import type { Workbench } from '../../config/workbench';
import { UNATTENDED, type Job } from '../../host/job';
import { tabsOf } from '../../host/tabs';
import { after, waitUntil } from '../../host/waiting';
import {
  CANNOT_OPEN,
  NOT_REPORTED,
  problemFixOf,
  type Answer,
  type Inquiry,
  type Obstacles,
} from '../codeActions/inquiry';
import { liveProblemsOf } from '../codeActions/liveProblems';
import { isOnlyCommand, type Offer } from '../codeActions/offer';
import { CHANGED_NOTHING, execute, NOT_IN_FRONT, type PickedAction } from '../codeActions/pickedAction';
import { stepsOf } from '../codeActions/stepFix';
import { CHANGES_NOTHING, editFixOf } from '../editFix';
import { screenWrites } from '../forbiddenWrites';
import { INTERRUPTED, OVERLAPS, skip, skipAll, type EditFix, type Prepared, type StepFix } from '../resolution';
import { Performer, type Nature } from './performer';
import { ProblemQueue, type Target } from './problemQueue';
import { obstacleIn, Stage } from './stage';
import type { Take } from './take';

/** How long a tool gets to look at a document that has its own text again. */
const RETURN_MILLISECONDS = 3000;

const REFUSALS: Partial<Record<Nature, string>> = {
  idle: CHANGED_NOTHING,
  harmful: 'Asking for this fix makes another one change the file.',
};

/** One document's way through its problems. */
interface Part {
  readonly take: Take;
  readonly queue: ProblemQueue;
  /** How many edits across files its problems are up to date with. */
  crossEdits: number;
}

/** Some problems are fixed by what is in these takes. */
interface Deed {
  readonly markers: readonly Marker[];
  readonly takes: readonly Take[];
  readonly afterwards?: EditFix['afterwards'];
}

/** A function, since the compiler takes the flag to be unchanged after an `await`. */
const isOver = (take: Take): boolean => take.isInterrupted;

export class Rehearsal {
  private readonly stage: Stage;
  private readonly performer: Performer;
  /** A server may keep the edits of its last answer only, and a change must be put down to what caused it. */
  private readonly inTurn = takingTurns();
  private readonly deeds: Deed[] = [];
  private readonly others: Prepared[] = [];
  /** The edits for documents in which nothing is tried out. */
  private readonly untried = new IndependentFixes();
  private readonly runSteps: StepFix['run'];
  private parts: readonly Part[] = [];
  private crossEdits = 0;

  constructor(
    private readonly workbench: Workbench,
    private readonly inquiry: Inquiry,
    private readonly picked: PickedAction,
    private readonly job: Job,
  ) {
    this.stage = new Stage(workbench);
    this.performer = new Performer(picked, this.stage);
    this.runSteps = stepsOf(workbench, inquiry, picked);
  }

  async run(markers: readonly Marker[]): Promise<Prepared[]> {
    try {
      await this.inquiry.visitFiles(
        markers,
        this.job.signal,
        (batch, { tabless }) => this.playBatch(batch, tabless, markers.length),
        true,
      );
    } finally {
      await this.stage.close();
    }
    this.job.signal.throwIfAborted();
    return [...connected(this.deeds, ({ takes }) => takes).flatMap((deeds) => this.jointFix(deeds)), ...this.others];
  }

  private async playBatch(
    batch: ReadonlyMap<vscode.TextDocument | undefined, Marker[]>,
    tabless: Obstacles['tabless'],
    total: number,
  ): Promise<void> {
    const parts: Part[] = [];
    for (const [document, markers] of batch) {
      const noRoom = markers[0] && tabless.get(markers[0]);
      if (document && noRoom) {
        this.others.push(...markers.map((one) => skip(one, noRoom)));
        continue;
      }
      const queue = document && new ProblemQueue(this.workbench, document, markers);
      this.others.push(...(queue?.unknown ?? markers).map((one) => skip(one, queue ? NOT_REPORTED : CANNOT_OPEN)));
      if (queue) parts.push({ take: this.stage.enter(document), queue, crossEdits: this.crossEdits });
    }
    this.parts = parts;
    const plays = await Promise.allSettled(parts.map((part) => this.play(part, total)));

    const done = parts.filter(({ take }) => !take.isShared);
    const altered = done.filter(({ take }) => take.isAltered && !take.isInterrupted).map(({ queue }) => queue);
    const interrupted = done.filter(({ take }) => take.isInterrupted && tabsOf(take.document.uri).length > 0);
    for (const queue of altered) queue.noteBeforeEdit();
    const isBack = (): boolean =>
      altered.every((queue) => queue.isRepublished && queue.isAsAtFirst) &&
      interrupted.every(({ queue }) => queue.hasAsManyAsAtFirst);
    await this.stage.leave(
      done.map(({ take }) => take),
      () => waitUntil(isBack, after(RETURN_MILLISECONDS), UNATTENDED.signal),
    );
    for (const play of plays) if (play.status === 'rejected') throw play.reason;
  }

  private async play(part: Part, total: number): Promise<void> {
    const { take, queue } = part;
    const { job } = this;
    const isUpToDate = (): boolean => queue.isCurrent && part.crossEdits === this.crossEdits;
    while (queue.targets.length > 0) {
      const left = queue.targets.length;
      if (take.isInterrupted) {
        if (this.performer.nature === 'unsafe') this.leaveToSteps(part);
        else this.settleRest(queue, (marker) => skip(marker, INTERRUPTED));
      } else if (isUpToDate()) {
        await this.inTurn(() => (isUpToDate() && !take.isInterrupted ? this.step(part) : undefined));
      } else {
        part.crossEdits = this.crossEdits;
        const cured = await queue.catchUp(job.signal);
        // What has gone with someone else's change was not cured by the fixes.
        if (isOver(take)) this.others.push(...(cured ?? []).map((one) => skip(one, INTERRUPTED)));
        else if (cured)
          this.deeds.push({ markers: cured, takes: [take, ...this.stage.current.filter((one) => one.isShared)] });
        else this.settleRest(queue, (marker) => skip(marker, OVERLAPS));
      }
      job.advance(left - queue.targets.length, total);
    }
  }

  /** Deals with the next problem, and with those after it that do not depend on it. */
  private async step(part: Part): Promise<void> {
    const { take, queue } = part;
    const { performer, job } = this;
    job.signal.throwIfAborted();
    const refusal = REFUSALS[performer.nature];
    if (refusal !== undefined) {
      this.settleRest(queue, (marker) => skip(marker, refusal));
      return;
    }
    if (performer.nature === 'unsafe') {
      this.leaveToSteps(part);
      return;
    }

    const isUntried = !take.isAltered && obstacleIn(take.document) !== undefined;
    const independent = isUntried ? this.untried : new IndependentFixes();
    const fixes: EditFix[] = [];
    for (let target; (target = queue.targets[0]);) {
      try {
        const found = await this.findFix(part, target, fixes.length === 0);
        if (!found || take.isInterrupted) break;
        const fix = await editFixOf(this.workbench, target.marker, found.offer, found.answer.snapshot);
        if (fix.kind === 'skip') throw new Error(fix.reason);
        const [screened] = await screenWrites(this.workbench, 'anywhere', [fix]);
        if (screened?.kind === 'skip') throw new Error(screened.reason);
        if (fix.operations?.length && take.isAltered) throw new Error(OVERLAPS);
        if (!independent.add(problemFixOf(found.answer, take.resource, fix.edits))) {
          if (isUntried) throw new Error(OVERLAPS);
          break;
        }
        const { command } = found.offer;
        const made = { ...fix, markers: this.served(queue), afterwards: command && [() => execute(command)] };
        if (isUntried || fix.operations?.length) this.others.push(made);
        else fixes.push(made);
      } catch (error) {
        job.signal.throwIfAborted();
        if (take.isInterrupted || (queue.isForThisText && !queue.isCurrent)) break;
        this.others.push(...queue.take(1).map(({ marker }) => skip(marker, messageOf(error))));
        if (!queue.isForThisText || performer.nature in REFUSALS) break;
      }
    }
    if (fixes.length > 0) await this.makeEdits(part, fixes);
  }

  /** A problem's action if that is an edit. If it is not, and `mayPerform`, it has been carried out instead. */
  private async findFix(part: Part, target: Target, mayPerform: boolean) {
    const { take, queue } = part;
    const { performer, inquiry, job } = this;
    const answer = await inquiry.answerAbout(target.marker, target.problem, take.document, job);
    let offer = this.offerIn(answer);
    if (!offer.edits && !(offer.command && performer.isPlainCommand)) {
      if (!mayPerform && performer.nature === 'recordable') return undefined;
      queue.noteBeforeEdit();
      const resolved = await performer.resolve(offer, answer, take, job);
      if (performer.nature === 'harmful') throw new Error(REFUSALS.harmful);
      if (resolved.changed.length > 0) {
        this.noteDeed(part, this.served(queue), resolved.changed);
        return undefined;
      }
      if (take.isInterrupted) return undefined;
      offer = resolved.offer;
    }
    if (!isOnlyCommand(offer)) return { offer, answer };
    if (mayPerform) await this.perform(part, target, offer, answer);
    return undefined;
  }

  private async perform(part: Part, { marker, problem }: Target, offer: Offer, answer: Answer): Promise<void> {
    const { take, queue } = part;
    const { performer, inquiry, job } = this;
    if (obstacleIn(take.document)) {
      this.leaveToSteps(part);
      return;
    }
    if (!(await performer.getReady(offer, take, answer))) {
      if (performer.nature === 'unsafe') return;
      throw new Error(NOT_IN_FRONT);
    }
    const fresh = performer.isPlainCommand && this.offerIn(await inquiry.askAbout(problem, take.document, job));
    const { command } = fresh || offer;
    if (!command) throw new Error(CHANGES_NOTHING);
    if (take.isInterrupted || !queue.isCurrent) return;
    queue.noteBeforeEdit();
    const isCured = (): boolean => liveProblemsOf(this.workbench, marker, take.document).length === 0;
    const changed = await performer.run(command, take, answer, isCured);
    if (changed.length > 0) {
      this.noteDeed(part, this.served(queue), changed);
      return;
    }
    if (isOver(take)) return;
    if (performer.nature !== 'unsafe') throw new Error(CHANGED_NOTHING);
    this.others.push(...queue.take(1).map(() => ({ kind: 'fixed' as const, marker })));
  }

  private async makeEdits(part: Part, fixes: readonly EditFix[]): Promise<void> {
    const { take, queue } = part;
    const merged = mergeEdits(fixes).edits;
    const edits: FileEdit[] = [...merged].flatMap(([resource, inFile]) =>
      inFile.map((edit) => ({ ...edit, resource })),
    );
    const markers = fixes.flatMap((fix) => fix.markers);
    const afterwards = fixes.flatMap((fix) => fix.afterwards ?? []);
    const isLocal = edits.every(({ resource }) => resource === take.resource);
    const isLast = queue.targets.length === 0 && isLocal && !this.stage.current.some(({ isShared }) => isShared);
    queue.noteBeforeEdit();
    const changed = isLast ? undefined : await this.stage.edit(take, edits).catch(() => undefined);
    if (changed) {
      this.noteDeed(part, markers, changed, afterwards);
      return;
    }

    // Nothing can follow these, so they need not be shown.
    const reason = take.isInterrupted ? INTERRUPTED : OVERLAPS;
    if (take.result !== take.text.shown || take.isInterrupted || (!isLocal && take.isAltered)) {
      this.others.push(...fixes.flatMap((fix) => skipAll(fix, reason)));
    } else if (isLocal) {
      take.result = applyEdits(take.result, edits);
      this.noteDeed(part, markers, [], afterwards);
    } else {
      this.others.push(...fixes);
    }
    this.settleRest(queue, (marker) => skip(marker, reason));
  }

  private offerIn(answer: Answer): Offer {
    const offer = this.picked.offerIn(answer);
    if (typeof offer === 'string') throw new Error(offer);
    return offer;
  }

  /** Takes the next problem off the queue or, after a fix for the whole file, all of them. */
  private served(queue: ProblemQueue): Marker[] {
    return queue.take(isForWholeFile(this.picked.model.title) ? Infinity : 1).map(({ marker }) => marker);
  }

  private noteDeed(part: Part, markers: Marker[], changed: readonly Take[], afterwards?: Deed['afterwards']): void {
    this.deeds.push({ markers, takes: [part.take, ...changed], afterwards });
    if (changed.every((take) => take === part.take)) return;
    // It may have cured problems in any file.
    this.crossEdits++;
    for (const other of this.parts) if (other !== part && other.queue.isForThisText) other.queue.noteBeforeEdit();
  }

  private settleRest(queue: ProblemQueue, outcomeOf: (marker: Marker) => Prepared): void {
    this.others.push(...queue.take(Infinity).map(({ marker }) => outcomeOf(marker)));
  }

  private leaveToSteps({ take, queue }: Part): void {
    const obstacle = obstacleIn(take.document);
    this.settleRest(queue, (marker) => ({ kind: 'step', marker, obstacle, run: this.runSteps }));
  }

  /** Each deed built on those before it in its documents, so they are made or left out together. */
  private jointFix(deeds: readonly Deed[]): Prepared[] {
    const markers = deeds.flatMap((deed) => deed.markers);
    const takes = [...new Set(deeds.flatMap((deed) => deed.takes))];
    const edits = takes.flatMap((take) => take.edits().map((edit) => ({ ...edit, resource: take.resource })));
    if (edits.length === 0 || markers.length === 0) return markers.map((marker) => skip(marker, CHANGES_NOTHING));
    const afterwards = deeds.flatMap((deed) => deed.afterwards ?? []);
    return [{ kind: 'edit', markers, edits, basis: takes.map(({ original }) => original), afterwards }];
  }
}
