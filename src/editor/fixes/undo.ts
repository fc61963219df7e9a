import * as vscode from 'vscode';
import { isMirrored } from '../../core/model/markers/marker';
import type { Resource } from '../../core/model/markers/resource';
import { counted } from '../../core/model/text/wording';
import type { Workbench } from '../config/workbench';
import type { Debounced } from '../host/backgroundActivity';
import { registerCommands, setContext } from '../host/commands';
import { runJob } from '../host/jobs';
import { Lifetime } from '../host/lifetime';
import { inform, warn } from '../host/messages';
import type { Tracker } from '../keeping/tracking/tracker';
import type { ClosedFiles } from '../sources/closedFiles/closedFiles';
import { keyOf, type Check } from '../sources/tools/checkSetup';
import type { Rechecks } from '../sources/tools/rechecks';
import type { Checkpoint } from './checkpoint';

const MAX_NAMED = 5;
/** Kept low, because each checkpoint holds the bytes of its files. */
const MAX_RECENT = 10;

/** Undoes fixes and checks their files again, also after the editor's own undo. */
export class Undo extends Lifetime {
  /** The newest first. The editor's own undo can go back through several. */
  private recent: readonly Checkpoint[] = [];
  private readonly controllers = new WeakMap<Checkpoint, AbortController>();
  private readonly checks = new WeakMap<Checkpoint, readonly Check[]>();
  private readonly unchecked = new Set<Resource>();
  /** Undone, and not yet checked. A notice's button can undo a fix that is no longer recent. */
  private readonly restored = new Set<Checkpoint>();
  private readonly checking: Debounced;

  constructor(
    private readonly workbench: Workbench,
    private readonly tracker: Tracker,
    private readonly closedFiles: ClosedFiles,
    private readonly rechecks: Rechecks,
  ) {
    super();
    this.checking = this.own(workbench.activity.debounce(300, () => this.checkAgain()));
    this.own(registerCommands({ undoFix: () => this.undo(this.recent[0]) }));
    this.own(
      vscode.workspace.onDidChangeTextDocument(({ document, reason }) => {
        const file = reason === undefined ? undefined : workbench.texts.resourceOf(document);
        if (file === undefined) return;
        const [last] = this.recent;
        if (last?.has(file)) this.controllers.get(last)?.abort();
        if (this.recent.some((checkpoint) => checkpoint.has(file))) this.checkSoon([file]);
      }),
    );
  }

  /**
   * Makes this the fix that Undo Last Fix reverts.
   * @param checks the checks that read the fix's files
   */
  offer(checkpoint: Checkpoint, checks: readonly Check[]): void {
    if (checkpoint.files.length === 0) return;
    this.checks.set(checkpoint, [...(this.checks.get(checkpoint) ?? []), ...checks]);
    this.recent = [...new Set([checkpoint, ...this.recent])].slice(0, MAX_RECENT);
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
    if (checkpoint === this.recent[0]) setContext('canUndoFix', false);

    const restore = () => this.closedFiles.undisturbed(() => checkpoint.restore());
    const left = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Window, title: 'Undoing the fix' },
      restore,
    );
    await this.tracker.refresh(checkpoint.files);
    this.restored.add(checkpoint);
    this.checkSoon(checkpoint.files);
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

  private checkSoon(files: readonly Resource[]): void {
    for (const file of files) this.unchecked.add(file);
    this.checking.postpone();
  }

  private async checkAgain(): Promise<void> {
    const [undone, checkpoints] = [[...this.unchecked], new Set([...this.recent, ...this.restored])];
    this.unchecked.clear();
    this.restored.clear();
    this.askServers(undone);
    const [files, checks] = [new Set<Resource>(), new Map<string, Check>()];
    for (const checkpoint of checkpoints) {
      // Undoing one's own typing in a fixed file is no reason to run tools.
      const asLeft = await checkpoint.asLeftAmong(undone.filter((file) => checkpoint.has(file)));
      for (const file of asLeft) files.add(file);
      for (const check of (asLeft.length > 0 && this.checks.get(checkpoint)) || []) checks.set(keyOf(check), check);
    }
    await this.rechecks.refresh([...checks.values()], [...files]);
  }

  /** Extensions recheck open files by themselves, so only closed files are handled here. */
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
