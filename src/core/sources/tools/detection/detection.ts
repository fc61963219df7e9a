import { listOf } from '../../../collections';
import type { CheckDeclaration } from '../../../declarations/checkSchema';
import { compileGlobs, globFor } from '../../../globs';
import { childPath, isUnder } from '../../../paths';
import { CATALOG } from '../catalog';
import type { ProjectCheck } from '../projectCheck';
import type { RunFolder, Tool, Variant } from '../tool';
import { declaredProgramsOf, replaces } from './declaredPrograms';
import { howToGet } from './installAdvice';
import type { Project } from './project';
import { runFoldersOf } from './runFolders';

/** The built-in tools and the declarations with `configs`, which replace built-in tools of the same id. */
export function detectableAmong(declared: readonly CheckDeclaration[]): Tool[] {
  const added = declared.filter(({ configs }) => configs).map((declaration): Tool => ({ declaration }));
  return [...new Map([...CATALOG, ...added].map((tool) => [tool.declaration.id, tool])).values()];
}

/**
 * The checks that a project is set up for, apart from those that a declared one already runs.
 * @param fromWorkspace those of `declared` that the workspace's own markers.json has
 */
export function checksOf(
  project: Project,
  declared: readonly CheckDeclaration[],
  fromWorkspace: readonly CheckDeclaration[] = [],
): ProjectCheck[] {
  const fixed = declared.filter(({ configs }) => !configs);
  const runs = fixed.flatMap((check) => declaredProgramsOf(check, project));
  const taken = new Set(fixed.map(({ id }) => id));
  return detectableAmong(declared).flatMap((tool) =>
    runFoldersOf(tool, project).flatMap((runFolder) => {
      if (runs.some((run) => replaces(run, tool, runFolder))) return [];
      const variant = tool.configure ? tool.configure(runFolder) : {};
      if (!variant) return [];
      const { files, missing: needed, ...keys } = variant;
      const whole = { ...tool.declaration, ...keys };
      const missing = howToGet(whole, runFolder) ?? needed;
      const declaration = entryOf(tool, whole, runFolder, files);
      // The project lists only samples of its sources, and the paths in a script may match none of them.
      const sources = tool.scriptPattern ? tool.declaration : declaration;
      if (!missing && !tool.arrange && CATALOG.includes(tool) && !hasSources(runFolder, sources)) return [];

      while (taken.has(declaration.id)) declaration.id += '-project';
      taken.add(declaration.id);
      const notes = {
        ...(missing && { missing }),
        ...(fromWorkspace.includes(tool.declaration) && { isFromWorkspace: true }),
      };
      return [{ title: whole.title ?? whole.id, evidence: runFolder.evidence, declaration, ...notes }];
    }),
  );
}

/** Most tools fail when they have nothing to check. The first glob names their sources. */
function hasSources({ project, folder }: RunFolder, { files }: CheckDeclaration): boolean {
  const isSource = compileGlobs(listOf(files)[0]);
  return project.files.some((path) => isUnder(path, folder) && isSource(path));
}

/** An entry for `checks`. For a built-in tool it holds only how to run it here; `tool` supplies the rest. */
function entryOf(
  tool: Tool,
  whole: CheckDeclaration,
  { folder, except }: RunFolder,
  files: Variant['files'] = listOf(whole.files),
): CheckDeclaration {
  const { id, command, fileCommand, env, configs, title, ...rest } = whole;
  const inFolder = (glob: string): string =>
    glob.startsWith('!') ? `!${inFolder(glob.slice(1))}` : childPath(globFor(folder), glob);
  const globs = [
    ...(files.length > 0 ? files : ['**']),
    // A tool that arranges its own runs leaves out projects, not folders.
    ...(tool.arrange ? [] : except.map((path) => `!${globFor(path)}/**`)),
  ];
  return {
    id: folder === '' ? id : `${id}:${folder}`,
    ...(CATALOG.includes(tool) ? { tool: tool.declaration.id } : rest),
    command,
    ...(fileCommand && { fileCommand }),
    ...((files.length > 0 || folder !== '') && {
      files: [...new Set(globs.map((glob) => (glob.startsWith('/') ? glob.slice(1) : inFolder(glob))))],
    }),
    ...(folder !== '' && { cwd: folder }),
    ...(env && { env }),
  };
}
