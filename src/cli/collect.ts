import { applyBaseline } from '../node/pipeline';
import { problemsByFile, readBaseline } from './baseline';
import type { Arguments } from './command';
import { scanProject, type Project } from './project';
import type { ProjectConfig } from './projectConfig';
import { addFindings } from './tools';

/** Takes every step of the pipeline once. Suppressions apply when the markers are listed. */
export async function collect(config: ProjectConfig, given: Arguments, usesBaseline: boolean): Promise<Project> {
  const project = await scanProject(config);
  const { store } = project;
  await addFindings(config, store, given);
  const baseline = usesBaseline ? readBaseline(config) : undefined;
  for (const [file, problems] of baseline ? problemsByFile(config, store) : [])
    applyBaseline(store, file, problems, baseline);
  return project;
}
