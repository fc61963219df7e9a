import * as vscode from 'vscode';
import type { Marker } from '../../../core/markers/marker';
import type { Workbench } from '../../config/workbench';
import { UNATTENDED, type Job } from '../../host/job';
import { toEditorRange } from '../../host/ranges';
import { after, waitUntil } from '../../host/waiting';
import { INCOMPLETE } from '../editFix';
import type { StepFix } from '../resolution';
import type { Inquiry } from './inquiry';
import { CHANGED_NOTHING, EFFECT_MILLISECONDS, execute, type PickedAction } from './pickedAction';

/** For an action that cannot be rehearsed, and so runs for real, as it would from the light bulb. */
export function stepFixOf(workbench: Workbench, inquiry: Inquiry, picked: PickedAction, marker: Marker): StepFix {
  const { store, texts } = workbench;

  // Asks afresh, since a command's arguments hold positions from before the previous step.
  const runIn = async (document: vscode.TextDocument, job: Job): Promise<void> => {
    const wasSaved = !document.isDirty;
    const snapshot = texts.snapshotOf(document);
    const range = store.get(marker.id)?.range;
    await vscode.window.showTextDocument(document, { preview: false, selection: range && toEditorRange(range) });
    const answer = await inquiry.askNow(marker, document, job);
    const found = picked.offerIn(answer);
    if (typeof found === 'string') throw new Error(found);
    const { command, isIncomplete } = found.edits ? found : (await picked.resolve(found, answer, job)).offer;
    if (isIncomplete) throw new Error(INCOMPLETE);
    if (command && !snapshot.differsFromDocument()) await execute(command);
    const hasEffect = (): boolean => snapshot.differsFromDocument() || !store.get(marker.id);
    if (!(await waitUntil(hasEffect, after(EFFECT_MILLISECONDS), job.signal))) throw new Error(CHANGED_NOTHING);
    if (wasSaved && snapshot.differsFromDocument()) await document.save();
  };

  const run = async (job: Job): Promise<void> => {
    // An earlier step may have cured it too.
    if (!store.get(marker.id)) return;
    const silent = { ...UNATTENDED, signal: job.signal };
    await inquiry.visit([marker], silent, (_, document) => runIn(document, silent));
    const failure = inquiry.failures.get(marker.id);
    if (failure) throw new Error(failure.reason);
  };
  return { kind: 'step', marker, run };
}
