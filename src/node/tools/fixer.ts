import { resolve } from 'node:path';
import { listOf } from '../../core/collections';
import type { CheckDeclaration } from '../../core/declarations/checkSchema';
import { uses } from '../../core/tools/checkCommand';
import { commandForFiles, resolveCheck } from '../../core/tools/resolveCheck';
import type { Texts } from '../../core/tools/run';
import { pathFrom } from '../paths';
import { failureOf, runCommand, type CheckRun } from './check';
import { givenFilesOf } from './givenFiles';
import { inProjectCopy } from './projectCopy';

/**
 * Runs a tool's own fixer on some texts, in a copy of the project, and returns the new texts.
 * @param options the arguments that choose what is fixed
 */
export async function runFixer(
  written: CheckDeclaration,
  run: Omit<CheckRun, 'read' | 'file'>,
  texts: Texts,
  options: readonly string[],
): Promise<Texts> {
  const check = resolveCheck(written);
  const { root } = run;
  const cwd = resolve(root, check.cwd ?? '');
  const given = { paths: [...texts.keys()].map((file) => pathFrom(cwd, file)), ignoredFolders: [] };
  const command = check.fix?.command ?? commandForFiles(written) ?? listOf(written.command);
  const fixing = { ...check, command: withFiles(command, [...(check.fix?.options ?? []), ...options]) };
  // A command that names paths of its own, such as `src`, would write through the copy's links to them.
  const others = uses(command, 'files') ? [] : (await givenFilesOf({ cwd }, root, run.signal)).paths;
  const files = others.map((path) => resolve(cwd, path));
  const { clean = [0], findings = [1], stoppedEarly = [] } = check.exitCodes ?? {};
  return inProjectCopy({ check, root, files, texts }, async (copy) => {
    const finished = await runCommand(fixing, { ...run, copy, file: '' }, given);
    if (![...clean, ...findings, ...stoppedEarly].includes(finished.exitCode))
      throw failureOf(finished, 'while fixing');
    return copy.read();
  });
}

function withFiles(command: readonly string[], options: readonly string[]): string[] {
  const words = uses(command, 'files') ? command : [...command.filter((word) => word !== '.'), '${files}'];
  const at = words.findIndex((word) => uses([word], 'files'));
  return words.toSpliced(words[at - 1] === '--' ? at - 1 : at, 0, ...options);
}
