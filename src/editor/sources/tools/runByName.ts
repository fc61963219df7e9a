import * as vscode from 'vscode';
import { listOf } from '../../../core/collections';
import { takesFile } from '../../../core/tools/checkCommand';
import type { Workbench } from '../../config/workbench';
import { runJob } from '../../host/jobs';
import { askForFolder, choose, inform } from '../../host/messages';
import { declaredChecks, type Check } from './check';
import type { CheckRuns } from './checkRuns';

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
      checks.map((check) => runs.start(check, takesFile(check.declaration) ? { only: listOf(active) } : {}, signal)),
    ),
  );
  activity.run(running);
  const outcomes = (await running)?.filter((outcome) => outcome !== undefined) ?? [];
  if (outcomes.length > 0) void runs.tell(outcomes);
}
