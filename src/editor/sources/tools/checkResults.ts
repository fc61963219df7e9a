import { join } from 'node:path';
import * as vscode from 'vscode';
import { getOrCreate, listOf } from '../../../core/collections';
import { serialQueue } from '../../../core/concurrency';
import type { Delta } from '../../../core/model/markers/deltas';
import { isMirrored, reportOwner, type Marker } from '../../../core/model/markers/marker';
import type { Resource } from '../../../core/model/markers/resource';
import type { CheckStatus } from '../../../core/presentation/listings/checkStatus';
import { BASELINE_PATH } from '../../../core/sources/baseline/baseline';
import { keepingFindings, textOfCaveat, withoutFiles } from '../../../core/sources/tools/caveats';
import { takesFile } from '../../../core/sources/tools/checkCommand';
import { changesBetween, isNothing, type Inputs } from '../../../core/sources/tools/inputs';
import { isDeclared } from '../../../core/sources/tools/projectCheck';
import { builtInToolOf, isRepeatable } from '../../../core/sources/tools/resolveCheck';
import type { Run, Versions } from '../../../core/sources/tools/run';
import { inputSettingsOf } from '../../../node/pipeline';
import { fingerprintOf } from '../../../node/tools/checkChoices';
import { inputsOf, withCheckedFiles } from '../../../node/tools/checkInputs';
import { FolderSnapshot } from '../../../node/tools/folderSnapshot';
import { areUnchanged } from '../../../node/tools/inputFiles';
import { reportFileOf } from '../../../node/tools/runCheck';
import type { FolderChange } from '../../config/configuration';
import type { Workbench } from '../../config/workbench';
import type { Debounced } from '../../host/backgroundActivity';
import { Lifetime } from '../../host/lifetime';
import { placeInConfig, showNotices } from './caveatMarkers';
import { byKey, declaredChecks, keyOf, toolSetupOf, type Check, type RunScope } from './checkSetup';
import type { FindingMarkers, KeptFile } from './findingMarkers';
import type { KeptRuns } from './keptRuns';
import { resultFileOf, storedResultsIn, type CheckResult } from './storedResults';

/** Stands for the whole project among single files. */
const WHOLE = '';

/** What the checks have found. It is stored, and comes back when its folder is next open. */
export class CheckResults extends Lifetime {
  private readonly results = new Map<string, CheckResult>();
  /** The key of the check behind each owner of findings. */
  private readonly keys = new Map<string, string>();
  /** By key, and by file or `WHOLE`: the order of the run whose findings show. */
  private readonly orders = new Map<string, Map<Resource, number>>();
  /** By key, what the last run on the whole project in this window was given. */
  private readonly versions = new Map<string, Versions>();
  private readonly unsaved = new Set<string>();
  private readonly saving: Debounced;
  private readonly inTurn = serialQueue();
  private readonly changed = this.own(new vscode.EventEmitter<void>());

  /** A run was shown or forgotten. */
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly workbench: Workbench,
    private readonly findings: FindingMarkers,
    private readonly kept: KeptRuns,
  ) {
    super();
    const { activity, configuration, store } = workbench;
    this.saving = this.own(activity.debounce(5000, () => this.save()));
    this.own(configuration.onDidChange(() => activity.run(this.followDeclarations())));
    this.own(store.onDidChange((deltas) => this.keys.size > 0 && this.onDeltas(deltas)));
    this.own(configuration.onDidChangeFolders((change) => activity.run(this.followFolders(change))));
    activity.run(this.followFolders({ added: configuration.folders, removed: [] }));
  }

  get hasAny(): boolean {
    return this.results.size > 0;
  }

  /** The checks that have run, and can be asked again. */
  get checks(): Check[] {
    return [...this.results.values()].flatMap((result) => askableOf(result) ?? []);
  }

  /** With those that cannot be asked again. */
  allIn(folder: Resource): Check[] {
    return this.resultsIn(folder).map(({ check }) => check);
  }

  /** Leaves out the checks that have only seen single files. */
  ofWholeProjectIn(folder: Resource): Check[] {
    return this.resultsIn(folder).flatMap(({ check, inputs, checkedAt }) =>
      inputs || (checkedAt === undefined && !takesFile(check.declaration)) ? check : [],
    );
  }

  summaryOf(folder: Resource): Pick<CheckStatus, 'titles' | 'hasFindings' | 'checkedAt'> {
    const times = this.resultsIn(folder).flatMap(({ checkedAt }) => checkedAt ?? []);
    return {
      titles: this.ofWholeProjectIn(folder).map(({ title }) => title),
      hasFindings: this.allIn(folder).some((check) => this.findings.hasAny(this.ownerOf(check))),
      checkedAt: times.length > 0 ? Math.max(...times) : undefined,
    };
  }

  inputsOf(check: Check): Inputs | undefined {
    return this.results.get(keyOf(check))?.inputs;
  }

  /** Whether the check is in `checks`. */
  isListed(check: Check): boolean {
    return askableOf(this.results.get(keyOf(check))) !== undefined;
  }

  /** Whether any run of the check is remembered, however old. */
  hasResult(check: Check): boolean {
    return this.results.has(keyOf(check));
  }

  /** Whether its last run failed, stopped early or was not understood. */
  hasCaveats(check: Check): boolean {
    return Object.values(this.results.get(keyOf(check))?.caveats ?? {}).some((list) => list.some((one) => !one.isNote));
  }

  /** Whether its last run on the whole project was in this window, and gave a result. */
  hasRun(check: Check): boolean {
    return this.isListed(check) && this.versions.has(keyOf(check));
  }

  /** Whether it has run, and none of its files has changed on the disk since. */
  async isCurrent(check: Check): Promise<boolean> {
    const versions = this.hasRun(check) ? this.versions.get(keyOf(check)) : undefined;
    const seen = this.inputsOf(check);
    const setup = await toolSetupOf(this.workbench, check.folder);
    const { root } = setup;
    if (!versions || !seen || root === undefined) return false;
    const now = await inputsOf(check, { ...inputSettingsOf(setup), snapshot: await FolderSnapshot.take(root) }, seen);
    if (!isNothing(changesBetween(seen, now))) return false;
    // Any other command may read more than its inputs, such as headers.
    const written = [join(root, BASELINE_PATH), ...listOf(reportFileOf(check.declaration, root))];
    const isExact = builtInToolOf(check.declaration) !== undefined || isRepeatable(check.declaration);
    return isExact || areUnchanged(check.declaration, root, versions, written);
  }

  checkOf({ owner }: Marker): Check | undefined {
    return askableOf(this.results.get(this.keys.get(owner) ?? ''));
  }

  /**
   * Shows a run's findings, except where a later run has results. A run with no report keeps the earlier findings.
   * @param order higher for a run that started later
   */
  show(
    run: Run & { check: Check; inputs?: Inputs },
    order: number,
    { only, texts, occasion }: RunScope,
  ): Promise<void> {
    const { check, report, caveats, versions } = run;
    return this.inTurn(async () => {
      const { configuration, resources } = this.workbench;
      const key = keyOf(check);
      const orders = getOrCreate(this.orders, key, () => new Map<Resource, number>());
      const later = [...orders].flatMap(([scope, other]) => (other > order ? scope : []));
      const scopes = (only ?? [WHOLE]).filter((scope) => !later.includes(scope));
      if (!configuration.folders.includes(check.folder) || later.includes(WHOLE) || scopes.length === 0) return;
      if (report) for (const scope of scopes) orders.set(scope, order);
      if (report && !only) this.versions.set(key, versions);
      else if (!only) this.versions.delete(key);
      const [root, seen] = [resources.uriOf(check.folder).fsPath, this.inputsOf(check)];
      const inputs = run.inputs ?? (seen && (await withCheckedFiles(seen, root, run, texts)));

      const pathsOf = (files: readonly Resource[]): string[] => files.map((one) => resources.folders.placeOf(one).path);
      const [checked, own] = [pathsOf(report && only ? scopes : []), withoutFiles(caveats, pathsOf(later))];
      const entries = [
        ...Object.entries(this.results.get(key)?.caveats ?? {})
          .filter(([scope]) => (only ? !scopes.includes(scope) : later.includes(scope)))
          .map(([scope, earlier]) => [scope, withoutFiles(earlier, checked)] as const),
        ...scopes.map((scope) => [scope, report ? own : own.map(keepingFindings)] as const),
      ];
      const checkedAt = Date.now();
      this.note({
        check,
        inputs,
        checkedAt,
        caveats: Object.fromEntries(entries.filter(([, list]) => list.length > 0)),
      });

      const scope = { only, except: later, foundAt: checkedAt };
      if (report) await this.findings.show(this.ownerOf(check), this.homeOf(check), report, scope);
      this.saveSoon(key);
      if (only === undefined && occasion !== 'change') this.saving.flush();
      this.changed.fire();
    });
  }

  forget(isUnwanted: (check: Check) => boolean): Promise<void> {
    return this.inTurn(async () => {
      const checks = await this.unload(isUnwanted);
      for (const check of checks) await resultFileOf(this.workbench, check).remove();
      await this.kept.forget(checks);
    });
  }

  /** Why a folder's findings are not all that there are, if a tool stopped early or broke. */
  errorsIn(folder: Resource): string[] {
    return this.resultsIn(folder)
      .flatMap(({ caveats }) => Object.values(caveats).flat())
      .flatMap((caveat) => (caveat.severity === 'error' ? textOfCaveat(caveat) : []));
  }

  save(): Promise<void> {
    return this.inTurn(() => this.writeUnsaved().then(() => this.kept.save()));
  }

  private resultsIn(folder: Resource): CheckResult[] {
    return [...this.results.values()].filter(({ check }) => check.folder === folder);
  }

  private async writeUnsaved(): Promise<void> {
    for (const key of [...this.unsaved]) {
      this.unsaved.delete(key);
      const result = this.results.get(key);
      if (result) await resultFileOf(this.workbench, result.check).write(this.contentOf(result));
    }
  }

  private async unload(isLeaving: (check: Check) => boolean): Promise<Check[]> {
    const leaving = [...this.results.values()].map(({ check }) => check).filter(isLeaving);
    for (const check of leaving) {
      this.results.delete(keyOf(check));
      this.versions.delete(keyOf(check));
      showNotices(this.workbench, keyOf(check), []);
      await this.findings.show(this.ownerOf(check), this.homeOf(check), undefined);
    }
    if (leaving.length > 0) this.changed.fire();
    return leaving;
  }

  /** Which findings are fixed is stored too, so also save when an extension drops a finding's twin. */
  private onDeltas(deltas: readonly Delta[]): void {
    const withRemovals = new Set<Resource>();
    for (const { kind, marker } of deltas) {
      if (kind !== 'changed') this.saveSoon(this.keys.get(marker.owner));
      if (kind === 'removed' && isMirrored(marker)) withRemovals.add(marker.resource);
    }
    for (const { owner, isRepeat } of [...withRemovals].flatMap((file) => this.workbench.store.at(file)))
      if (isRepeat) this.saveSoon(this.keys.get(owner));
  }

  private *contentOf(result: CheckResult): Generator<CheckResult | KeptFile> {
    yield result;
    yield* this.findings.keptOf(this.ownerOf(result.check));
  }

  private async followFolders({ added, removed }: FolderChange): Promise<void> {
    await this.inTurn(async () => {
      await this.writeUnsaved();
      await this.unload(({ folder }) => removed.includes(folder));
      for (const folder of added) await this.restore(folder);
    });
    await this.followDeclarations();
    this.changed.fire();
  }

  private async restore(folder: Resource): Promise<void> {
    for await (const { result, files } of storedResultsIn(this.workbench, folder)) {
      const { check } = result;
      this.note(result);
      await this.findings.restore(this.ownerOf(check), this.homeOf(check), files);
      this.workbench.store.flush();
      this.unsaved.delete(keyOf(check));
    }
  }

  /** A detected check keeps its findings when saved to markers.json. A check removed from markers.json loses them. */
  private async followDeclarations(): Promise<void> {
    const declared = byKey(declaredChecks(this.workbench));
    const { folders } = this.workbench.configuration;
    await this.forget((check) => isDeclared(check) && folders.includes(check.folder) && !declared.has(keyOf(check)));
    for (const [key, result] of this.results) {
      const check = declared.get(key);
      if (!check || this.ownerOf(check) !== this.ownerOf(result.check)) continue;
      this.note({
        ...result,
        check,
        isChanged: result.isChanged ?? (fingerprintOf(check) !== fingerprintOf(result.check) || undefined),
      });
    }
  }

  private note(result: CheckResult): void {
    const { check, caveats } = result;
    const key = keyOf(check);
    this.results.set(key, result);
    this.keys.set(this.ownerOf(check), key);

    const checks = this.workbench.configuration.sourceOf(check.folder)?.contribution?.declarations.checks ?? [];
    const index = checks.findIndex((declaration?: Check['declaration']) => declaration?.id === check.declaration.id);
    const place =
      index < 0 ? { resource: this.homeOf(check) } : placeInConfig(this.workbench, check.folder, ['checks', index]);
    const distinct = new Map(
      Object.values(caveats).flatMap((list) => list.map((one) => [textOfCaveat(one), one] as const)),
    );
    const notices = [...distinct].map(([message, { severity }]) => ({ message, severity, ...place }));
    showNotices(this.workbench, key, notices);
  }

  private saveSoon(key: string | undefined): void {
    if (key === undefined) return;
    this.unsaved.add(key);
    this.saving.schedule();
  }

  /** A check that writes a report uses that report's owner, so findings do not double if `reports` names it too. */
  ownerOf(check: Check): string {
    return reportOwner(this.reportOf(check) ?? keyOf(check));
  }

  /** Where the findings go that have no file. */
  private homeOf(check: Check): Resource {
    const { configuration, resources } = this.workbench;
    if (check.evidence !== undefined) return resources.within(check.folder, check.evidence);
    return this.reportOf(check) ?? configuration.sourceOf(check.folder)?.resource ?? check.folder;
  }

  private reportOf({ folder, declaration }: Check): Resource | undefined {
    const { resources } = this.workbench;
    const file = reportFileOf(declaration, resources.uriOf(folder).fsPath);
    return file === undefined ? undefined : resources.ofPath(file);
  }
}

/** Findings are kept after the command changes or trust is revoked, but the check must not run again then. */
function askableOf(result: CheckResult | undefined): Check | undefined {
  return vscode.workspace.isTrusted && !result?.isChanged ? result?.check : undefined;
}
