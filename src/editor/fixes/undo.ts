import * as vscode from 'vscode';
import { groupBy } from '../../core/collections';
import { isMirrored } from '../../core/markers/marker';
import type { Resource } from '../../core/markers/resource';
import { counted } from '../../core/text/wording';
import type { Workbench } from '../config/workbench';
import type { Debounced } from '../host/activity';
import { registerCommands, setContext } from '../host/commands';
import { runJob } from '../host/jobs';
import { Lifetime } from '../host/lifetime';
import { inform, warn } from '../host/messages';
import type { Tracker } from '../keeping/tracking/tracker';
import type { ClosedFiles } from '../sources/closedFiles/closedFiles';
import { keyOf, type Check } from '../sources/tools/check';
import type { Rechecks } from '../sources/tools/rechecks';
import type { Checkpoint } from './checkpoint';

const MAX_NAMED = 5;

/** Takes fixes back, and has their files checked again, also after the editor's own undo. */
export class Undo extends Lifetime {
  private last: Checkpoint | undefined;
  private lastFiles = new Set<Resource>();
  private readonly controllers = new WeakMap<Checkpoint, AbortController>();
  private readonly checks = new WeakMap<Checkpoint, readonly Check[]>();
  private readonly unchecked = new Map<Resource, Checkpoint>();
  private readonly checking: Debounced;

  constructor(
    private readonly workbench: Workbench,
    private readonly tracker: Tracker,
    private readonly closedFiles: ClosedFiles,
    private readonly rechecks: Rechecks,
  ) {
    super();
    this.checking = this.own(workbench.activity.debounce(300, () => this.checkAgain()));
    this.own(registerCommands({ undoFix: () => this.undo(this.last) }));
    this.own(
      vscode.workspace.onDidChangeTextDocument(({ document, reason }) => {
        const file = reason === undefined ? undefined : workbench.texts.resourceOf(document);
        if (file === undefined || !this.last || !this.lastFiles.has(file)) return;
        this.controllers.get(this.last)?.abort();
        this.checkSoon([file], this.last);
      }),
    );
  }

  /**
   * Makes this the fix that Undo Last Fix takes back.
   * @param checks those that read its files
   */
  offer(checkpoint: Checkpoint, checks: readonly Check[]): void {
    if (checkpoint.files.length === 0) return;
    this.checks.set(checkpoint, [...(this.checks.get(checkpoint) ?? []), ...checks]);
    this.last = checkpoint;
    this.lastFiles = new Set(checkpoint.files);
    this.controllers.set(checkpoint, new AbortController());
    setContext('canUndoFix', true);
  }

  /** Fires when the fix is undone. */
  signalOf(checkpoint: Checkpoint): AbortSignal {
    return (this.controllers.get(checkpoint) ?? new AbortController()).signal;
  }

  undo(checkpoint: Checkpoint | undefined): Promise<void> {
    const undoing = this.takeBack(checkpoint);
    this.workbench.activity.run(undoing);
    return undoing;
  }

  private async takeBack(checkpoint: Checkpoint | undefined): Promise<void> {
    const controller = checkpoint && this.controllers.get(checkpoint);
    if (!controller) return void inform('There is no fix to undo.');
    controller.abort();
    this.controllers.delete(checkpoint);
    if (checkpoint === this.last) setContext('canUndoFix', false);

    const restore = () => this.closedFiles.undisturbed(() => checkpoint.restore());
    const left = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Window, title: 'Undoing the fix' },
      restore,
    );
    await this.tracker.refresh(checkpoint.files);
    this.checkSoon(checkpoint.files, checkpoint);
    if (left.length === 0) return;
    const names = left.map((file) => this.workbench.resources.folders.placeOf(file).label).sort();
    this.workbench.log.warn(`Undo left these files as they are: ${names.join(', ')}`);
    const more =
      names.length > MAX_NAMED ? ` and ${counted(names.length - MAX_NAMED, 'more file')}, listed in the log` : '';
    void warn(
      `Restored ${counted(checkpoint.files.length - left.length, 'file')}. ` +
        `Left alone, because changed since the fix: ${names.slice(0, MAX_NAMED).join(', ')}${more}.`,
    );
  }

  private checkSoon(files: readonly Resource[], checkpoint: Checkpoint): void {
    for (const file of files) this.unchecked.set(file, checkpoint);
    this.checking.postpone();
  }

  private async checkAgain(): Promise<void> {
    const undone = [...this.unchecked];
    this.unchecked.clear();
    this.askServers(undone.map(([file]) => file));
    for (const [checkpoint, entries] of groupBy(undone, ([, one]) => one)) {
      // Undoing one's own typing in a fixed file is no reason to run tools.
      const files = await checkpoint.asLeftAmong(entries.map(([file]) => file));
      const checks = new Map(this.checks.get(checkpoint)?.map((check) => [keyOf(check), check]));
      if (files.length > 0) await this.rechecks.refresh([...checks.values()], files);
    }
  }

  /** Files that have a tab are looked at by themselves. */
  private askServers(undone: readonly Resource[]): void {
    const { workbench, closedFiles } = this;
    const shown = closedFiles.tabs.shownFiles();
    const files = undone.filter(
      (file) =>
        (!shown.has(file) || closedFiles.tabs.isLent(file)) &&
        (closedFiles.isChecked(file) || workbench.store.at(file).some(isMirrored)),
    );
    if (files.length === 0) return;
    void workbench.activity.followUp(() =>
      closedFiles.undisturbed(() =>
        runJob(workbench, 'checkFiles', 'Checking files', (job) => closedFiles.recheck(files, job, () => undefined)),
      ),
    );
  }
}
