import * as vscode from 'vscode';
import { groupBy } from '../../../core/collections';
import { cleanUpRowsOf, type CleanUpRow } from '../../../core/fixes/cleanUpRows';
import type { Marker } from '../../../core/model/markers/marker';
import { fileOf } from '../../../core/model/markers/notebookCells';
import { counted, formatNumber, oneLine } from '../../../core/model/text/wording';
import { originOf } from '../../../core/presentation/listings/labels';
import { headlineOf } from '../../../core/sources/tools/duplicateProblems';
import { canFix } from '../../../core/sources/tools/resolveCheck';
import { isObject } from '../../../core/unknownValues';
import { isHidden } from '../../../core/views/suppression';
import type { Workbench } from '../../config/workbench';
import { registerCommands } from '../../host/commands';
import { runJob } from '../../host/jobs';
import { Lifetime } from '../../host/lifetime';
import { inform, warn, withoutIcons } from '../../host/messages';
import type { Checks } from '../../sources/tools/index';
import { unsavedFiles } from '../../sources/tools/toolInputTexts';
import type { Views } from '../../views/index';
import type { FixFlow } from '../fixFlow';
import type { CleanUpResolution } from './cleanUpResolution';

interface CleanUpScope {
  readonly name: string;
  readonly markers: () => Marker[];
  readonly isOnBranch: boolean;
}

const TO_BRANCH = { icon: 'git-branch', tooltip: 'Only What This Branch Changed' };
const FROM_BRANCH = { icon: 'root-folder', tooltip: 'Not Only What This Branch Changed' };

/** Applies every safe fix of every tool and rule, with one checklist, one preview and one undo. */
export class CleanUp extends Lifetime {
  constructor(
    private readonly workbench: Workbench,
    private readonly tools: Checks,
    private readonly views: Views,
    private readonly resolution: CleanUpResolution,
    private readonly flow: FixFlow,
  ) {
    super();
    this.own(
      registerCommands({
        cleanUp: (...args) => this.start(args),
        // VS Code passes the selected rows to a button in a tree's title, but this button is for the whole project.
        cleanUpProject: () => this.start([]),
      }),
    );
  }

  private async start(args: readonly unknown[]): Promise<void> {
    const { activity, store, resources } = this.workbench;
    const [first] = args;
    const options = isObject(first) ? first : {};
    const [asks, isOnBranch] = [options.ask !== false, options.branch === true];
    if ('markerIds' in options || 'pane' in options) {
      const ids = this.views.targets.markersOf(args).map(({ id }) => id);
      const markers = (): Marker[] => ids.flatMap((id) => store.get(id) ?? []);
      return this.cleanUp({ name: 'the selection', markers, isOnBranch }, asks);
    }
    if (!(await this.tools.project.catchUp(asks))) return;
    const { rechecks } = this.tools;
    const unsaved = unsavedFiles(this.workbench);
    const fixers = rechecks.checksOf(unsaved, []).filter(({ declaration }) => canFix(declaration));
    await rechecks.refresh(fixers, unsaved);
    await activity.whenQuiet();
    const uris = [Array.isArray(args[1]) ? args[1] : [first, options.folder]]
      .flat()
      .filter((one) => one instanceof vscode.Uri);
    const places = uris.map((uri) => resources.of(uri));
    const markers = (): Marker[] =>
      places.length === 0 ? store.find() : [...new Set(places.flatMap((resource) => store.find({ resource })))];
    const names = places.map((place) => resources.folders.placeOf(place).name);
    await this.cleanUp(
      { name: names.length > 1 ? 'the selection' : (names[0] ?? 'the project'), markers, isOnBranch },
      asks,
    );
  }

  private async cleanUp(scope: CleanUpScope, asks: boolean): Promise<void> {
    const { configuration } = this.workbench;
    const markers = await runJob(this.workbench, 'fix', 'Looking for fixes', async ({ signal }) => {
      const shown = scope.markers().filter((marker) => !isHidden(marker, configuration.registry));
      await this.tools.problems.learn(shown, signal);
      return scope.isOnBranch ? this.onBranch(shown) : shown;
    });
    if (!markers) return;
    const rows = cleanUpRowsOf(markers, this.resolution.safeties());
    const where = scope.isOnBranch ? 'what this branch changed' : scope.name;
    if (rows.length === 0) return void inform(`No listed problem in ${where} has a fix that Clean Up can make.`);

    const hasBranch = this.views.views.history.isAvailable;
    const choice = asks
      ? await chooseRules(
          `Clean up ${where}`,
          rows,
          hasBranch ? (scope.isOnBranch ? FROM_BRANCH : TO_BRANCH) : undefined,
        )
      : rows.flatMap((row) => (row.safety === 'safe' ? row.markers : []));
    if (choice === 'otherScope') await this.cleanUp({ ...scope, isOnBranch: !scope.isOnBranch }, asks);
    else if (choice) await this.flow.applyTo(this.resolution, choice, asks);
  }

  /** Undefined if Git cannot tell, since every problem would otherwise count as the branch's. */
  private async onBranch(markers: readonly Marker[]): Promise<Marker[] | undefined> {
    const { history: git } = this.views.views;
    await git.whenBranchIsKnown();
    const { history } = this.workbench.configuration.registry;
    const doubt = history.doubtAbout('branch');
    if (doubt === undefined) return markers.filter((one) => history.isIn('branch', one));
    void warn(`What this branch changed is not known, so nothing was cleaned up. ${doubt}`);
    return undefined;
  }
}

type Item = vscode.QuickPickItem & { readonly row?: CleanUpRow };

/** A button that leads to the checklist of another scope. */
interface OtherScope {
  readonly icon: string;
  readonly tooltip: string;
}

const HEADINGS = { safe: 'Safe fixes', unsafe: 'Unsafe fixes' };

/** Lists rules with checkboxes, and resolves to the problems of the ticked ones. */
function chooseRules(
  title: string,
  rows: readonly CleanUpRow[],
  other: OtherScope | undefined,
): Promise<Marker[] | 'otherScope' | undefined> {
  const picker = vscode.window.createQuickPick<Item>();
  picker.items = [...groupBy(rows, ({ safety }) => safety)].flatMap(([safety, alike]): Item[] => [
    { label: HEADINGS[safety], kind: vscode.QuickPickItemKind.Separator },
    ...alike.map(itemOf),
  ]);
  picker.canSelectMany = true;
  picker.matchOnDescription = true;
  picker.ignoreFocusOut = true;
  picker.placeholder = 'Untick what should stay, then Enter for a preview';
  picker.buttons = other ? [{ iconPath: new vscode.ThemeIcon(other.icon), tooltip: other.tooltip }] : [];

  const markersOf = (items: readonly Item[]): Marker[] => items.flatMap(({ row }) => row?.markers ?? []);
  const describe = (items: readonly Item[]): void => {
    const [ticked, all] = [markersOf(items), markersOf(picker.items)];
    picker.title = `${title}: ${formatNumber(ticked.length)} of ${formatNumber(all.length)}, in ${filesOf(ticked)}`;
  };
  picker.selectedItems = picker.items.filter(({ row }) => row?.safety === 'safe');
  describe(picker.selectedItems);

  return new Promise<Marker[] | 'otherScope' | undefined>((resolve) => {
    picker.onDidChangeSelection(describe);
    picker.onDidTriggerButton(() => resolve('otherScope'));
    picker.onDidAccept(() => picker.selectedItems.length > 0 && resolve(markersOf(picker.selectedItems)));
    picker.onDidHide(() => resolve(undefined));
    picker.show();
  }).finally(() => picker.dispose());
}

function itemOf(row: CleanUpRow): Item {
  const { markers, safety } = row;
  const count = `${formatNumber(markers.length)}${safety === 'unsafe' ? ' unsafe' : ''} in ${filesOf(markers)}`;
  return {
    row,
    // Clippy's codes begin with its name.
    label: withoutIcons(originOf(markers[0]).replace(/^(.+)\(\1::/, '$1(')),
    description: withoutIcons(`${count} · ${oneLine(headlineOf(markers[0]), 80)}`),
  };
}

function filesOf(markers: readonly Marker[]): string {
  return counted(new Set(markers.map(({ resource }) => fileOf(resource))).size, 'file');
}
