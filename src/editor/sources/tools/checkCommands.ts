import * as vscode from 'vscode';
import { listOf } from '../../../core/collections';
import { takesFile } from '../../../core/sources/tools/checkCommand';
import type { Workbench } from '../../config/workbench';
import { runJob } from '../../host/jobs';
import { askForFolder, choose, inform } from '../../host/messages';
import type { CheckRuns } from './checkRuns';
import { declaredChecks, type Check } from './checkSetup';

/** Whether commands may run in this window. If not, the user is told why. */
export function mayRunChecks({ resources }: Workbench): boolean {
  if (resources.folders.all.length === 0) void askForFolder();
  else if (!vscode.workspace.isTrusted) void inform('Checks run commands, so they need a trusted workspace.');
  else return true;
  return false;
}

/** The Run Check… command. Asks which check to run if no id is given. */
export async function runByName(workbench: Workbench, runs: CheckRuns, argument: unknown): Promise<void> {
  const { resources, texts, activity } = workbench;
  if (!mayRunChecks(workbench)) return;
  const all = declaredChecks(workbench);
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

  const running = runJob(workbench, 'check', `Running ${id}`, ({ signal }) =>
    Promise.all(
      checks.map((check) =>
        runs.start(check, takesFile(check.declaration) ? { only: listOf(active) } : { occasion: 'afresh' }, signal),
      ),
    ),
  );
  activity.run(running);
  const outcomes = (await running)?.filter((outcome) => outcome !== undefined) ?? [];
  if (outcomes.length > 0) void runs.tell(outcomes);
}

/** The Checks… command: a menu of the rarer commands that run checks or forget their results. */
export async function pickAmongChecks(
  workbench: Workbench,
  hasResults: boolean,
  hasCheckedFiles: boolean,
): Promise<void> {
  const mayRun = vscode.workspace.isTrusted;
  const ids = new Set(declaredChecks(workbench).map(({ declaration }) => declaration.id));
  const items = [
    {
      command: 'chooseChecks',
      label: '$(checklist) Choose Tools…',
      detail: 'Tick the commands that Check Project runs',
      applies: mayRun,
    },
    {
      command: 'runCheck',
      label: '$(play) Run Check…',
      detail: 'Run one of the checks in markers.json',
      applies: mayRun && ids.size > 0,
    },
    {
      command: 'checkFiles',
      label: '$(files) Check Files',
      detail: 'Have your language extensions look at the files that are not open',
      applies: true,
    },
    {
      command: 'forgetChecks',
      label: '$(clear-all) Forget Findings of Checks',
      detail: 'Remove what the tools found, until they run again',
      applies: hasResults,
    },
    {
      command: 'forgetCheckedFiles',
      label: '$(clear-all) Forget Problems of Checked Files',
      detail: 'Remove what Check Files found',
      applies: hasCheckedFiles,
    },
  ];
  const picked = await vscode.window.showQuickPick(
    items.filter(({ applies }) => applies),
    { title: 'Checks', matchOnDetail: true },
  );
  if (picked) await vscode.commands.executeCommand(`markers.${picked.command}`);
}
