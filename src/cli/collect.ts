import { hideBaselined } from './baseline';
import type { Arguments } from './command';
import { scanProject, type Project } from './project';
import type { ProjectConfig } from './projectConfig';
import { addFindings, type Assurance } from './tools';

export interface Collected extends Project, Assurance {
  /** A check failed, or a report could not be read. */
  readonly isBroken: boolean;
}

/** Takes every step of the pipeline once. Suppressions apply when the markers are listed. */
export async function collect(config: ProjectConfig, given: Arguments, usesBaseline = true): Promise<Collected> {
  const project = await scanProject(config);
  const { store } = project;
  const assurance = await addFindings(config, store, given);
  if (usesBaseline && !given.flag('no-baseline')) hideBaselined(config, store);
  const isBroken = assurance.caveats.some(({ severity, isStop }) => severity === 'error' && !isStop);
  return { ...project, ...assurance, isBroken };
}
