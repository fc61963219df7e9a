import * as vscode from 'vscode';
import type { Workbench } from '../../config/workbench';
import { declaredChecks } from './check';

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
