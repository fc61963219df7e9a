import type { Caveat } from '../core/tools/caveats';
import { pathInBaseline } from '../node/diskSpelling';
import { applyBaseline } from '../node/pipeline';
import { problemsByFile, readBaseline } from './baseline';
import type { Arguments } from './command';
import { scanProject, type Project } from './project';
import type { ProjectConfig } from './projectConfig';
import { addFindings } from './tools';

export interface Collected extends Project {
  /** Why there may be more problems. They have been printed. */
  readonly caveats: readonly Caveat[];
  /** A check failed, or a report could not be read. */
  readonly isBroken: boolean;
}

/** Takes every step of the pipeline once. Suppressions apply when the markers are listed. */
export async function collect(config: ProjectConfig, given: Arguments, usesBaseline: boolean): Promise<Collected> {
  const project = await scanProject(config);
  const { store } = project;
  const caveats = await addFindings(config, store, given);
  const baseline = usesBaseline ? readBaseline(config) : undefined;
  if (baseline) {
    for (const [file, problems] of problemsByFile(config, store))
      applyBaseline(store, file, { ...problems, path: pathInBaseline(baseline, config.root, problems.path) }, baseline);
  }
  return { ...project, caveats, isBroken: caveats.some(({ severity }) => severity === 'error') };
}
