import { mkdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { CheckDeclaration } from '../../core/declarations/checkSchema';
import { childPath } from '../../core/paths';
import type { ProjectDisk } from '../../core/sources/tools/detection/project';
import { settingsOf } from '../../core/sources/tools/detection/toolSettings';
import { builtInToolOf } from '../../core/sources/tools/resolveCheck';
import type { CommandContext, RuleSetup } from '../../core/sources/tools/tool';
import { pathFrom } from '../paths';
import { writeAtomically } from '../storage/atomicWrite';
import { runProcess, type ProcessRun } from './process';
import { projectDiskAt } from './readProject';
import { cacheFolderOf } from './toolFolders';

const PROBE_SECONDS = 30;

interface Start
  extends Pick<ProcessRun, 'interpreter' | 'signal' | 'cache' | 'copy'>, Pick<CommandContext, 'ownCache'> {
  readonly root: string;
}

/** Applies `Tool.prepare` to a built-in tool's own command. Any other command runs as written. */
export async function prepareCommand(
  check: CheckDeclaration,
  run: Start,
  ignoredFolders: readonly string[],
): Promise<Pick<CheckDeclaration, 'env'> & Pick<ProcessRun, 'command'>> {
  const { command, env = {} } = check;
  const tool = builtInToolOf(check);
  if (typeof command === 'string' || !tool?.prepare) return { command, env };

  const cwd = resolve(run.root, check.cwd ?? '');
  const folder = pathFrom(run.root, cwd);
  const project = projectDiskAt(run.root, run.interpreter);
  const config = configIn(project, folder, tool.declaration.configs);
  const { scratch = {}, ...fitted } = await tool.prepare({
    project,
    folder,
    command,
    env,
    config,
    ignoredFolders,
    isInCopy: run.copy !== undefined,
    ownCache: run.ownCache,
    succeeds: async (probe, probeEnv) => (await probingIn(cwd, run)(probe, probeEnv)) === 0,
  });
  const cache = run.copy?.cache ?? run.cache ?? cacheFolderOf(cwd);
  for (const [name, text] of Object.entries(scratch)) {
    await mkdir(cache, { recursive: true });
    await writeAtomically(join(cache, name), text);
  }
  return { command, env, ...fitted };
}

export function probingIn(cwd: string, { root, interpreter, signal }: Start): RuleSetup['exitCodeOf'] {
  return (command, env) =>
    runProcess({ root, interpreter, signal, command, env, cwd, file: '', seconds: PROBE_SECONDS }).then(
      ({ exitCode }) => exitCode,
      () => undefined,
    );
}

function configIn(project: ProjectDisk, folder: string, configs: readonly string[] = []): CommandContext['config'] {
  for (const [name = '', section] of configs.map((config) => config.split('#'))) {
    const path = childPath(folder, name);
    const text = project.textOf(path);
    const settings = project.exists(path) && settingsOf(name, text, section);
    if (settings) return { name, text, settings };
  }
  return undefined;
}
