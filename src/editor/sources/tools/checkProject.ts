import * as vscode from 'vscode';
import { groupBy } from '../../../core/collections';
import { appendItem } from '../../../core/declarations/configEdit';
import type { Resource } from '../../../core/model/markers/resource';
import { counted, formatNumber } from '../../../core/model/text/wording';
import { describeUnchecked, type Unchecked } from '../../../core/sources/tools/detection/uncheckedCode';
import { isDeclared, isFormatter, runInLanes } from '../../../core/sources/tools/projectCheck';
import { canFix } from '../../../core/sources/tools/resolveCheck';
import type { Run } from '../../../core/sources/tools/run';
import { isObject } from '../../../core/unknownValues';
import { isHidden } from '../../../core/views/suppression';
import { CHECK_LANES, checksOfFolder, type FolderChecks } from '../../../node/pipeline';
import { editConfig } from '../../config/configEditing';
import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { runJob } from '../../host/jobs';
import { Lifetime } from '../../host/lifetime';
import { inform, showError } from '../../host/messages';
import type { CheckChoices } from './checkChoices';
import { mayRunChecks } from './checkCommands';
import { askWhichChecks } from './checklist';
import type { CheckResults } from './checkResults';
import type { CheckRuns } from './checkRuns';
import { isOurCommand, keyOf, toolSetupOf, type Check } from './checkSetup';
import type { UncheckedNotes } from './uncheckedNotes';

const KEEP = 'Keep Up to Date';
const SAVE = 'Save to markers.json';

/** When the checklist shows: `ifNew` is for a command that the user has not seen. */
type Asking = 'never' | 'ifNew' | 'always';

/** Finds the project's own tools, and runs them with the declared checks. */
export class CheckProject extends Lifetime {
  private readonly waiting = new Set<Check>();

  constructor(
    private readonly workbench: Workbench,
    private readonly runs: CheckRuns,
    private readonly results: CheckResults,
    private readonly choices: CheckChoices,
    private readonly unchecked: UncheckedNotes,
  ) {
    super();
    this.own(
      registerCommands({
        checkProject: (options) => {
          const { detected, keepUpToDate } = isObject(options) ? options : {};
          return this.check(detected === 'all' ? 'never' : 'ifNew', keepUpToDate === true);
        },
        chooseChecks: () => this.check('always'),
        saveChecks: async () => this.save((await this.find()).filter((check) => choices.isTicked(check))),
        keepChecksUpToDate: () => this.keepUpToDate(),
        stopKeepingChecksUpToDate: () => choices.keepUpToDate(false),
        forgetChecks: () => unchecked.show(new Map()).then(() => results.forget(() => true)),
      }),
    );
  }

  /** Whether Check Project has run in a folder since its findings were last forgotten. */
  hasChecked(folder: Resource): boolean {
    return this.unchecked.all.has(folder);
  }

  /** Whether a check is about to run. */
  isWaiting(check: Check): boolean {
    return [...this.waiting].some((one) => keyOf(one) === keyOf(check));
  }

  async updateUnchecked(folder: Resource, unchecked: Unchecked): Promise<void> {
    if (this.hasChecked(folder))
      await this.unchecked.show(new Map([...this.unchecked.all, [folder, describeUnchecked(unchecked)]]));
  }

  /** The declared and the detected checks of every folder. */
  async find(): Promise<Check[]> {
    return checksIn(await this.findByFolder());
  }

  /** The checks that are installed, and that the user has not unticked. */
  async available(): Promise<Check[]> {
    return (await this.find()).filter((check) => check.missing === undefined && this.choices.isTicked(check));
  }

  /** The available checks that may run without asking. A command from markers.json must have been shown or run. */
  async familiar(): Promise<Check[]> {
    return (await this.available()).filter(
      (check) => isOurCommand(check) || this.choices.wasShown(check) || this.results.isListed(check),
    );
  }

  /** Runs the checks that have not run, and those with fixes whose files have changed since. False if the user cancels. */
  async catchUp(asks: boolean): Promise<boolean> {
    const { results } = this;
    const found = vscode.workspace.isTrusted ? await this.find() : [];
    const due = new Set<Check>();
    for (const check of found) {
      // A tool that is not installed is worth a warning only if it would have fixed something.
      const isDone = canFix(check.declaration)
        ? await results.isCurrent(check)
        : results.hasRun(check) || check.missing !== undefined;
      if (!isDone) due.add(check);
    }
    const isDue = (check: Check): boolean => due.has(check);
    const ticked = found.filter((check) => this.choices.isTicked(check));
    const isNew = (check: Check): boolean => isDue(check) && !results.hasRun(check);
    const checks = asks && ticked.some(isNew) ? await this.choose(found, 'ifNew') : ticked;
    return checks !== undefined && this.runBeforeFixing(checks.filter(isDue));
  }

  /** Runs the ticked checks and resolves to them, or to undefined if cancelled. Shows any new command first. */
  async runAmong(checks: readonly Check[]): Promise<Check[] | undefined> {
    const keys = new Set(checks.map(keyOf));
    const chosen = (await this.choose(await this.find(), 'ifNew'))?.filter((check) => keys.has(keyOf(check)));
    return chosen && (await this.runBeforeFixing(chosen)) ? chosen : undefined;
  }

  /** Runs checks, and reports only the incomplete runs. False if the user cancels. */
  async runBeforeFixing(checks: readonly Check[]): Promise<boolean> {
    const runs = await this.run(checks);
    const incomplete = [...(runs?.values() ?? [])].filter(({ verdict }) => verdict !== 'complete');
    if (incomplete.length > 0) void this.runs.tell(incomplete);
    return runs !== undefined;
  }

  private async findByFolder(): Promise<Map<Resource, FolderChecks>> {
    const { configuration, resources } = this.workbench;
    await configuration.load();
    const byFolder = new Map<Resource, FolderChecks>();
    for (const { resource: folder } of resources.folders.all) {
      const { root, ...setup } = await toolSetupOf(this.workbench, folder);
      if (root !== undefined) byFolder.set(folder, await checksOfFolder({ ...setup, root }));
    }
    return byFolder;
  }

  private async check(asking: Asking, keepsUpToDate = false): Promise<void> {
    if (!mayRunChecks(this.workbench)) return;
    const byFolder = await this.findByFolder();
    const found = checksIn(byFolder);
    const checks = found.length === 0 || asking === 'never' ? found : await this.choose(found, asking);
    if (!checks) return;
    if (keepsUpToDate) {
      await this.choices.remember(found, (check) => checks.includes(check));
      await this.choices.keepUpToDate(true);
    }

    // Forget the results of checks that are unticked or no longer configured, which would go stale.
    const [offered, chosen] = [new Set(found.map(keyOf)), new Set(checks.map(keyOf))];
    await this.results.forget((old) => !chosen.has(keyOf(old)) && (!isDeclared(old) || offered.has(keyOf(old))));
    const runs = await this.run(checks);
    if (!runs) return;

    const runsIn = (folder: Resource): Run[] =>
      checks.flatMap((check) => (check.folder === folder && runs.get(check)) || []);
    const unchecked = [...byFolder].map(
      ([folder, { uncheckedAfter }]) => [folder, describeUnchecked(uncheckedAfter(runsIn(folder)))] as const,
    );
    await this.unchecked.show(new Map(unchecked));
    const said = [...new Set(unchecked.map(([, text]) => text))].join(' ').trim();
    const hasLinter = found.some(({ declaration }) => !isFormatter(declaration));
    if (!hasLinter) void offerCheckFiles(said);
    if (runs.size > 0) this.tell([...byFolder.keys()].flatMap(runsIn), hasLinter ? said : '', checks).catch(showError);
  }

  private async choose(found: readonly Check[], asking: Asking): Promise<Check[] | undefined> {
    const { choices } = this;
    const ticked = found.filter((check) => choices.isTicked(check));
    const isSettled = asking === 'ifNew' && ticked.length > 0 && found.every((check) => choices.wasShown(check));
    if (isSettled) return ticked;
    const answer = await askWhichChecks(found, choices, this.workbench.resources.folders);
    if (!answer) return undefined;
    await choices.remember(found, (check) => answer.checks.includes(check));
    await choices.keepUpToDate(answer.keepsUpToDate);
    return answer.checks;
  }

  /** Resolves to nothing if it is cancelled. */
  private run(checks: readonly Check[]): Promise<Map<Check, Run> | undefined> {
    const running = runJob(this.workbench, 'check', 'Checking the project', async (job) => {
      const runs = new Map<Check, Run>();
      job.advance(0, checks.length);
      for (const check of checks) this.waiting.add(check);
      await runInLanes(checks, CHECK_LANES, async (check) => {
        this.waiting.delete(check);
        const run = await this.runs.start(check, {}, job.signal);
        if (run) runs.set(check, run);
        job.advance(1, checks.length);
      });
      job.signal.throwIfAborted();
      return runs;
    });
    this.workbench.activity.run(running);
    return running;
  }

  private async tell(runs: readonly Run[], unchecked: string, checks: readonly Check[]): Promise<void> {
    const { store, configuration, activity } = this.workbench;
    // The baseline hides its problems a moment after they come.
    await activity.whenQuiet();
    const { registry } = configuration;
    const fixable = store.find().filter((one) => registry.fixabilityOf(one) === 'safe' && !isHidden(one, registry));
    const cleanUp = `Clean Up ${formatNumber(fixable.length)}…`;
    const offers = [
      fixable.length > 0 && cleanUp,
      !this.choices.keepsUpToDate && KEEP,
      checks.some(isOurCommand) && SAVE,
    ];
    const clicked = await this.runs.tell(runs, unchecked, ...offers.filter((offer) => offer !== false));
    if (clicked === cleanUp) await vscode.commands.executeCommand('markers.cleanUp');
    if (clicked === KEEP) await this.keepUpToDate();
    if (clicked === SAVE) await this.save(checks);
  }

  private async keepUpToDate(): Promise<void> {
    await this.choices.keepUpToDate(true);
    if (!this.choices.hasChosen) await this.check('always');
  }

  private async save(checks: readonly Check[]): Promise<void> {
    const { configuration, texts } = this.workbench;
    // The button may be clicked much later, when markers.json already has some of these checks.
    const undeclared = new Set((await this.find()).filter(isOurCommand).map(keyOf));
    const detected = checks.filter((check) => undeclared.has(keyOf(check)));
    if (detected.length === 0) return void inform('No tool was found that markers.json does not have.');
    for (const [folder, own] of groupBy(detected, (check) => check.folder)) {
      await editConfig(this.workbench, folder, (text) =>
        own.reduce((result, { declaration }) => appendItem(result, 'checks', declaration), text),
      );
      const file = configuration.sourceOf(folder)?.resource;
      if (file !== undefined) await vscode.window.showTextDocument(texts.uriOf(file));
    }
    void inform(`Added ${counted(detected.length, 'check')} to markers.json. Commit it, and your team has them too.`);
  }
}

function checksIn(byFolder: ReadonlyMap<Resource, FolderChecks>): Check[] {
  return [...byFolder].flatMap(([folder, { checks }]) => checks.map((check) => ({ ...check, folder })));
}

async function offerCheckFiles(unchecked: string): Promise<void> {
  const message = [
    'No tool that checks this project was found.',
    unchecked,
    'Your language extensions can look at every file instead.',
  ]
    .filter(Boolean)
    .join(' ');
  if (await inform(message, 'Check Files')) await vscode.commands.executeCommand('markers.checkFiles');
}
