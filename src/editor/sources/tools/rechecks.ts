import * as vscode from 'vscode';
import { getOrCreate } from '../../../core/collections';
import { fileOf } from '../../../core/model/markers/notebookCells';
import type { Resource } from '../../../core/model/markers/resource';
import { takesFile } from '../../../core/sources/tools/checkCommand';
import { runInLanes } from '../../../core/sources/tools/projectCheck';
import { canRunInCopy, commandForFiles, covers } from '../../../core/sources/tools/resolveCheck';
import type { Run, TextsByPath } from '../../../core/sources/tools/run';
import { CHECK_LANES } from '../../../node/pipeline';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/backgroundActivity';
import { Lifetime } from '../../host/lifetime';
import type { AutoRunConsent } from './autoRunConsent';
import type { CheckResults } from './checkResults';
import type { CheckRuns } from './checkRuns';
import { byKey, keyOf, type Check, type RunScope } from './checkSetup';
import { byPath, readToolTexts, unsavedFiles } from './toolInputTexts';

/** Asks checks again about files that a fix or its undo has changed, unsaved edits included. */
export class Rechecks extends Lifetime {
  /** The checks whose findings on a file are those of its unsaved text. That text may be thrown away. */
  private readonly askedUnsaved = new Map<Resource, Map<string, Check>>();
  /** By check key, every file that has had findings. Kept after a fix, since its undo brings the findings back. */
  private readonly reported = new Map<string, Set<Resource>>();
  private readonly following: Debounced;

  constructor(
    private readonly workbench: Workbench,
    private readonly runs: CheckRuns,
    private readonly results: CheckResults,
    private readonly consent: AutoRunConsent,
  ) {
    super();
    this.following = this.own(workbench.activity.debounce(300, () => this.followDiscarded()));
    const onEvent = (): void => {
      if (this.askedUnsaved.size > 0) this.following.schedule();
    };
    const { workspace } = vscode;
    this.own(workspace.onDidChangeTextDocument(onEvent));
    this.own(workspace.onDidCloseTextDocument(onEvent));
    this.own(workspace.onDidSaveNotebookDocument(onEvent));
  }

  /**
   * The checks that read some of the files.
   * @param owners the checks whose problems are being fixed
   */
  checksOf(files: readonly Resource[], owners: readonly Check[]): Check[] {
    const isAllowed = (check: Check): boolean => this.consent.answerFor(check) !== false;
    // A custom command may be a whole build, so it is rerun only when its own problems were fixed.
    const others = this.results.checks.filter(
      (check) => canRunInCopy(check.declaration) && isAllowed(check) && this.filesOf(check, files).length > 0,
    );
    const all = [...others, ...owners.filter((check) => canRunInCopy(check.declaration) || isAllowed(check))];
    return [...byKey(all).values()].filter(({ missing }) => !missing);
  }

  /** The files that a recheck would run on, or undefined if it runs on the whole project. */
  scopeOf(check: Check, files: readonly Resource[]): Resource[] | undefined {
    const isSingly = commandForFiles(check.declaration) !== undefined || takesFile(check.declaration);
    return isSingly ? this.filesOf(check, files) : undefined;
  }

  /** Updates only the findings of listed checks. A check that cannot read unsaved edits is skipped if there are any. */
  async run(checks: readonly Check[], files: readonly Resource[], signal: AbortSignal): Promise<Map<Check, Run[]>> {
    const runs = new Map<Check, Run[]>();
    await runInLanes(checks, CHECK_LANES, async (check) => {
      const isListed = this.results.isListed(check);
      for (const subject of await this.subjectsOf(check, files)) {
        const run = await (isListed ? this.runs.start(check, subject, signal) : this.runs.ask(check, subject, signal));
        if (run && !signal.aborted) getOrCreate(runs, check, () => []).push(run);
        for (const path of isListed ? (subject.texts?.keys() ?? []) : []) {
          const file = this.workbench.resources.ofPath(path);
          getOrCreate(this.askedUnsaved, file, () => new Map<string, Check>()).set(keyOf(check), check);
        }
      }
    });
    return runs;
  }

  /** Updates the listed findings for some files, in the background. */
  async refresh(checks: readonly Check[], files: readonly Resource[]): Promise<void> {
    const due = checks.filter((check) => this.results.isListed(check));
    if (due.length > 0)
      await this.workbench.jobs.run('check', 'Checking again', ({ signal }) => this.run(due, files, signal));
  }

  /** What a check that takes texts would say if some files had other texts. */
  async askWith(
    check: Check,
    files: readonly Resource[],
    texts: TextsByPath,
    signal: AbortSignal,
  ): Promise<Run | undefined> {
    const [subject] = canRunInCopy(check.declaration) ? await this.subjectsOf(check, files) : [];
    return (
      subject && this.runs.ask(check, { ...subject, texts: new Map([...(subject.texts ?? []), ...texts]) }, signal)
    );
  }

  private async subjectsOf(check: Check, files: readonly Resource[]): Promise<RunScope[]> {
    const only = this.scopeOf(check, files);
    const isRead = (file: Resource): boolean => only?.includes(file) ?? true;
    const unsaved = this.filesOf(check, unsavedFiles(this.workbench)).filter(isRead);
    if (only?.length === 0) return [];
    if (canRunInCopy(check.declaration))
      return [{ only, texts: byPath((await readToolTexts(this.workbench, unsaved)).values()) }];
    if (only) return only.flatMap((file) => (unsaved.includes(file) ? [] : { only: [file] }));
    return files.some((file) => unsaved.includes(fileOf(file))) ? [] : [{}];
  }

  /** A tool may also have findings in a file that its `files` leave out. */
  private filesOf(check: Check, resources: readonly Resource[]): Resource[] {
    const { store, resources: all } = this.workbench;
    const reported = getOrCreate(this.reported, keyOf(check), () => new Set<Resource>());
    for (const resource of store.resourcesOf(this.results.ownerOf(check))) reported.add(fileOf(resource));
    return [...new Set(resources.map(fileOf))].filter((file) => {
      const { folder, path } = all.folders.placeOf(file);
      return folder?.resource === check.folder && (reported.has(file) || covers(check.declaration, path));
    });
  }

  private async followDiscarded(): Promise<void> {
    const unsaved = unsavedFiles(this.workbench);
    const settled = [...this.askedUnsaved].filter(([file]) => !unsaved.includes(file));
    for (const [file] of settled) this.askedUnsaved.delete(file);
    const checks = new Map(settled.flatMap(([, own]) => [...own]));
    await this.refresh(
      [...checks.values()],
      settled.map(([file]) => file),
    );
  }
}
