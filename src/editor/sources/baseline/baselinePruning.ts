import * as vscode from 'vscode';
import { serialQueue } from '../../../core/concurrency';
import { fileOf } from '../../../core/model/markers/notebookCells';
import type { Resource } from '../../../core/model/markers/resource';
import { counted } from '../../../core/model/text/wording';
import type { FolderNote } from '../../../core/presentation/listings/folderNote';
import { BASELINE_PATH, totalCountOf, type BaselineEntry } from '../../../core/sources/baseline/baseline';
import {
  describePruning,
  verdictsOn,
  withoutStale,
  type Verdicts,
} from '../../../core/sources/baseline/unmatchedEntries';
import { messageOf } from '../../../core/unknownValues';
import { pickFolder } from '../../config/configEditing';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/backgroundActivity';
import { registerCommands } from '../../host/commands';
import { writeBytes } from '../../host/fileBytes';
import { runJob } from '../../host/jobs';
import { Lifetime } from '../../host/lifetime';
import { inform } from '../../host/messages';
import { WriteAccess } from '../../host/writeAccess';
import { showFolderNotes } from '../folderNotes';
import type { Check } from '../tools/checkSetup';
import type { Checks } from '../tools/index';
import { unsavedFiles } from '../tools/toolInputTexts';
import type { BaselineCoverage } from './baselineCoverage';
import type { Baselines } from './baselines';
import { checkStatesIn } from './checkStates';

const NOTE_DELAY_MILLISECONDS = 700;

interface Services {
  readonly baselines: Baselines;
  readonly coverage: BaselineCoverage;
  readonly checks: Checks;
}

/** Prune Baseline, and the note that offers it while a baseline is known to have stale entries. */
export class BaselinePruning extends Lifetime {
  private readonly noting: Debounced;
  private notes = new Map<Resource, FolderNote>();
  /** Counts the changes of problems, so that a note which one has overtaken is not shown. */
  private changes = 0;

  constructor(
    private readonly workbench: Workbench,
    private readonly services: Services,
  ) {
    super();
    const { activity, fileEvents } = workbench;
    const { baselines, checks } = services;
    const inTurn = serialQueue();
    this.noting = this.own(activity.debounce(NOTE_DELAY_MILLISECONDS, () => inTurn(() => this.showNotes())));
    const noteSoon = (): void => {
      if (baselines.folders.length + this.notes.size > 0) this.noting.schedule();
    };
    this.own(registerCommands({ pruneBaseline: () => this.prune() }));
    this.own(baselines.onDidMatch((files) => this.onDidMatch(files)));
    this.own(checks.results.onDidChange(noteSoon));
    this.own(fileEvents.onDidChange(noteSoon));
    // An event with no changes means that the document has become dirty or clean.
    this.own(vscode.workspace.onDidChangeTextDocument(({ contentChanges }) => contentChanges.length || noteSoon()));
    this.own(vscode.workspace.onDidCloseTextDocument(noteSoon));
  }

  private onDidMatch(files: readonly Resource[]): void {
    // Typing cannot change a note, since no entry of an unsaved file is stale.
    const unsaved = new Set(unsavedFiles(this.workbench));
    if (files.every((file) => unsaved.has(fileOf(file)))) return;
    this.changes++;
    this.noting.postpone();
  }

  private async showNotes(): Promise<void> {
    const { baselines, checks } = this.services;
    const { changes } = this;
    const notes = new Map<Resource, FolderNote>();
    for (const folder of baselines.folders.filter((one) => !baselines.hasFault(one))) {
      const unmatched = baselines.stateOf(folder)?.unmatched ?? [];
      if (unmatched.length === 0) continue;
      // Finding all checks reads the project, so first see whether those that have run leave anything to say.
      const { stale } = await this.judge(folder, unmatched, checks.results.checks);
      const count = stale.length > 0 ? totalCountOf((await this.judge(folder, stale)).stale) : 0;
      if (count === 0) continue;
      const message = counted(count, 'stale baseline entry', 'stale baseline entries');
      notes.set(folder, { message, command: 'markers.pruneBaseline', button: 'Prune' });
    }
    if (changes !== this.changes) return;
    this.notes = notes;
    showFolderNotes(this.workbench.store, 'baseline', notes);
  }

  /** @param among the checks to consider, if not all */
  private async judge(
    folder: Resource,
    unmatched: readonly BaselineEntry[],
    among?: readonly Check[],
  ): Promise<Verdicts> {
    const { baselines, coverage, checks } = this.services;
    const states = await checkStatesIn(this.workbench, checks, folder, [], among);
    return verdictsOn(unmatched, await coverage.onDisk(folder, states), baselines.linesIn(folder));
  }

  private async prune(): Promise<void> {
    const { workbench } = this;
    const { baselines } = this.services;
    const [noted, another] = this.notes.keys();
    const folder = noted && !another ? noted : await pickFolder(workbench, 'Prune the baseline of which folder?');
    if (folder === undefined) return;
    const file = baselines.fileOf(folder);

    const verdicts = await runJob(workbench, 'check', 'Pruning the baseline', async ({ signal }) => {
      await workbench.activity.whenIdle();
      const fault = await baselines.load(folder);
      if (fault !== undefined) throw new Error(`${BASELINE_PATH} is left as it is. ${messageOf(fault)}`);
      const state = baselines.stateOf(folder);
      if (!state) throw new Error(`There is no ${BASELINE_PATH} to prune. Run Record Problems as Baseline first.`);
      const { changes } = this;
      const judged = await this.judge(folder, state.unmatched);
      if (judged.stale.length === 0) return judged;

      await new WriteAccess(workbench, 'workspace').check(file);
      if ((await baselines.textOf(folder)) !== state.text || changes !== this.changes)
        throw new Error(`${BASELINE_PATH} is left as it is, because it or the problems changed meanwhile. Try again.`);
      signal.throwIfAborted();
      await writeBytes(workbench.resources.uriOf(file), withoutStale(state.text, state, judged));
      await baselines.load(folder);
      return judged;
    });
    this.noting.flush();
    if (verdicts) void tellPruned(verdicts);
  }
}

async function tellPruned(verdicts: Verdicts): Promise<void> {
  const buttons = verdicts.unverified.length + verdicts.withoutFile.length > 0 ? ['Check Project'] : [];
  if (await inform(describePruning(verdicts, BASELINE_PATH), ...buttons))
    await vscode.commands.executeCommand('markers.checkProject');
}
