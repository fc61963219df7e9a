import { join } from 'node:path';
import { version } from '../../package.json';
import { isNothing, writesBetween } from '../core/sources/tools/inputs';
import { runInLanes, type ProjectCheck } from '../core/sources/tools/projectCheck';
import { isRepeatable } from '../core/sources/tools/resolveCheck';
import type { Run } from '../core/sources/tools/run';
import { askAgainInFolder, askInFolder, CHECK_LANES, readReport } from '../node/pipeline';
import { ReportImporter } from '../node/reports/importer';
import { keptOf } from '../node/tools/askAgain';
import type { CheckRequest } from '../node/tools/askCheck';
import { RunCache } from '../node/tools/runCache';
import { inTemporaryFolder } from '../node/tools/temporaryFolder';
import type { Option } from './command';
import type { ProjectConfig } from './projectConfig';

export type RunContext = Pick<CheckRequest, 'signal' | 'read'>;

export const NO_CACHE_OPTION: Option = { help: 'Check every file again, and ignore what earlier runs have found' };

export function newImporter(): ReportImporter {
  return new ReportImporter(join(__dirname, 'reportWorker.js'));
}

export function runContextOf(config: ProjectConfig, importer: ReportImporter, signal: AbortSignal): RunContext {
  return { signal, read: (request) => readReport(config, importer, request) };
}

/** Turns Ctrl-C into a signal. A check has a process group of its own, which Ctrl-C would not reach. */
export async function untilInterrupted<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const abort = (): void => controller.abort(new Error('The checks were cancelled.'));
  process.on('SIGINT', abort).on('SIGTERM', abort);
  try {
    return await work(controller.signal);
  } finally {
    process.off('SIGINT', abort).off('SIGTERM', abort);
  }
}

export async function runChecks(
  config: ProjectConfig,
  checks: readonly ProjectCheck[],
  asking: RunContext,
  usesCache: boolean,
): Promise<Run[]> {
  const runs = new Map<ProjectCheck, Run>();
  await runInLanes(checks, CHECK_LANES, async (check) => {
    runs.set(check, await (usesCache ? askWithCache : askWithoutCache)(config, check, asking));
  });
  asking.signal.throwIfAborted();
  return checks.flatMap((check) => runs.get(check) ?? []);
}

async function askWithCache(config: ProjectConfig, check: ProjectCheck, asking: RunContext): Promise<Run> {
  if (!isRepeatable(check.declaration)) return askInFolder(config, check, asking);
  const cache = new RunCache(config.root, check, version);
  const earlier = await cache.read();
  const run = await askAgainInFolder(config, check, { ...asking, earlier, occasion: 'user' });
  const isSame = earlier && earlier.report === run.report && isNothing(writesBetween(earlier.inputs, run.inputs));
  if (!isSame && !asking.signal.aborted) await cache.write(keptOf(run));
  return run;
}

/** The tool's own cache starts empty too. */
function askWithoutCache(config: ProjectConfig, check: ProjectCheck, asking: RunContext): Promise<Run> {
  return inTemporaryFolder((cache) => askInFolder(config, check, { ...asking, cache }));
}
