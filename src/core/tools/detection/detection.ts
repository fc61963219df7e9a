import type { CheckDeclaration } from '../../declarations/reportSchema';
import { RUNNER } from '../checkCommand';
import { globFor } from '../../text/globs';
import { childPath } from '../../text/paths';
import { declaredRunsOf, replaces } from './declaredRuns';
import type { DetectedCheck } from './detectedCheck';
import { isUnder } from './folders';
import { howToGet } from './missing';
import { endingOf, projectOf, type Survey } from './project';
import { sitesOf } from './sites';
import type { Invocation, Site, Tool } from '../tool';
import { TOOLS } from '../catalog';

/** The checks that a project is set up for, apart from those that a declared one already runs. */
export function checksOf(survey: Survey, declared: readonly CheckDeclaration[]): DetectedCheck[] {
  const project = projectOf(survey);
  const runs = declared.flatMap((check) => declaredRunsOf(check, project));
  const taken = new Set(declared.map(({ id }) => id));
  return TOOLS.flatMap((tool) =>
    sitesOf(tool, project).flatMap((site) => {
      const invocation = runs.some((run) => replaces(run, tool, site)) ? undefined : tool.run(site);
      if (!invocation) return [];
      const { title = tool.title, sources = tool.sources, command } = invocation;
      const missing = howToGet(tool, site, command[command[0] === RUNNER ? 1 : 0] ?? '') ?? invocation.missing;
      // Most tools fail when they have nothing to check.
      const hasSources = survey.files.some((path) => isUnder(path, site.folder) && sources.includes(endingOf(path)));
      if (!hasSources && !missing && !tool.arrange) return [];

      const declaration = declarationOf(tool, site, invocation);
      while (taken.has(declaration.id)) declaration.id += '-project';
      taken.add(declaration.id);
      return [{ title, evidence: site.evidence, declaration, ...(missing && { missing }) }];
    }),
  );
}

function declarationOf(tool: Tool, { folder, except }: Site, invocation: Invocation): CheckDeclaration {
  const { id = tool.id, sources = tool.sources, command, fileCommand, env, files = [] } = invocation;
  const inFolder = (glob: string): string =>
    glob.startsWith('!') ? `!${inFolder(glob.slice(1))}` : childPath(globFor(folder), glob);
  const globs = [
    sources.length > 1 ? `**/*.{${sources.join(',')}}` : `**/*.${sources.join()}`,
    ...files,
    // A tool that arranges its own runs leaves out projects, not folders.
    ...(tool.arrange ? [] : except.map((path) => `!${globFor(path)}/**`)),
  ];
  return {
    id: folder === '' ? id : `${id}:${folder}`,
    command: [...command],
    ...(fileCommand && { fileCommand: [...fileCommand] }),
    files: [...new Set(globs.map((glob) => (glob.startsWith('/') ? glob.slice(1) : inFolder(glob))))],
    ...(folder !== '' && { cwd: folder }),
    ...(env && { env }),
  };
}
