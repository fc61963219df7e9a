import * as vscode from 'vscode';
import { caveatsOf, notInstalled, summaryOf, type Caveat, type Outcome } from '../../../core/tools/caveats';
import { nameOfCheck, shownCommand } from '../../../core/tools/projectCheck';
import type { Resource } from '../../../core/markers/resource';
import { findingCountOf, type ImportedReport } from '../../../core/tools/importedReport';
import { messageOf } from '../../../core/unknowns';
import { checkFolder } from '../../../node/pipeline';
import { OutputDecoder } from '../../../node/reports/decodeReport';
import { setupOf } from '../../config/folderSetup';
import type { Workbench } from '../../config/workbench';
import { Lifetime } from '../../host/lifetime';
import { inform, warn } from '../../host/messages';
import type { Findings } from './findings';
import { keyOf, type Check } from './check';
import type { Results } from './results';

/** Runs the commands of checks, logs their output and hands on what they find. */
export class CheckRuns extends Lifetime {
  private readonly running = new Map<string, { controller: AbortController; outcome: Promise<Outcome | undefined> }>();
  private channel: vscode.OutputChannel | undefined;

  constructor(
    private readonly workbench: Workbench,
    private readonly findings: Findings,
    private readonly results: Results,
  ) {
    super();
  }

  /**
   * Never rejects, and resolves to nothing if it is cancelled. A new run of a check ends the one before it, which then
   * has the new one's outcome.
   * @param only the one file to check
   */
  start(check: Check, only: Resource | undefined, signal: AbortSignal): Promise<Outcome | undefined> {
    const key = `${keyOf(check)} ${only}`;
    this.running.get(key)?.controller.abort();
    const controller = new AbortController();
    const outcome = this.run(check, only, AbortSignal.any([signal, controller.signal])).then((result) => {
      const latest = this.running.get(key);
      if (latest?.controller !== controller) return result ?? latest?.outcome;
      this.running.delete(key);
      return result;
    });
    this.running.set(key, { controller, outcome });
    return outcome;
  }

  /** Sums runs up in a notification, and resolves to the one of `buttons` that is clicked. */
  async tell<T extends string>(outcomes: readonly Outcome[], ...buttons: T[]): Promise<T | undefined> {
    const summary = summaryOf(outcomes);
    if (outcomes.every(({ caveats }) => caveats.length === 0)) return inform(summary, ...buttons);
    const hasOutput = outcomes.some(({ check, caveats }) => caveats.length > 0 && check.missing === undefined);
    const clicked = await warn<string>(summary, ...(hasOutput ? ['Show Output'] : []), ...buttons);
    if (clicked === 'Show Output') this.output.show();
    return buttons.find((button) => button === clicked);
  }

  private async run(check: Check, only: Resource | undefined, signal: AbortSignal): Promise<Outcome | undefined> {
    let report: ImportedReport | undefined;
    let caveats: Caveat[];
    try {
      if (check.missing === undefined) report = await this.execute(check, only, signal);
      caveats = report ? caveatsOf(nameOfCheck(check), report.doubts) : [notInstalled(check)];
    } catch (error) {
      const message = `${nameOfCheck(check)} failed, so its earlier findings stay. ${messageOf(error)}`;
      caveats = [{ severity: 'error', message }];
    }
    if (signal.aborted) return undefined;
    for (const { message } of caveats) this.output.appendLine(message);
    await this.results.show(check, report, caveats, only);
    return { check, count: report && findingCountOf(report), caveats };
  }

  private async execute(check: Check, only: Resource | undefined, signal: AbortSignal): Promise<ImportedReport> {
    const { folder, declaration } = check;
    const command = (only === undefined ? undefined : declaration.fileCommand) ?? declaration.command;
    const setup = setupOf(this.workbench, folder);
    const decoder = new OutputDecoder(String(setup.setting('files.encoding')));
    this.output.appendLine(`> ${declaration.id}: ${shownCommand(command)}`);
    const { report } = await checkFolder(
      setup,
      { ...declaration, command },
      {
        signal,
        file: only === undefined ? '' : this.workbench.resources.uriOf(only).fsPath,
        onOutput: (bytes) => this.output.append(decoder.write(bytes)),
        read: (source, base) =>
          this.findings.read({ source, base, problemMatcher: declaration.problemMatcher }, folder, signal),
      },
    ).finally(() => this.output.append(decoder.end()));
    return report;
  }

  private get output(): vscode.OutputChannel {
    return (this.channel ??= this.own(vscode.window.createOutputChannel('Markers: Checks')));
  }
}
