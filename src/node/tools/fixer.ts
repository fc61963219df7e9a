import { resolve } from 'node:path';
import { listOf } from '../../core/collections';
import type { CheckDeclaration } from '../../core/declarations/checkSchema';
import { uses } from '../../core/tools/checkCommand';
import { commandForFiles, resolveCheck } from '../../core/tools/resolveCheck';
import type { Texts } from '../../core/tools/run';
import { pathFrom } from '../paths';
import { failureOf, runCommand, type CheckRun } from './check';
import { inProjectCopy } from './projectCopy';

/**
 * Gives the texts that a tool's own fixer makes of some texts. It runs in a copy of the project.
 * @param options those that choose what is fixed
 */
export async function runFixer(
  written: CheckDeclaration,
  run: Omit<CheckRun, 'read' | 'file'>,
  texts: Texts,
  options: readonly string[],
): Promise<Texts> {
  const check = resolveCheck(written);
  const { root } = run;
  const given = {
    paths: [...texts.keys()].map((file) => pathFrom(resolve(root, check.cwd ?? ''), file)),
    ignoredFolders: [],
  };
  const fixing = { ...check, command: fixCommandOf(written, [...(check.fix?.options ?? []), ...options]) };
  const { clean = [0], findings = [1], stoppedEarly = [] } = check.exitCodes ?? {};
  return inProjectCopy({ check, root, files: [], texts }, async (copy) => {
    const finished = await runCommand(fixing, { ...run, copy, file: '' }, given);
    if (![...clean, ...findings, ...stoppedEarly].includes(finished.exitCode))
      throw failureOf(finished, 'while fixing');
    return copy.read();
  });
}

function fixCommandOf(check: CheckDeclaration, options: readonly string[]): string[] {
  const command = resolveCheck(check).fix?.command ?? commandForFiles(check) ?? listOf(check.command);
  const words = uses(command, 'files') ? command : [...command.filter((word) => word !== '.'), '${files}'];
  const at = words.findIndex((word) => uses([word], 'files'));
  return words.toSpliced(words[at - 1] === '--' ? at - 1 : at, 0, ...options);
}
