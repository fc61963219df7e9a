import * as vscode from 'vscode';
import { groupBy } from '../../core/collections';
import { isFollowedWhenClosed } from '../../core/keeping/tracking/trackedFile';
import { Owner, type Marker } from '../../core/model/markers/marker';
import { fileOf, isInNotebook } from '../../core/model/markers/notebookCells';
import type { Resource } from '../../core/model/markers/resource';
import { messageOf } from '../../core/unknownValues';
import type { Workbench } from '../config/workbench';
import { prepareToSaveNotebooks, toEditorEdits } from '../host/edits';
import { SILENT_JOB, type Job } from '../host/jobs';
import { urisWithTabs } from '../host/tabs';
import type { Tracker } from '../keeping/tracking/tracker';
import { hasAutoSave, saveNow } from './autoSave';
import type { Checkpoint } from './checkpoint';
import { skipForbiddenWrites } from './forbiddenWrites';
import { filesOfPlan, guardPlan, reopenFiles, type FixPlan } from './plan';
import { canRetry, skip, skipAll, type Skip } from './resolution';

export interface CommitResult {
  /** The markers whose fix was applied. Only their tool can confirm that they are gone. */
  readonly fixed: readonly Marker[];
  readonly skipped: readonly Skip[];
}

/** Makes a plan's changes as one workspace edit with one undo, and then runs its steps. The plan must be current. */
export async function commitPlan(
  workbench: Workbench,
  tracker: Tracker,
  current: FixPlan,
  checkpoint: Checkpoint,
  job: Job,
): Promise<CommitResult> {
  const { log } = workbench;
  const fixed = [...current.alreadyFixed];
  const skipped: Skip[] = [];
  // Findings of reports and earlier checks are not refreshed after an edit, so they are retired here.
  const retiring = (marker: Marker): (() => Promise<void>) | undefined =>
    marker.owner !== Owner.user && isFollowedWhenClosed(marker) ? tracker.prepareToRetire(marker) : undefined;

  await checkpoint.around(filesOfPlan(current), current.operations, async () => {
    job.signal.throwIfAborted();
    const plan = await reopenFiles(await guardPlan(current, workbench), workbench);
    const markers = plan.merged.flatMap((fix) => fix.markers);
    const isBulk = markers.length > 1 || plan.skipped.some(canRetry) || checkpoint.files.length > 0;
    const retirements = markers.map(retiring);
    for (const one of plan.skipped) skipped.push(one);
    if (await applyChanges(workbench, plan, isBulk)) {
      for (const marker of markers) fixed.push(marker);
      await Promise.all(retirements.flatMap((retire) => retire?.() ?? []));
      for (const run of plan.merged.flatMap(({ afterwards }) => afterwards ?? []))
        await run().catch((error: unknown) => log.warn(`After "${plan.resolution.label}": ${messageOf(error)}`));
    } else {
      for (const fix of plan.merged)
        skipped.push(...skipAll(fix, 'VS Code refused the edit; a file may be read-only or have just changed.'));
    }

    for (const [run, steps] of groupBy(plan.steps, (step) => step.run)) {
      const due = new Map(steps.map(({ marker }) => [marker, retiring(marker)]));
      const onSkip = (marker: Marker, reason: string): void => {
        if (due.delete(marker)) skipped.push(skip(marker, reason));
      };
      try {
        job.signal.throwIfAborted();
        for (const one of await skipForbiddenWrites(workbench, plan.resolution.bounds, steps))
          if (one.kind === 'skip') onSkip(one.marker, one.reason);
        if (due.size > 0)
          await run(steps.length > 1 ? job : { ...SILENT_JOB, signal: job.signal }, [...due.keys()], onSkip);
      } catch (error) {
        for (const marker of due.keys()) onSkip(marker, job.signal.aborted ? 'Cancelled.' : messageOf(error));
      }
      for (const [marker, retire] of due) {
        await retire?.();
        fixed.push(marker);
      }
      if (steps.length === 1) job.advance(1, plan.steps.length);
    }
  });
  return { fixed, skipped };
}

async function applyChanges(workbench: Workbench, plan: FixPlan, isBulk: boolean): Promise<boolean> {
  const { texts } = workbench;
  const { edits, operations, merged } = plan;
  if (merged.length === 0) return true;
  // Reading the files for the checkpoint took a moment, in which the user may have typed.
  const isReopened = plan.reopenings.size > 0;
  if (!isReopened && [...new Set(merged.flatMap(({ basis }) => basis))].some((one) => one.differsFromDocument()))
    return false;

  const edit = new vscode.WorkspaceEdit();
  // Line ends go first: in the active editor VS Code merges them with an edit at offset 0, and the first kind wins.
  for (const [resource, end] of merged.flatMap(({ lineEnds = [] }) => [...lineEnds]))
    edit.set(texts.uriOf(resource), [vscode.TextEdit.setEndOfLine(vscode.EndOfLine[end === '\n' ? 'LF' : 'CRLF'])]);
  for (const [resource, inFile] of edits) edit.set(texts.uriOf(resource), toEditorEdits(inFile));
  for (const operation of operations) {
    const uri = texts.uriOf(operation.resource);
    if (operation.kind === 'create') edit.createFile(uri, { contents: new TextEncoder().encode(operation.text) });
    else if (operation.kind === 'rename') edit.renameFile(uri, texts.uriOf(operation.to));
    else edit.deleteFile(uri);
  }
  const saved = filesToSave(workbench, plan, isBulk).filter((file) => !isInNotebook(file));
  const [shown, isSpanning] = [urisWithTabs(), new Set([...edits.keys()].map(fileOf)).size > 1];
  const saveNotebooks = prepareToSaveNotebooks(
    workbench,
    edits.keys(),
    ({ uri }) => savesRefactorings() && (isSpanning || !shown.has(String(uri))),
  );
  if (!(await vscode.workspace.applyEdit(edit, { isRefactoring: true }))) return false;
  const documentsOf = (files: Iterable<Resource>) => [...files].flatMap((file) => texts.documentOf(file) ?? []);
  // Save now. After a later auto save, the save actions would look like the user's change, and block Undo.
  const early = isBulk ? documentsOf(edits.keys()).filter(hasAutoSave) : [];
  const unsaved = [...new Set([...documentsOf(saved), ...early])].filter(({ isDirty }) => isDirty);
  await Promise.all(unsaved.map(saveNow));
  await saveNotebooks();
  return true;
}

/** VS Code saves a refactoring only if it spans files. */
function filesToSave({ texts }: Workbench, plan: FixPlan, isBulk: boolean): Resource[] {
  if (!savesRefactorings()) return [];
  if (plan.operations.length > 0) return filesOfPlan(plan);
  if (plan.edits.size > 1) return [];
  const shown = urisWithTabs();
  return [...plan.edits.keys()].filter((file) => {
    const document = texts.documentOf(file);
    if (document?.isDirty || document?.isUntitled) return false;
    // A closed file would stay unsaved in a new tab, and a later save action would look like the user's change.
    return !document || !shown.has(String(document.uri)) || (isBulk && hasSaveActions(document));
  });
}

function savesRefactorings(): boolean {
  return vscode.workspace.getConfiguration('files.refactoring').get('autoSave', true);
}

function hasSaveActions(document: vscode.TextDocument): boolean {
  const settings = vscode.workspace.getConfiguration(undefined, document);
  const switches = [
    'editor.formatOnSave',
    'files.trimTrailingWhitespace',
    'files.insertFinalNewline',
    'files.trimFinalNewlines',
  ];
  return (
    switches.some((key) => settings.get(key) === true) ||
    Object.values(settings.get<object>('editor.codeActionsOnSave', {})).some((when) => when && when !== 'never')
  );
}
