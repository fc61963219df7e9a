import * as vscode from 'vscode';
import { listOf } from '../../../core/collections';
import { forEachParallel } from '../../../core/concurrency';
import type { Resource } from '../../../core/model/markers/resource';
import { takesFile } from '../../../core/sources/tools/checkCommand';
import { checksOneFile, covers } from '../../../core/sources/tools/resolveCheck';
import { CHECK_LANES } from '../../../node/pipeline';
import { MAX_SINGLE_FILES } from '../../../node/tools/askAgain';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/backgroundActivity';
import { Lifetime } from '../../host/lifetime';
import { showError } from '../../host/messages';
import type { AutoRunConsent } from './autoRunConsent';
import type { CheckRuns } from './checkRuns';
import { byKey, declaredChecks, isBeingEdited, keyOf, type Check } from './checkSetup';
import type { Reruns } from './reruns';

/** What a check is to run on. `undefined` stands for the whole project. */
type Files = readonly (Resource | undefined)[];

/** Starts the checks that have `runOn`: when their folder is opened, and when files are saved. */
export class AutomaticRuns extends Lifetime {
  private readonly saved = new Set<Resource>();
  private readonly reacting: Debounced;

  constructor(
    private readonly workbench: Workbench,
    private readonly runs: CheckRuns,
    private readonly reruns: Reruns,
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
    const keptUpToDate = byKey(this.reruns.checks);
    for (const check of this.declaredFor('save').filter((one) => !keptUpToDate.has(keyOf(one)))) {
      const { declaration } = check;
      const files = places.flatMap(({ file, folder, path }) =>
        folder?.resource === check.folder && covers(declaration, path) ? file : [],
      );
      const isSingly = checksOneFile(declaration) && (takesFile(declaration) || files.length <= MAX_SINGLE_FILES);
      if (files.length > 0) this.startIfAllowed(check, isSingly ? files : [undefined]);
    }
  }

  private declaredFor(occasion: 'open' | 'save'): Check[] {
    return declaredChecks(this.workbench).filter(
      ({ folder, declaration }) =>
        listOf(declaration.runOn).includes(occasion) && !isBeingEdited(this.workbench, folder),
    );
  }

  private startIfAllowed(check: Check, files: Files): void {
    const { consent } = this;
    const answer = consent.answerFor(check);
    if (answer) this.start(check, files);
    if (answer !== undefined) return;
    consent
      .askIfNew(this.reruns.checks)
      .then(() => consent.answerFor(check) && this.start(check, files))
      .catch(showError);
  }

  private start(check: Check, files: Files): void {
    const run = (file: Resource | undefined): Promise<void> =>
      this.runs.startUnasked(check, { only: file === undefined ? undefined : [file] });
    this.workbench.activity.runAside(forEachParallel(files, CHECK_LANES, run));
  }
}
