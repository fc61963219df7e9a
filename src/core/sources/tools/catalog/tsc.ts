import { groupBy } from '../../../collections';
import { compileGlobs, globFor, type PathTest } from '../../../globs';
import { childPath, isAtOrUnder, isUnder, parentPath, relativeTo, resolveFrom, upFrom } from '../../../paths';
import { isObject, tryParseJson } from '../../../unknownValues';
import { FILES_READ, filesEnding, hasOption, JSON_MODULES, SCRIPT_FILE, when, words } from '../catalogShorthands';
import { RUNNER } from '../checkCommand';
import { dependsOn, endingOf, type Project, type ProjectDisk } from '../detection/project';
import { jsonOf, stringsOf } from '../detection/toolSettings';
import { fieldsOf } from '../reading/jsonFields';
import type { ConfiguredFolder, RunFolder, Tool } from '../tool';

const TYPED = words('ts tsx mts cts');
const UNTYPED = words('js jsx mjs cjs');

/** tsc's scanner and parser errors. Most other codes from 1000 up are the checker's, and stop nothing. */
const SYNTAX_CODES = words(
  '1002 1003 1005 1007 101[0-2] 1034 106[89] 1084 1109 1110 1121 112[4-9] 113[0-24-9] 114[02456] 116[01] 117[7-9] ' +
    '118[015] 119[89] 1209 1228 1260 135[12379] 138[125-9] 1390 143[3-9] 144[0-3] 1453 147[278] 148[6-9] 1490 2427 2457 2458 ' +
    '2657 2754 2809 2819 618[89] 800[2-689] 801[0-367] 803[34789] 1700[2678] 1701[45] 17021 18009 18016 1802[69] 18030',
);
const BUILD_INFO = '${cache}/tsconfig.tsbuildinfo';
const SYNTAX_ERROR = 'A syntax error kept it from checking types.';

export const tsc: Tool = {
  declaration: {
    id: 'tsc',
    title: 'TypeScript',
    configs: ['tsconfig.json'],
    npmPackages: ['typescript'],
    command: [...words('tsc --noEmit --pretty false --incremental --tsBuildInfoFile'), BUILD_INFO],
    dependsOn: 'project',
    configFiles: words('tsconfig*.json package.json **/tsconfig*.json **/package.json'),
    files: filesEnding(TYPED.join(' ')),
    format: 'text',
    source: 'tsc',
    ignoreComment: { above: '@ts-expect-error', covers: 'code', except: 'TS2578' },
    exitCodes: { findings: [1, 2] },
    stoppedEarly: [
      { code: `TS(?:${SYNTAX_CODES.join('|')})`, reason: SYNTAX_ERROR },
      { code: 'TS1206', files: filesEnding(UNTYPED.join(' ')), reason: SYNTAX_ERROR },
      {
        code: 'TS\\d+',
        files: '**/{ts,js}config*.json',
        reason: 'A mistake in its options kept it from checking types.',
      },
    ],
  },
  commands: ['tsc', 'vue-tsc', 'tsgo'],
  staysInProject: true,
  arrange,
  configure({ project, folder, evidence, except }) {
    // tsc cannot read .vue files, and would report every import of one.
    const isVue = project.files.some((path) => isUnder(path, folder) && path.endsWith('.vue'));
    if (isVue && dependsOn(project, folder, 'vue-tsc')) return undefined;
    const projects = [...projectsFrom(project, evidence)];
    const sources = [...new Set(projects.flatMap((path) => endingsOf(project, path)))];
    const outside = projects.map(parentPath).filter((other) => !isAtOrUnder(other, folder) && !other.startsWith('..'));
    const files = [
      filesEnding(sources.join(' ')),
      '**/tsconfig*.json',
      ...outside.map((other) => `/${childPath(globFor(other), `**/*.{${sources.join()}}`)}`),
    ];
    if (projects.length === 1 && except.length === 0) return { files };
    return { command: [RUNNER, 'tsc', ...except.map((path) => `--except=${path}`)], files };
  },
  alsoReads: [filesEnding(UNTYPED.join(' ')), ...JSON_MODULES],
  filesRead(command, textInCache) {
    const info = command.includes(BUILD_INFO) ? fieldsOf(tryParseJson(textInCache('tsconfig.tsbuildinfo'))) : {};
    // Before version 5.6, the list is under `program`.
    const listed = info.fileNames ?? fieldsOf(info.program).fileNames;
    const names = stringsOf(command[0] === RUNNER ? tryParseJson(textInCache(FILES_READ)) : listed);
    return names.length > 0 ? names : undefined;
  },
  ownCommands: ['tsc --noEmit --pretty false --tsBuildInfoFile', `${RUNNER} tsc`],
  prepare({ project, folder, command }) {
    if (command[0] === RUNNER) return { command: [...command, '--cache=${cache}'] };
    const { generateTrace } = tsconfigAt(project, childPath(folder, 'tsconfig.json')).options;
    const options = [
      // A base configuration may set this option, which conflicts with --noEmit before TypeScript 5.6.
      ...when(!hasOption(command, '--emitDeclarationOnly'), '--emitDeclarationOnly false'),
      ...when(generateTrace !== undefined, '--generateTrace ${cache}/trace'),
    ];
    return { command: [...command, ...options] };
  },
  clues: [{ programs: ['tsc', 'vue-tsc', 'tsgo'], files: SCRIPT_FILE, code: /^TS\d+$/ }],
};

function endingsOf(project: Project, config: string): string[] {
  const { allowJs, checkJs } = tsconfigAt(project, config).options;
  return allowJs === true || checkJs === true ? [...TYPED, ...UNTYPED] : TYPED;
}

/** As in an editor, a file belongs to the nearest tsconfig.json. A project is checked by the first run to reach it. */
function arrange(places: readonly ConfiguredFolder[]): RunFolder[] {
  const folders = new Set(places.map(({ folder }) => folder));
  const owned = groupBy(places[0]?.project.files ?? [], (path) =>
    upFrom(parentPath(path)).find((at) => folders.has(at)),
  );
  const sourcesOf = ({ project, folder, evidence }: ConfiguredFolder): string[] => {
    const wanted = endingsOf(project, evidence);
    return (owned.get(folder) ?? []).filter((path) => wanted.includes(endingOf(path)));
  };
  const reaches = places.map((place) => ({ place, projects: projectsFrom(place.project, place.evidence) }));
  const checkable = reaches.filter(({ place, projects }) => projects.size > 1 || hasFiles(place, sourcesOf(place)));

  const checked = new Set<string>();
  // The larger first, so that a solution comes before its parts.
  const runs = checkable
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
  return runs.sort((a, b) => (a.folder < b.folder ? -1 : 1));
}

/** False for a base configuration that exists only to be extended. */
function hasFiles({ project, folder, evidence }: ConfiguredFolder, sources: readonly string[]): boolean {
  const { files, include } = tsconfigAt(project, evidence);
  if (files && !include) return files.length > 0;
  return sources.length > 0 || (include ?? []).some((glob) => !isAtOrUnder(glob, folder) && !glob.includes('${'));
}

/** A tsconfig merged with those that it extends by path. Paths are from the workspace folder. */
interface Tsconfig {
  readonly options: Record<string, unknown>;
  readonly files?: readonly string[];
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
}

function tsconfigAt(project: ProjectDisk, path: string, seen = new Set<string>()): Tsconfig {
  if (seen.has(path)) return { options: {} };
  seen.add(path);
  const folder = parentPath(path);
  const json = jsonOf(project.textOf(path));
  const bases = stringsOf(json.extends)
    .filter((base) => base.startsWith('.'))
    .map((base) => tsconfigAt(project, resolveFrom(folder, base.endsWith('.json') ? base : `${base}.json`), seen));
  const lists = ['files', 'include', 'exclude']
    .filter((key) => Array.isArray(json[key]))
    .map((key): [string, string[]] => [key, stringsOf(json[key]).map((item) => resolveFrom(folder, item))]);
  const own = { ...Object.fromEntries(lists), options: isObject(json.compilerOptions) ? json.compilerOptions : {} };
  return [...bases, own].reduce((base, next) => ({ ...base, ...next, options: { ...base.options, ...next.options } }));
}

/** A project and all that it refers to. */
function projectsFrom(project: Project, path: string): Set<string> {
  const projects = new Set([path]);
  for (const config of projects) {
    for (const reference of [jsonOf(project.textOf(config)).references].flat()) {
      if (!isObject(reference) || typeof reference.path !== 'string') continue;
      const target = resolveFrom(parentPath(config), reference.path);
      projects.add(target.endsWith('.json') ? target : childPath(target, 'tsconfig.json'));
    }
  }
  return projects;
}

/** Tests whether the tsconfig of a folder includes a file. */
function inclusionOf({ files, include, exclude = [] }: Tsconfig, folder: string): PathTest {
  const homeOf = (glob: string): string => glob.replace(/^(?:.*\/)?\$\{configDir\}/s, () => folder || '.');
  const taken = [...(files ?? []).map(globFor), ...(include ?? (files ? [] : [globFor(folder)]))].map(homeOf);
  const left = exclude.map(homeOf).flatMap((glob) => [`!${glob}`, `!${glob}/**`]);
  return taken.length === 0
    ? () => false
    : compileGlobs([...taken.map((glob) => (/^\.?$/.test(glob) ? '**' : glob)), ...left]);
}
