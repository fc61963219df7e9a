import { StringDecoder } from 'node:string_decoder';
import * as vscode from 'vscode';
import { listOf } from '../../../core/collections';
import type { CheckDeclaration } from '../../../core/declarations/reportSchema';
import { reportOwner } from '../../../core/markers/marker';
import type { Resource } from '../../../core/markers/resource';
import { takesFile } from '../../../core/reports/checkCommand';
import { findingCountOf } from '../../../core/reports/importedReport';
import { compileGlobs } from '../../../core/text/globs';
import { counted } from '../../../core/text/wording';
import { messageOf } from '../../../core/unknowns';
import { checkFolder } from '../../../node/pipeline';
import { setupOf } from '../../config/folderSetup';
import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import type { Job } from '../../host/job';
import { runJob } from '../../host/jobs';
import { Lifetime } from '../../host/lifetime';
import { askForFolder, choose, inform, warn } from '../../host/messages';
import type { Findings } from './findings';

interface Check {
  readonly folder: Resource;
  readonly declaration: CheckDeclaration;
}

/** Runs the commands under `checks` in markers.json, and shows what they find. */
export class Checks extends Lifetime {
  private readonly running = new Map<string, AbortController>();
  /** What each check that has run has put in the store. */
  private readonly shown = new Map<string, { readonly owner: string; readonly home: Resource }>();
  /** The last failure of each check, so that one which fails on every save says so once. */
  private readonly failures = new Map<string, string>();
  private channel: vscode.OutputChannel | undefined;

  constructor(
    private readonly workbench: Workbench,
    private readonly findings: Findings,
  ) {
    super();
    this.own(registerCommands({ runCheck: (id) => this.runByHand(id) }));
    this.own(vscode.workspace.onDidSaveTextDocument((document) => this.onSave(workbench.texts.resourceOf(document))));
    this.own(vscode.workspace.onDidGrantWorkspaceTrust(() => this.runAutomatically('open', this.all())));
    this.own(workbench.configuration.onDidChange(() => this.dropUndeclared()));
    this.runAutomatically('open', this.all());
  }

  private all(): Check[] {
    const { tools } = this.workbench.configuration.registry;
    return [...tools].flatMap(([folder, { checks }]) => checks.map((declaration) => ({ folder, declaration })));
  }

  private async runByHand(argument: unknown): Promise<void> {
    const { resources, texts } = this.workbench;
    if (resources.folders.all.length === 0) return void askForFolder();
    if (!vscode.workspace.isTrusted) return void inform('Checks run commands, so they need a trusted workspace.');
    const all = this.all();
    const ids = [...new Set(all.map(({ declaration }) => declaration.id))];
    if (ids.length === 0) return void inform('No check is declared. Add one under "checks" in markers.json.');
    const id = await choose(
      ids.map((candidate) => ({ id: candidate, label: candidate })),
      'Which check should run?',
      ids.length > 1 ? argument : (argument ?? ids[0]),
    );
    if (id === undefined) return;
    if (!ids.includes(id)) throw new Error(`Unknown check "${id}". Choose from: ${ids.join(', ')}.`);

    const document = vscode.window.activeTextEditor?.document;
    const active = document && texts.resourceOf(document);
    const fits = ({ folder, declaration }: Check): boolean =>
      !takesFile(declaration) || (active !== undefined && resources.folders.folderOf(active)?.resource === folder);
    const checks = all.filter((check) => check.declaration.id === id && fits(check));
    if (checks.length === 0) return void inform(`The check "${id}" works on one file. Open one first.`);
    for (const check of checks) this.failures.delete(keyOf(check));
    await Promise.all(checks.map((check) => this.start(check, active, false)));
  }

  private onSave(file: Resource): void {
    const { folder, path } = this.workbench.resources.folders.placeOf(file);
    const concerned = this.all().filter(
      (check) => check.folder === folder?.resource && compileGlobs(check.declaration.files)(path),
    );
    this.runAutomatically('save', concerned, file);
  }

  private runAutomatically(occasion: 'open' | 'save', checks: readonly Check[], file?: Resource): void {
    const { configuration, texts } = this.workbench;
    for (const check of vscode.workspace.isTrusted ? checks : []) {
      // An unsaved markers.json may hold half a command.
      const isBeingEdited = texts.documentOf(configuration.sourceOf(check.folder)?.resource ?? '')?.isDirty;
      const lacksFile = file === undefined && takesFile(check.declaration);
      if (listOf(check.declaration.runOn).includes(occasion) && !isBeingEdited && !lacksFile)
        void this.start(check, file, true);
    }
  }

  /** A new run of a check ends the one before it. */
  private start(check: Check, file: Resource | undefined, isQuiet: boolean): Promise<void> {
    const only = takesFile(check.declaration) ? file : undefined;
    const key = `${keyOf(check)} ${only}`;
    this.running.get(key)?.abort();
    const controller = new AbortController();
    this.running.set(key, controller);

    const title = `Running ${check.declaration.id}`;
    const run = async (job: Job): Promise<void> => {
      job.signal.addEventListener('abort', () => controller.abort());
      try {
        const count = await this.run(check, only, controller.signal);
        this.failures.delete(keyOf(check));
        if (!isQuiet) void inform(`The check "${check.declaration.id}" found ${counted(count, 'problem')}.`);
      } catch (error) {
        this.output.appendLine(messageOf(error));
        if (!controller.signal.aborted) this.reportFailure(check, messageOf(error));
      } finally {
        if (this.running.get(key) === controller) this.running.delete(key);
      }
    };
    const work = isQuiet ? this.workbench.jobs.run('check', title, run) : runJob(this.workbench, 'check', title, run);
    this.workbench.activity.run(work);
    return work;
  }

  /** Resolves to the number of findings. */
  private async run(check: Check, only: Resource | undefined, signal: AbortSignal): Promise<number> {
    const { resources, configuration } = this.workbench;
    const { folder, declaration } = check;
    const decoder = new StringDecoder();
    this.output.appendLine(`> ${declaration.id}: ${[declaration.command].flat().join(' ')}`);
    const { report, file } = await checkFolder(setupOf(this.workbench, folder), declaration, {
      signal,
      file: only === undefined ? '' : resources.uriOf(only).fsPath,
      onOutput: (bytes) => this.output.append(decoder.write(bytes)),
      read: (source, base) => this.findings.read(source, folder, base, signal),
    });
    signal.throwIfAborted();

    // Under the report's own name, so that its findings do not double if `reports` names it too.
    const home =
      file === undefined ? (configuration.sourceOf(folder)?.resource ?? folder) : resources.of(vscode.Uri.file(file));
    const owner = reportOwner(file === undefined ? keyOf(check) : home);
    this.shown.set(keyOf(check), { owner, home });
    await this.findings.show(owner, home, report, only);
    return findingCountOf(report);
  }

  private reportFailure(check: Check, reason: string): void {
    if (this.failures.get(keyOf(check)) === reason) return;
    this.failures.set(keyOf(check), reason);
    const message = `The check "${check.declaration.id}" failed, so its earlier findings stay. ${reason}`;
    void warn(message, 'Show Output').then((show) => show && this.output.show());
  }

  private dropUndeclared(): void {
    const declared = new Set(this.all().map(keyOf));
    for (const [key, { owner, home }] of this.shown) {
      if (declared.has(key)) continue;
      this.shown.delete(key);
      this.workbench.activity.run(this.findings.show(owner, home, undefined));
    }
  }

  private get output(): vscode.OutputChannel {
    return (this.channel ??= this.own(vscode.window.createOutputChannel('Markers: Checks')));
  }
}

function keyOf({ folder, declaration }: Check): string {
  return `${folder} ${declaration.id}`;
}
