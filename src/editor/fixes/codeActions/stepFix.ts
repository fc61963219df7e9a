import * as vscode from 'vscode';
import { serialQueue } from '../../../core/concurrency';
import { isForWholeFile } from '../../../core/fixes/actionTitles';
import type { Marker } from '../../../core/model/markers/marker';
import { sameRange } from '../../../core/model/text/range';
import { messageOf } from '../../../core/unknownValues';
import type { Workbench } from '../../config/workbench';
import { ActiveEditorSwitch } from '../../host/activeEditorSwitch';
import { SILENT_JOB, type Job } from '../../host/jobs';
import { isCell } from '../../host/notebooks';
import { toEditorRange } from '../../host/ranges';
import { tabsOf } from '../../host/tabs';
import { after, waitUntil } from '../../host/waiting';
import { hasAutoSave, saveNow } from '../autoSave';
import { INCOMPLETE } from '../foreignEdit';
import { ProblemQueue } from '../rehearsal/problemQueue';
import { INTERRUPTED, OVERLAPS, type StepFix } from '../resolution';
import { CANNOT_OPEN, NOT_REPORTED, type CodeActionAnswer, type CodeActionCache } from './codeActionCache';
import { liveProblemsIn, type LiveProblem } from './liveProblems';
import { namesDocument, type OfferedAction } from './offeredAction';
import { CHANGED_NOTHING, EFFECT_MILLISECONDS, execute, NOT_IN_FRONT, type PickedAction } from './pickedAction';

/** For an action that cannot be rehearsed, and so runs for real, as it would from the light bulb. */
export function stepsOf(workbench: Workbench, cache: CodeActionCache, picked: PickedAction): StepFix['run'] {
  // A server may keep only its last answer's edits, so fixes take turns. Files still wait for problems in parallel.
  const inTurn = serialQueue();

  /** Resolves to whether the fix had an effect. Asks again each time, since a command's arguments hold positions. */
  const fix = async (
    problem: LiveProblem,
    document: vscode.TextDocument,
    editorSwitch: ActiveEditorSwitch,
    job: Job,
  ): Promise<boolean> => {
    job.signal.throwIfAborted();
    const isToBeSaved = !isCell(document) && (!document.isDirty || hasAutoSave(document));
    const snapshot = workbench.texts.snapshotOf(document);
    const ask = async (): Promise<{ answer: CodeActionAnswer; found: OfferedAction }> => {
      const answer = await cache.askAbout(problem, document, job);
      const found = picked.offerIn(answer);
      if (typeof found === 'string') throw new Error(found);
      return { answer, found };
    };
    let { answer, found } = await ask();
    // A command with no file argument uses the active editor. Showing that triggers a request, so ask again after.
    if (!found.command || !namesDocument(found.command, document)) {
      if (!(await editorSwitch.show(document, toEditorRange(problem.range)))) throw new Error(NOT_IN_FRONT);
      ({ answer, found } = await ask());
    }
    const { command, isIncomplete } = found.edits ? found : (await picked.resolve(found, answer, job)).offer;
    if (isIncomplete) throw new Error(INCOMPLETE);
    if (command && !snapshot.differsFromDocument()) await execute(command);
    const isIt = ({ range, message }: LiveProblem) => sameRange(range, problem.range) && message === problem.message;
    const hasEffect = (): boolean => snapshot.differsFromDocument() || !liveProblemsIn(workbench, document).some(isIt);
    if (!(await waitUntil(hasEffect, after(EFFECT_MILLISECONDS), SILENT_JOB.signal))) return false;
    if (isToBeSaved && snapshot.differsFromDocument()) await saveNow(document);
    return true;
  };

  return async (job, markers, onSkip) => {
    const open = new Set(markers);
    const settle = (some: readonly Marker[], reason?: string): void => {
      for (const marker of some) if (open.delete(marker) && reason !== undefined) onSkip(marker, reason);
      job.advance(some.length, markers.length);
    };

    const fixFile = async (
      document: vscode.TextDocument,
      inFile: readonly Marker[],
      editorSwitch: ActiveEditorSwitch,
    ): Promise<void> => {
      const queue = new ProblemQueue(workbench, document, inFile);
      const next = (count: number): Marker[] => queue.take(count).map(({ marker }) => marker);
      // An earlier step may have fixed these too.
      for (const one of queue.unknown) settle([one], workbench.store.get(one.id) && NOT_REPORTED);
      const isOutdated = (): boolean => !queue.isCurrent;
      const hadTab = tabsOf(document.uri).length > 0;
      for (let target; (target = queue.targets[0]);) {
        const { problem } = target;
        if (isOutdated()) {
          const cured = await queue.catchUp(job.signal);
          // Extensions drop the problems of a closed file.
          if (hadTab && tabsOf(document.uri).length === 0) settle([...(cured ?? []), ...next(Infinity)], INTERRUPTED);
          else if (cured) settle(cured);
          else settle(next(Infinity), OVERLAPS);
          continue;
        }
        await inTurn(async () => {
          if (isOutdated()) return;
          queue.noteBeforeEdit();
          if (await fix(problem, document, editorSwitch, job))
            settle(next(isForWholeFile(picked.model.title) ? Infinity : 1));
          else if (!isOutdated()) settle(next(1), CHANGED_NOTHING);
        }).catch((error: unknown) => {
          job.signal.throwIfAborted();
          settle(next(1), messageOf(error));
        });
      }
    };

    const fixBatch: Parameters<CodeActionCache['visitFiles']>[2] = async (batch, { unanswered, tabless }) => {
      const editorSwitch = new ActiveEditorSwitch();
      const fixing = [...batch].map(async ([document, inFile]) => {
        for (const one of inFile) {
          const reason = document ? (tabless.get(one) ?? unanswered.get(one)) : CANNOT_OPEN;
          if (reason !== undefined) settle([one], reason);
        }
        const rest = inFile.filter((one) => open.has(one));
        if (document) await fixFile(document, rest, editorSwitch);
      });
      await Promise.allSettled(fixing);
      await editorSwitch.restore();
      await Promise.all(fixing);
    };
    await cache.closedFiles
      .undisturbed(() => cache.visitFiles(markers, job.signal, fixBatch, true))
      .catch((error: unknown) => settle([...open], job.signal.aborted ? 'Cancelled.' : messageOf(error)));
  };
}
