import * as vscode from 'vscode';
import { serialQueue } from '../../../core/concurrency';
import { globFor } from '../../../core/globs';
import { isMirrored, Owner } from '../../../core/model/markers/marker';
import { isInNotebook } from '../../../core/model/markers/notebookCells';
import { nameOf, type Resource } from '../../../core/model/markers/resource';
import { checkSummaryOf } from '../../../core/sources/closedFiles/checkSummary';
import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { foreignDiagnostics } from '../../host/diagnostics';
import { runJob, SILENT_JOB, type Job } from '../../host/jobs';
import { Lifetime } from '../../host/lifetime';
import { askForFolder, inform, showError, withoutIcons } from '../../host/messages';
import { tabsOf, uriOfTab } from '../../host/tabs';
import type { Tracker } from '../../keeping/tracking/tracker';
import type { DiagnosticMirror } from '../diagnosticMirror';
import type { Scans } from '../scan/scans';
import { BackgroundTabs } from './backgroundTabs';
import { DiagnosticsWait, type WaitPurpose } from './diagnosticsWait';
import { StoredProblems } from './storedProblems';

/** Has language extensions check files that are not open, and keeps what they find. */
export class ClosedFiles extends Lifetime {
  readonly tabs: BackgroundTabs;
  readonly diagnosticsWait: DiagnosticsWait;
  readonly kept: StoredProblems;
  /** A lock for work that edits documents or reads their diagnostics. */
  readonly undisturbed = serialQueue();

  constructor(
    private readonly workbench: Workbench,
    private readonly scans: Scans,
    private readonly mirror: DiagnosticMirror,
    tracker: Tracker,
  ) {
    super();
    this.diagnosticsWait = this.own(new DiagnosticsWait(workbench, (file) => mirror.mute(file)));
    this.tabs = new BackgroundTabs(
      workbench,
      (file) => mirror.mute(file),
      (uri) => this.onUsersTab(uri),
    );
    const onKept = (file: Resource): void => {
      const uri = workbench.texts.uriOf(file);
      if (tabsOf(uri).length > 0) this.onUsersTab(uri);
    };
    this.kept = this.own(new StoredProblems(workbench, mirror, tracker, onKept));
    this.own(tracker.onDidMove((move) => mirror.moveChecked(move).forEach(onKept)));
    this.own(
      registerCommands({
        checkFiles: (clicked, selected) =>
          this.run(Array.isArray(selected) && selected.length > 0 ? selected : [clicked]),
        forgetCheckedFiles: () => mirror.forgetChecked(),
      }),
    );
    this.own(vscode.window.tabGroups.onDidChangeTabs((event) => this.onTabs(event)));
  }

  isChecked(file: Resource): boolean {
    return this.mirror.isChecked(file);
  }

  get hasCheckedAny(): boolean {
    return this.mirror.hasChecked;
  }

  /** Checks the workspace's files that have the same extension as one of these, or else the same name. */
  async checkLike(examples: readonly Resource[]): Promise<void> {
    const { workbench, scans } = this;
    const endings = new Set(examples.map((file) => nameOf(file).replace(/^.*(?=\.)/, '')));
    const selector = { files: [...endings].map((ending) => `**/*${globFor(ending)}`), contentTypes: [] };
    const roots = workbench.resources.folders.all.map(({ resource }) => resource);
    await runJob(workbench, 'checkFiles', 'Checking files', async (job) =>
      this.check((await scans.filesUnder(roots, job.signal, selector)).sort(), job),
    );
  }

  /**
   * Has extensions check files again after an edit. `onBatch` is called while the files still have their tabs. Problems
   * are kept only for files that had kept problems before.
   */
  async recheck(
    files: readonly Resource[],
    job: Job,
    onBatch: (answered: ReadonlyMap<Resource, vscode.TextDocument>) => void,
  ): Promise<void> {
    const { mirror, tabs } = this;
    const shown = tabs.shownFiles();
    const isClosed = (file: Resource): boolean => !isInNotebook(file) && (!shown.has(file) || tabs.isLent(file));
    const kept = new Set(
      files.filter(
        (file) => mirror.isChecked(file) || (isClosed(file) && this.workbench.store.at(file).some(isMirrored)),
      ),
    );
    await this.waitForDiagnostics(files, 'fix', job, (answered) => {
      for (const [file, { uri }] of answered) if (kept.has(file)) mirror.keep(uri);
      onBatch(answered);
    });
  }

  private async run(given: readonly unknown[]): Promise<void> {
    const { resources, activity } = this.workbench;
    const picked = given.filter((uri) => uri instanceof vscode.Uri).map((uri) => resources.of(uri));
    const roots = picked.length > 0 ? picked : resources.folders.all.map(({ resource }) => resource);
    if (roots.length === 0) return void askForFolder();
    const checking = runJob(this.workbench, 'checkFiles', 'Checking files', async (job) => {
      const files = await this.scans.filesUnder(roots, job.signal);
      this.mirror.forgetChecked(roots, new Set(files));
      return { files, ...(await this.check(files.sort(), job)) };
    });
    activity.run(checking.catch(() => undefined));
    const result = await checking;
    if (result) tellChecked(this.workbench, result).catch(showError);
  }

  /** Resolves to the files that got no answer, and how many of them had no tab. */
  private async check(files: readonly Resource[], job: Job): Promise<{ unchecked: Resource[]; tabless: number }> {
    const { mirror } = this;
    const unchecked = new Set(files);
    job.advance(0, files.length);
    const tabless = await this.waitForDiagnostics(files, 'check', job, (answered, batch) => {
      for (const [file, document] of batch) {
        if (!document) continue;
        if (answered.has(file)) unchecked.delete(file);
        // Keep a partial answer, from only some of the extensions, unless it would replace a full result.
        if (answered.has(file) || (!mirror.isChecked(file) && foreignDiagnostics(document.uri).length > 0))
          mirror.keep(document.uri);
      }
    });
    return { unchecked: [...unchecked], tabless };
  }

  /** Resolves to the number of files for which there was no room. */
  private async waitForDiagnostics(
    files: readonly Resource[],
    purpose: WaitPurpose,
    job: Job,
    onBatch: (
      answered: ReadonlyMap<Resource, vscode.TextDocument>,
      batch: ReadonlyMap<Resource, vscode.TextDocument | undefined>,
    ) => void,
  ): Promise<number> {
    let withoutRoom = 0;
    await this.tabs.visit(files, job.signal, async (batch, tabless) => {
      withoutRoom += tabless.size;
      let done = 0;
      const advanceTo = (count: number): void => {
        if (count > done) job.advance(count - done, files.length);
        done = Math.max(done, count);
      };
      const documents = [...batch.values()].filter((document) => document !== undefined);
      const unanswered = await this.diagnosticsWait.wait(documents, purpose, job.signal, advanceTo);
      const answered = new Map<Resource, vscode.TextDocument>();
      // Many extensions skip a file that has no tab, so its answer is never complete.
      for (const [file, document] of batch)
        if (document && !unanswered.has(document) && !tabless.has(file)) answered.set(file, document);
      onBatch(answered, batch);
      advanceTo(batch.size);
    });
    return withoutRoom;
  }

  /** While the user has a checked file open, its live diagnostics replace the kept problems. */
  private onTabs({ opened, closed }: vscode.TabChangeEvent): void {
    const { resources } = this.workbench;
    const urisOf = (tabs: readonly vscode.Tab[]): vscode.Uri[] => tabs.flatMap((tab) => uriOfTab(tab) ?? []);
    const shown = closed.length > 0 ? this.tabs.shownFiles() : undefined;
    for (const uri of urisOf(closed)) if (!shown?.has(resources.of(uri))) this.mirror.setLive(uri, false);
    for (const uri of urisOf(opened)) if (!this.tabs.isLent(resources.of(uri))) this.onUsersTab(uri);
  }

  private onUsersTab(uri: vscode.Uri): void {
    const { resources, activity } = this.workbench;
    this.mirror.unmute(uri);
    if (this.mirror.isChecked(resources.of(uri))) activity.run(this.goLive(uri));
  }

  private async goLive(uri: vscode.Uri): Promise<void> {
    await this.diagnosticsWait.waitPassively(await vscode.workspace.openTextDocument(uri), SILENT_JOB.signal);
    if (this.tabs.shownFiles().has(this.workbench.resources.of(uri))) this.mirror.setLive(uri, true);
  }
}

/** Shows what Check Files found, with a button that lists the files that got no answer. */
async function tellChecked(
  { store, texts }: Workbench,
  { files, unchecked, tabless }: { files: readonly Resource[]; unchecked: readonly Resource[]; tabless: number },
): Promise<void> {
  const found = files.flatMap((file) => store.at(file).filter(({ owner }) => owner === Owner.checked));
  const hints = found.filter(({ attributes }) => attributes.severity === 'hint').length;
  const summary = checkSummaryOf({
    checked: files.length - unchecked.length,
    unchecked: unchecked.length,
    tabless,
    problems: found.length - hints,
    hints,
  });
  if (!(await inform(summary, ...(unchecked.length > 0 ? ['Show Not Checked'] : [])))) return;

  const items = unchecked.map((file) => {
    const uri = texts.uriOf(file);
    return { uri, label: withoutIcons(nameOf(file)), description: withoutIcons(vscode.workspace.asRelativePath(uri)) };
  });
  const picked = await vscode.window.showQuickPick(items, { title: 'Files Not Checked', matchOnDescription: true });
  if (picked) await vscode.commands.executeCommand('vscode.open', picked.uri);
}
