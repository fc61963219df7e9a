import { join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Finding } from '../core/model/markers/marker';
import type { Resource } from '../core/model/markers/resource';
import { MarkerStore } from '../core/model/markers/store';
import { isWorthAWarning, whySkipped } from '../core/sources/scan/batch';
import { placeFindings } from '../core/sources/scan/placeFindings';
import { patternPlaceAt } from '../core/sources/scan/plan';
import { pathFrom } from '../node/paths';
import { Scanner } from '../node/scan/scanner';
import { WorkerPool } from '../node/scan/workerPool';
import type { ProjectConfig } from './projectConfig';
import { tell } from './terminal';

/** A folder with all of its markers. Its workers do not keep the process alive. */
export interface CliProject extends ProjectConfig {
  readonly store: MarkerStore;
  /** What a scan would find if the file had this text, with the fixes. */
  findingsIn(path: string, text: string): Promise<Finding[]>;
}

/** Scans the folder for tasks and rule matches. */
export async function scanProject(config: ProjectConfig): Promise<CliProject> {
  const { registry, folder, spec } = config;
  let count = 0;
  const store = new MarkerStore({
    now: Date.now,
    newId: () => String(count++).padStart(9, '0'),
    types: () => registry.types,
  });
  const scanner = new Scanner(new WorkerPool({ script: join(__dirname, 'scanWorker.js') }), spec);

  for await (const { found, skipped } of scanner.walk()) {
    for (const { path, findings } of found) placeFindings(store, resourceAt(folder, path), findings);
    for (const one of skipped.filter(isWorthAWarning)) {
      if (one.path === '') throw new Error(`${config.root} ${whySkipped(one)}.`);
      tell(`${one.path}: warning: Skipped: ${whySkipped(one)}.`);
    }
  }
  throwIfStopped(config, scanner);

  const findingsIn = async (path: string, text: string): Promise<Finding[]> => {
    const findings = await scanner.scanText(path, text, { withFixes: true });
    throwIfStopped(config, scanner);
    return findings;
  };
  return { ...config, store, findingsIn };
}

export function resourceAt(folder: Resource, path: string): Resource {
  return [folder, ...path.split('/').map(encodeURIComponent)].join('/');
}

/** @param path absolute */
export function resourceOfPath({ root, folder }: ProjectConfig, path: string): Resource {
  return path.startsWith(root + sep) ? resourceAt(folder, pathFrom(root, path)) : pathToFileURL(path).href;
}

function throwIfStopped(config: ProjectConfig, { stopped }: Scanner): void {
  if (stopped.size === 0) return;
  const { registry, folder } = config;
  const places = [...stopped].map(([index, message]) => ({ ...patternPlaceAt(registry, folder, index), message }));
  const source = places[0]?.source;
  throw config.failure(
    places.filter((place) => place.source === source).map(({ path = [], message }) => ({ path, message })),
    source,
  );
}
