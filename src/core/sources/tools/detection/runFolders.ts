import { compileGlobs } from '../../../globs';
import { isAtOrUnder, isUnder, lastName, parentPath, relativeTo, upFrom } from '../../../paths';
import type { ConfiguredFolder, RunFolder, Tool } from '../tool';
import { dependsOn, isInstalled, type Project } from './project';
import { settingsOf } from './toolSettings';
import { usesInScripts } from './usesInScripts';

/** The folders to run a tool in, so that it sees every file once. */
export function runFoldersOf(tool: Tool, project: Project): RunFolder[] {
  const places = placesOf(tool, project).sort((a, b) => (a.folder < b.folder ? -1 : 1));
  if (tool.arrange) return tool.arrange(places);
  const runFolders = new Map<string, ConfiguredFolder & { covered: ConfiguredFolder[]; except: string[] }>();
  for (const place of places) {
    const outer = upFrom(place.folder).flatMap((folder) => runFolders.get(folder) ?? [])[0];
    if (outer && (tool.checksNested?.(outer, place) ?? true)) {
      outer.covered.push(place);
    } else {
      outer?.except.push(relativeTo(outer.folder, place.folder));
      runFolders.set(place.folder, { ...place, covered: [], except: [] });
    }
  }
  return [...runFolders.values()];
}

function placesOf(tool: Tool, project: Project): ConfiguredFolder[] {
  const { id, configs = [], npmPackages = [], files } = tool.declaration;
  const places = new Map<string, ConfiguredFolder>();
  for (const [name = '', section] of configs.map((config) => config.split('#'))) {
    // A name may hold folders, as `.github/actionlint.yaml` does.
    for (const evidence of project.named(lastName(name)).filter((path) => `/${path}`.endsWith(`/${name}`))) {
      const folder = evidence.slice(0, Math.max(evidence.length - name.length - 1, 0));
      if (places.has(folder) || isHidden(folder)) continue;
      const text = project.textOf(evidence);
      const settings = settingsOf(name, text, section);
      if (!settings) continue;
      // The rest of a package.json says nothing about the tool.
      places.set(folder, {
        project,
        folder,
        evidence,
        settings,
        text: name === 'package.json' ? JSON.stringify(settings) : text,
      });
    }
  }

  const configured = [...places.keys()];
  const add = (folder: string, evidence: string): unknown =>
    places.set(folder, { project, folder, evidence, text: '', settings: {} });
  if (tool.without === 'dependency') {
    for (const evidence of project.named('package.json')) {
      const folder = parentPath(evidence);
      const isListed = npmPackages.some((name) => dependsOn(project, folder, name));
      // It may be installed here only for the packages below that configure it.
      const isConfigured = configured.some((other) => isAtOrUnder(other, folder) || isAtOrUnder(folder, other));
      if (isListed && !isConfigured && !isHidden(folder)) add(folder, evidence);
    }
  } else if (tool.without === 'sources' && !places.has('') && isInstalled(project, '', id)) {
    const source = project.ownFiles.find(compileGlobs(files));
    if (source !== undefined) add('', source);
  }
  const mentions = tool.scriptPattern
    ? usesInScripts(project, tool.scriptPattern).filter(({ folder }) => !isHidden(folder))
    : [];
  const named = [...configured, ...mentions.map(({ folder }) => folder)];
  for (const { file, folder, mayMove } of mentions) {
    // A tool with `arrange` needs every folder whose scripts may run it for a project below.
    const isForOther = mayMove && !tool.arrange && named.some((other) => isUnder(other, folder));
    if (!places.has(folder) && !isForOther) add(folder, file);
  }
  return [...places.values()];
}

/** Folders such as `.next` or `.worktrees` belong to some tool, and hold no project. */
export function isHidden(folder: string): boolean {
  return upFrom(folder).some((step) => lastName(step).startsWith('.'));
}
