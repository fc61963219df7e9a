import { groupBy } from '../../../collections';
import { RUNNER } from '../../checkCommand';
import { globFor } from '../../../text/globs';
import { childPath, parentPath } from '../../../text/paths';
import { isAtOrUnder, isUnder, relativeTo, upFrom } from '../folders';
import { dependsOn, endingOf, type Project } from '../project';
import { when, words, type Place, type Site, type Tool } from '../../tool';
import { inclusionOf, projectsFrom, tsconfigAt } from './tsconfig';

const TYPED = words('ts tsx mts cts');
const UNTYPED = words('js jsx mjs cjs');

export const tsc: Tool = {
  id: 'tsc',
  title: 'TypeScript',
  configs: ['tsconfig.json'],
  sources: [...TYPED, ...UNTYPED],
  commands: ['tsc', 'vue-tsc', 'tsgo'],
  packages: ['typescript'],
  staysInProject: true,
  arrange,
  run({ project, folder, evidence, except }) {
    // tsc cannot read .vue files, and would report every import of one.
    const isVue = project.files.some((path) => isUnder(path, folder) && path.endsWith('.vue'));
    if (isVue && dependsOn(project, folder, 'vue-tsc')) return undefined;
    const projects = [...projectsFrom(project, evidence)];
    const sources = [...new Set(projects.flatMap((path) => endingsOf(project, path)))];
    const outside = projects.map(parentPath).filter((other) => !isAtOrUnder(other, folder) && !other.startsWith('..'));
    const files = [
      '**/tsconfig*.json',
      ...outside.map((other) => `/${childPath(globFor(other), `**/*.{${sources.join()}}`)}`),
    ];
    if (projects.length > 1 || except.length > 0)
      return { command: [RUNNER, 'tsc', ...except.map((path) => `--except=${path}`)], sources, files };
    const command = [
      ...words('tsc --noEmit --pretty false --incremental --tsBuildInfoFile ${cache}/tsconfig.tsbuildinfo'),
      ...when(tsconfigAt(project, evidence).options.emitDeclarationOnly === true, '--emitDeclarationOnly false'),
    ];
    return { command, sources, files };
  },
};

function endingsOf(project: Project, config: string): string[] {
  const { allowJs, checkJs } = tsconfigAt(project, config).options;
  return allowJs === true || checkJs === true ? [...TYPED, ...UNTYPED] : TYPED;
}

/** As in an editor, a file belongs to the nearest tsconfig.json. A project is checked by the first run to reach it. */
function arrange(places: readonly Place[]): Site[] {
  const folders = new Set(places.map(({ folder }) => folder));
  const owned = groupBy(places[0]?.project.files ?? [], (path) =>
    upFrom(parentPath(path)).find((at) => folders.has(at)),
  );
  const sourcesOf = ({ project, folder, evidence }: Place): string[] => {
    const wanted = endingsOf(project, evidence);
    return (owned.get(folder) ?? []).filter((path) => wanted.includes(endingOf(path)));
  };
  const reaches = places.map((place) => ({ place, projects: projectsFrom(place.project, place.evidence) }));
  const checkable = reaches.filter(({ place, projects }) => projects.size > 1 || hasFiles(place, sourcesOf(place)));

  const checked = new Set<string>();
  // The larger first, so that a solution comes before its parts.
  const sites = checkable
    .toSorted((a, b) => b.projects.size - a.projects.size)
    .flatMap(({ place, projects }) => {
      const { project, folder, evidence } = place;
      if (checked.has(evidence)) return [];
      const shared = [...projects].filter((config) => checked.has(config));
      for (const config of projects) checked.add(config);
      const takesIn = inclusionOf(tsconfigAt(project, evidence), folder);
      const nested = checkable
        .filter((other) => isUnder(other.place.folder, folder) && sourcesOf(other.place).some(takesIn))
        .flatMap((other) => (other.projects.has(evidence) ? [] : [...other.projects]))
        .filter((config) => !projects.has(config));
      const except = [...new Set([...shared, ...nested])].map((path) => relativeTo(folder, path));
      return [{ ...place, covered: [], except }];
    });
  return sites.sort((a, b) => (a.folder < b.folder ? -1 : 1));
}

/** Not so for a base that is only there to be extended. */
function hasFiles({ project, folder, evidence }: Place, sources: readonly string[]): boolean {
  const { files, include } = tsconfigAt(project, evidence);
  if (files && !include) return files.length > 0;
  return sources.length > 0 || (include ?? []).some((glob) => !isAtOrUnder(glob, folder) && !glob.includes('${'));
}
