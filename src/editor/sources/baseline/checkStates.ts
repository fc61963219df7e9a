import * as vscode from 'vscode';
import type { Resource } from '../../../core/model/markers/resource';
import { isInFolderOf } from '../../../core/sources/baseline/sourceCoverage';
import { nameOfCheck } from '../../../core/sources/tools/projectCheck';
import { builtInToolOf, covers } from '../../../core/sources/tools/resolveCheck';
import type { Workbench } from '../../config/workbench';
import { keyOf, type Check } from '../tools/checkSetup';
import type { Checks } from '../tools/index';
import { unsavedFiles } from '../tools/toolInputTexts';

/** How well a check's findings describe the current files. */
export interface CheckState {
  readonly check: Check;
  /** `incomplete` is a run on today's files that failed or stopped early. */
  readonly run: 'none' | 'stale' | 'incomplete' | 'complete';
  /** Whether its last run failed or stopped early, however old that is. */
  readonly hasCaveats: boolean;
  /** Whether it is installed and ticked. */
  readonly canRun: boolean;
  /** The files with unsaved edits that it would read. */
  readonly unsaved: readonly Resource[];
}

/**
 * The state of every check of a folder. In Restricted Mode there are none.
 * @param justRun the keys of the checks that have run a moment ago
 * @param among the checks to describe, if not all that can be found
 */
export async function checkStatesIn(
  workbench: Workbench,
  { project, results, choices }: Checks,
  folder: Resource,
  justRun: readonly string[],
  among?: readonly Check[],
): Promise<CheckState[]> {
  const runOf = async (check: Check, isEdited: boolean): Promise<CheckState['run']> => {
    if (!results.hasResult(check)) return 'none';
    const isComplete = results.hasRun(check) && !results.hasCaveats(check);
    // A custom command may write files, which would make its own run stale at once.
    const isTrusted = isComplete && justRun.includes(keyOf(check)) && !builtInToolOf(check.declaration);
    if (isEdited || !(isTrusted || (await results.isCurrent(check)))) return 'stale';
    return isComplete ? 'complete' : 'incomplete';
  };
  const found = vscode.workspace.isTrusted ? (among ?? (await project.find())) : [];
  const states: CheckState[] = [];
  for (const check of found.filter((one) => one.folder === folder)) {
    const unsaved = unsavedFiles(workbench).filter((file) => mayRead(workbench, check, file));
    const canRun = check.missing === undefined && choices.isTicked(check);
    const run = await runOf(check, unsaved.length > 0);
    states.push({ check, run, hasCaveats: results.hasCaveats(check), canRun, unsaved });
  }
  return states;
}

function mayRead({ resources }: Workbench, { folder, declaration, evidence }: Check, file: Resource): boolean {
  const { folder: own, path } = resources.folders.placeOf(file);
  if (own?.resource !== folder) return false;
  // A custom command may read more than its `files`, such as headers.
  return (
    path === evidence || (builtInToolOf(declaration) ? covers(declaration, path) : isInFolderOf(declaration, path))
  );
}

/** A sentence that says why a check is not complete. */
export function describeState({ check, run, hasCaveats, canRun }: CheckState): string {
  const name = nameOfCheck(check);
  if (!canRun) return `${name} is ${check.missing === undefined ? 'unticked' : 'not installed'}.`;
  if (run === 'none') return `${name} has not run.`;
  return hasCaveats ? `${name} did not complete.` : `${name} has not seen the files as they are now.`;
}
