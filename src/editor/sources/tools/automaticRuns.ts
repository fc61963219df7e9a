import * as vscode from 'vscode';
import { listOf } from '../../../core/collections';
import { forEachParallel } from '../../../core/concurrency';
import { compileGlobs } from '../../../core/globs';
import type { Resource } from '../../../core/model/markers/resource';
import { takesFile } from '../../../core/sources/tools/checkCommand';
import { isDeclared } from '../../../core/sources/tools/projectCheck';
import { checksOneFile, resolveCheck } from '../../../core/sources/tools/resolveCheck';
import { CHECK_LANES } from '../../../node/pipeline';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/backgroundActivity';
import { Lifetime } from '../../host/lifetime';
import { showError } from '../../host/messages';
import type { AutoRunConsent } from './autoRunConsent';
import type { CheckChoices } from './checkChoices';
import type { CheckRuns } from './checkRuns';
import { byKey, declaredChecks, keyOf, type Check } from './checkSetup';

/** With more files saved at once, as by a bulk fix, one run on the whole project is quicker. */
const MAX_SINGLE_FILES = 4;

/** What a check is to run on. `undefined` stands for the whole project. */
type Files = readonly (Resource | undefined)[];

/** Starts checks by themselves: when their folder is opened, and when files are saved. */
export class AutomaticRuns extends Lifetime {
  private readonly saved = new Set<Resource>();
  private readonly reacting: Debounced;
  /** The last message shown for each check, so that a check that fails on every save is reported once. */
  private readonly said = new Map<string, string>();

  constructor(
    private readonly workbench: Workbench,
    private readonly runs: CheckRuns,
    private readonly choices: CheckChoices,
    private readonly consent: AutoRunConsent,
  ) {
    super();
    this.reacting = this.own(workbench.activity.debounce(150, () => this.onSaves()));
    const { configuration, resources, texts } = workbench;
    const onSave = (file: Resource): void => {
      this.saved.add(file);
      this.reacting.postpone();
    };
    this.own(vscode.workspace.onDidSaveTextDocument((document) => onSave(texts.resourceOf(document))));
    this.own(vscode.workspace.onDidSaveNotebookDocument(({ uri }) => onSave(resources.of(uri))));
    this.own(vscode.workspace.onDidGrantWorkspaceTrust(() => this.onOpen(configuration.folders)));
    this.own(configuration.onDidChangeFolders(({ added }) => this.onOpen(added)));
    this.onOpen(configuration.folders);
  }

  private onOpen(folders: readonly Resource[]): void {
    for (const check of this.declaredFor('open'))
      if (folders.includes(check.folder) && !takesFile(check.declaration)) this.startIfAllowed(check, [undefined]);
  }

  private onSaves(): void {
    const places = [...this.saved].map((file) => ({ file, ...this.workbench.resources.folders.placeOf(file) }));
    this.saved.clear();
    const checks = byKey([...this.declaredFor('save'), ...this.choices.keptUpToDate]);
    for (const check of checks.values()) {
      const { declaration } = check;
      const matches = compileGlobs(resolveCheck(declaration).files);
      const files = places.flatMap(({ file, folder, path }) =>
        folder?.resource === check.folder && matches(path) ? file : [],
      );
      const isSingly = checksOneFile(declaration) && (takesFile(declaration) || files.length <= MAX_SINGLE_FILES);
      if (files.length === 0 || this.consent.isAllForbidden) continue;
      // A detected check needs no consent: its command is ours, and the user has ticked it.
      if (!isDeclared(check) && !check.isFromWorkspace) this.start(check, isSingly ? files : [undefined]);
      else this.startIfAllowed(check, isSingly ? files : [undefined]);
    }
  }

  private declaredFor(occasion: 'open' | 'save'): Check[] {
    const { configuration, texts } = this.workbench;
    return declaredChecks(this.workbench).filter(({ folder, declaration }) => {
      // An unsaved markers.json may hold half a command.
      const isBeingEdited = texts.documentOf(configuration.sourceOf(folder)?.resource ?? '')?.isDirty;
      return listOf(declaration.runOn).includes(occasion) && !isBeingEdited;
    });
  }

  private startIfAllowed(check: Check, files: Files): void {
    const { consent } = this;
    const answer = consent.answerFor(check);
    if (answer) this.start(check, files);
    if (answer !== undefined) return;
    consent
      .askIfNew()
      .then(() => consent.answerFor(check) && this.start(check, files))
      .catch(showError);
  }

  private start(check: Check, files: Files): void {
    const { activity, jobs } = this.workbench;
    const work = jobs.run('check', `Running ${check.title}`, ({ signal }) =>
      forEachParallel(files, CHECK_LANES, async (file) => {
        const run = await this.runs.start(check, { only: file === undefined ? undefined : [file] }, signal);
        // Half-written code stops a tool all the time, and the view says so.
        if (!run || run.verdict === 'stoppedEarly') return;
        const words = run.caveats.map(({ message }) => message).join();
        if (words && words !== this.said.get(keyOf(check))) void this.runs.tell([run]);
        this.said.set(keyOf(check), words);
      }),
    );
    activity.run(work);
  }
}
