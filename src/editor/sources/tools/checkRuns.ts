import * as vscode from 'vscode';
import type { ToolSandbox } from '../../../core/fixes/toolSandbox';
import type { Resource } from '../../../core/model/markers/resource';
import { decoderFor } from '../../../core/model/text/charset';
import { textOfCaveat } from '../../../core/sources/tools/caveats';
import { shownCommand } from '../../../core/sources/tools/projectCheck';
import { commandForFiles } from '../../../core/sources/tools/resolveCheck';
import { summaryOfRuns, type Run, type TextsByPath } from '../../../core/sources/tools/run';
import { askInFolder, sandboxInFolder } from '../../../node/pipeline';
import type { CheckRequest } from '../../../node/tools/askCheck';
import { encodingOfCheck } from '../../../node/tools/runCheck';
import type { Workbench } from '../../config/workbench';
import { Lifetime } from '../../host/lifetime';
import { inform, warn } from '../../host/messages';
import type { CheckResults } from './checkResults';
import { keyOf, toolSetupOf, type Check } from './checkSetup';
import type { FindingMarkers } from './findingMarkers';
import { byPath, readToolTexts, unsavedFiles } from './toolInputTexts';

const MAX_LOGGED_BYTES = 10 * 2 ** 20;

/** What a run is about. By default, the whole project as it is on the disk. */
export interface RunScope {
  readonly only?: readonly Resource[] | undefined;
  readonly texts?: TextsByPath | undefined;
}

/** Runs the commands of checks, logs their output and hands on what they find. */
export class CheckRuns extends Lifetime {
  private readonly running = new Map<string, { controller: AbortController; outcome: Promise<Run | undefined> }>();
  private started = 0;
  private channel: vscode.OutputChannel | undefined;

  constructor(
    private readonly workbench: Workbench,
    private readonly findings: FindingMarkers,
    private readonly results: CheckResults,
  ) {
    super();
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
      return result;
    });
    this.running.set(key, { controller, outcome });
    return outcome;
  }

  /** Sums runs up in a notification, and resolves to the one of `buttons` that is clicked. */
  async tell<T extends string>(runs: readonly Run[], gaps = '', ...buttons: T[]): Promise<T | undefined> {
    const summary = `${summaryOfRuns(runs)} ${gaps}`.trim();
    if (runs.every(({ verdict }) => verdict === 'complete')) return inform(summary, ...buttons);
    const hasOutput = runs.some(({ check, verdict }) => verdict !== 'complete' && check.missing === undefined);
    const clicked = await warn<string>(summary, ...(hasOutput ? ['Show Output'] : []), ...buttons);
    if (clicked === 'Show Output') this.output.show();
    return buttons.find((button) => button === clicked);
  }

  /** Runs a check without listing what it finds. */
  async ask(check: Check, { only, texts }: RunScope, signal: AbortSignal): Promise<Run> {
    const { folder } = check;
    const setup = await toolSetupOf(this.workbench, folder);
    const decoder = decoderFor(encodingOfCheck(check.declaration));
    let room = MAX_LOGGED_BYTES;
    const run = await askInFolder(setup, check, {
      ...this.questionFor(check, signal),
      only: only?.map((file) => this.workbench.resources.uriOf(file).fsPath),
      texts,
      onOutput: (bytes) => {
        if (room < 0) return;
        this.output.append(decoder.write(Buffer.from(bytes)));
        if ((room -= bytes.length) < 0) this.output.appendLine('\nThe rest of its output is read, but not logged.');
      },
    });
    this.output.append(decoder.end() ?? '');
    if (!signal.aborted) for (const caveat of run.caveats) this.output.appendLine(textOfCaveat(caveat));
    return run;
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
    const run = await this.ask(check, subject, signal);
    if (signal.aborted) return undefined;
    await this.results.show({ ...run, check }, order, subject.only);
    return run;
  }

  private questionFor(
    { folder, declaration }: Check,
    signal: AbortSignal,
  ): Pick<CheckRequest, 'signal' | 'read' | 'onStart'> {
    return {
      signal,
      read: (request) => this.findings.read(request, folder, signal),
      onStart: (command) => this.output.appendLine(`> ${declaration.id}: ${shownCommand(command)}`),
    };
  }

  private get output(): vscode.OutputChannel {
    return (this.channel ??= this.own(vscode.window.createOutputChannel('Markers: Checks')));
  }
}
