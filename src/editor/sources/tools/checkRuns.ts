import * as vscode from 'vscode';
import type { ToolSandbox } from '../../../core/fixes/toolSandbox';
import { commandForFiles } from '../../../core/sources/tools/resolveCheck';
import { runWithReport, type Run, type TextsByPath } from '../../../core/sources/tools/run';
import { askAgainInFolder, askInFolder, sandboxInFolder } from '../../../node/pipeline';
import type { CurrentRun } from '../../../node/tools/askAgain';
import type { CheckRequest } from '../../../node/tools/askCheck';
import { unsavedIn } from '../../../node/tools/checkInputs';
import type { Workbench } from '../../config/workbench';
import type { Job } from '../../host/jobs';
import { Lifetime } from '../../host/lifetime';
import { inform, warn } from '../../host/messages';
import { CheckLog } from './checkLog';
import type { CheckResults } from './checkResults';
import { keyOf, toolSetupOf, type Check, type RunScope } from './checkSetup';
import type { FindingMarkers } from './findingMarkers';
import type { KeptRuns } from './keptRuns';
import { summaryOfListed } from './runSummary';
import { byPath, pathOf, readToolTexts, unsavedFiles } from './toolInputTexts';

interface Running {
  readonly check: Check;
  readonly controller: AbortController;
  readonly outcome: Promise<Run | undefined>;
}

/** Runs the commands of checks, and hands on what they find. */
export class CheckRuns extends Lifetime {
  private readonly running = new Map<string, Running>();
  private readonly ended = this.own(new vscode.EventEmitter<{ check: Check; isCancelled: boolean }>());
  /** The last message shown for each check, so that a check that fails on every save is reported once. */
  private readonly said = new Map<string, string>();
  private readonly log = this.own(new CheckLog());
  private started = 0;

  /** The last of a check's runs has ended. */
  readonly onDidEnd = this.ended.event;

  constructor(
    private readonly workbench: Workbench,
    private readonly findings: FindingMarkers,
    private readonly results: CheckResults,
    private readonly kept: KeptRuns,
  ) {
    super();
  }

  isRunning(check: Check): boolean {
    return [...this.running.values()].some((one) => keyOf(one.check) === keyOf(check));
  }

  /**
   * Never rejects, and resolves to undefined if cancelled. A new run of a check cancels the previous run, whose caller
   * then gets the new run's result.
   */
  start(check: Check, subject: RunScope, signal: AbortSignal): Promise<Run | undefined> {
    const key = `${keyOf(check)} ${subject.only?.join()}`;
    this.running.get(key)?.controller.abort();
    const controller = new AbortController();
    const outcome = this.run(check, subject, AbortSignal.any([signal, controller.signal])).then((result) => {
      const latest = this.running.get(key);
      if (latest?.controller !== controller) return result ?? latest?.outcome;
      this.running.delete(key);
      if (!this.isRunning(check)) this.ended.fire({ check, isCancelled: !result });
      return result;
    });
    this.running.set(key, { check, controller, outcome });
    return outcome;
  }

  /** For a run that the user did not start. It tells only of a failure that is new. */
  async startUnasked(check: Check, subject: RunScope): Promise<void> {
    const start = ({ signal }: Job) => this.start(check, subject, signal);
    const run = await this.workbench.jobs.run('check', `Running ${check.title}`, start);
    // Half-written code stops a tool all the time, and the view says so.
    if (!run || run.verdict === 'stoppedEarly' || check.missing !== undefined) return;
    const words = run.caveats.map(({ message }) => message).join();
    if (words && words !== this.said.get(keyOf(check))) void this.tell([run]);
    this.said.set(keyOf(check), words);
  }

  /** Sums runs up in a notification, and resolves to the one of `buttons` that is clicked. */
  async tell<T extends string>(runs: readonly Run[], gaps = '', ...buttons: T[]): Promise<T | undefined> {
    const summary = `${await summaryOfListed(this.workbench, this.results, runs)} ${gaps}`.trim();
    if (runs.every(({ verdict }) => verdict === 'complete')) return inform(summary, ...buttons);
    const hasOutput = runs.some(({ check, verdict }) => verdict !== 'complete' && check.missing === undefined);
    const clicked = await warn<string>(summary, ...(hasOutput ? ['Show Output'] : []), ...buttons);
    if (clicked === 'Show Output') this.log.show();
    return buttons.find((button) => button === clicked);
  }

  /** Runs a check without listing what it finds. */
  async ask(check: Check, { only, texts }: RunScope, signal: AbortSignal): Promise<Run> {
    const setup = await toolSetupOf(this.workbench, check.folder);
    const paths = only?.map((file) => this.workbench.resources.uriOf(file).fsPath);
    const question = { ...this.questionFor(check, signal), only: paths, texts };
    return this.log.follow(check, signal, (onOutput) => askInFolder(setup, check, { ...question, onOutput }));
  }

  /** The check's last run on the whole project, if that is still known. */
  async lastOf(check: Check): Promise<Run | undefined> {
    const { report } = (await this.kept.get(check)) ?? {};
    return this.kept.inThisWindow(check) ?? (report && runWithReport(check, new Map(), report));
  }

  /** A check that has confirmed a fix in an unsaved file goes on reading that file's unsaved text. */
  async unsavedTextsOf(check: Check): Promise<TextsByPath> {
    const seen = this.results.inputsOf(check);
    const unsaved = unsavedFiles(this.workbench);
    const asked = new Set(seen && unsaved.length > 0 ? unsavedIn(seen) : []);
    const files = unsaved.filter((file) => asked.has(pathOf(this.workbench, file)));
    return byPath((await readToolTexts(this.workbench, files)).values());
  }

  /** Lets a fix run a check on draft texts. The check must pass `canRunInCopy`. */
  async accessTo(check: Check, signal: AbortSignal): Promise<ToolSandbox> {
    const setup = await toolSetupOf(this.workbench, check.folder);
    const tool = sandboxInFolder({ ...setup, root: setup.root ?? '' }, check, this.questionFor(check, signal));
    if (commandForFiles(check.declaration)) return tool;
    // This tool's findings in one file depend on the other files, so pass it their unsaved edits too.
    const others = [...(await readToolTexts(this.workbench, unsavedFiles(this.workbench))).values()];
    const unsaved = byPath(others.filter(({ path }) => tool.covers(path)));
    return { ...tool, ask: (texts) => tool.ask(new Map([...unsaved, ...texts])) };
  }

  private async run(check: Check, subject: RunScope, signal: AbortSignal): Promise<Run | undefined> {
    const order = ++this.started;
    const run = await (subject.only ? this.ask(check, subject, signal) : this.askAgain(check, subject, signal));
    if (signal.aborted) return undefined;
    await this.results.show({ ...run, check }, order, subject);
    return { ...run, check };
  }

  private async askAgain(check: Check, subject: RunScope, signal: AbortSignal): Promise<Run | CurrentRun> {
    const { root, ...setup } = await toolSetupOf(this.workbench, check.folder);
    if (root === undefined) return this.ask(check, subject, signal);
    const { snapshot, occasion = 'user', texts = await this.unsavedTextsOf(check) } = subject;
    const question = {
      ...this.questionFor(check, signal),
      snapshot,
      occasion,
      texts,
      earlier: await this.kept.get(check),
    };
    const run = await this.log.follow(check, signal, (onOutput) =>
      askAgainInFolder({ ...setup, root }, check, { ...question, onOutput }),
    );
    if (!signal.aborted) this.kept.set(check, run);
    return run;
  }

  private questionFor(check: Check, signal: AbortSignal): Pick<CheckRequest, 'signal' | 'read' | 'onStart'> {
    return {
      signal,
      read: (request) => this.findings.read(request, check.folder, signal),
      onStart: (command) => this.log.addCommand(check, command),
    };
  }
}
