import { getOrCreate, memoize } from '../../../collections';
import { foldCase, isAbsolute, isAtOrUnder, joinPaths, normalise, segmentsOf } from '../../../paths';
import type { FolderSearch, RawPath } from '../reading/rawReport';
import { isLibraryPath, matchSuffix, type Match, type ReportWorkspace } from './suffixMatch';

const MAX_PATH_LENGTH = 4096;

export interface Mapping {
  readonly from: string;
  /** Absolute. */
  readonly to: string;
}

interface Found {
  readonly file: string;
  /** The path as resolved. `match` is set if only its end matched. */
  readonly path: string;
  readonly match?: Match;
}

/**
 * Finds the workspace file for each path of one report. They are resolved together, because those that are certain
 * show where the workspace was on the tool's machine.
 */
export function resolvePaths(
  paths: Iterable<RawPath>,
  workspace: ReportWorkspace,
  mappings: readonly Mapping[],
): (path: RawPath | undefined) => string | undefined {
  const longestFirst = mappings
    .map(({ from, to }) => ({ from: segmentsOf(foldCase(normalise(from))), to: normalise(to) }))
    .sort((a, b) => b.from.length - a.from.length);
  // Findings share their lists of bases, which can be long.
  const basesKeys = new Map<string, number>();
  const keyOfBases = memoize((bases: RawPath['bases']) =>
    getOrCreate(basesKeys, bases?.join('\n') ?? '', () => basesKeys.size),
  );
  const keyOf = ({ written, meant = written, bases, search }: RawPath): string =>
    `${keyOfBases(bases)}${search ? JSON.stringify(search) : ''} ${meant}`;

  const found = new Map<string, Found | undefined>();
  for (const path of paths) {
    if (!found.has(keyOf(path))) found.set(keyOf(path), find(path, workspace, longestFirst));
  }
  const knownRoots = new Set([...found.values()].flatMap((each) => (each ? certainRootOf(each, workspace) : [])));
  for (const [key, each] of found) {
    if (each && contradicts(each, [...knownRoots])) found.delete(key);
  }
  return (path) => path && found.get(keyOf(path))?.file;
}

type Mappings = readonly { readonly from: readonly string[]; readonly to: string }[];

function find(
  { written, meant = written, bases = [], search: folders }: RawPath,
  workspace: ReportWorkspace,
  mappings: Mappings,
): Found | undefined {
  if (meant.length > MAX_PATH_LENGTH || (/^(?!file:)[a-z][\w+.-]+:\/\//i.test(meant) && mappings.length === 0))
    return undefined;
  const path = normalise(meant);
  const joined = isAbsolute(path) ? [] : bases.map((base) => joinPaths(base, path));

  const mapped = [...joined, path].flatMap((each) => applyMappings(each, mappings));
  if (mapped.length > 0) {
    const file = mapped.map((each) => workspace.fileAt(each) ?? inAnyCase(each, workspace)).find(Boolean);
    return file === undefined ? undefined : { file, path: '' };
  }

  if (folders && !isAbsolute(path)) {
    const file = searchFolders(path, folders, workspace);
    return file === undefined ? undefined : { file, path: '' };
  }

  for (const search of [findDirectly, findBySuffix]) {
    const results = joined.flatMap((each) => search(each, workspace) ?? []);
    if (results.length > 0) return results.every(({ file }) => file === results[0]?.file) ? results[0] : undefined;
  }
  if (joined.some((each) => isAbsolute(each) && (isLibraryPath(each) || workspace.exists(each)))) return undefined;
  return findDirectly(path, workspace) ?? findBySuffix(path, workspace);
}

function applyMappings(path: string, mappings: Mappings): string[] {
  const segments = segmentsOf(path);
  return mappings
    .filter(({ from }) =>
      from.length === 0 ? !isAbsolute(path) : from.every((name, index) => name === foldCase(segments[index] ?? '')),
    )
    .map(({ from, to }) => joinPaths(to, segments.slice(from.length).join('/')));
}

function inAnyCase(path: string, workspace: ReportWorkspace): string | undefined {
  const files = workspace
    .filesNamed(segmentsOf(foldCase(path)).at(-1) ?? '')
    .filter((file) => foldCase(file) === foldCase(path));
  return files.length === 1 ? files[0] : undefined;
}

function findDirectly(path: string, workspace: ReportWorkspace): Found | undefined {
  for (const candidate of isAbsolute(path) ? [path] : workspace.hints.map((hint) => joinPaths(hint, path))) {
    const file = workspace.fileAt(candidate);
    if (file !== undefined) return { file, path };
  }
  return undefined;
}

function findBySuffix(path: string, workspace: ReportWorkspace): Found | undefined {
  // A local path to a file that has since been deleted must not match another file of the same name.
  const isLocal = workspace.roots.some((root) => isAtOrUnder(foldCase(path), foldCase(root)));
  const match = matchSuffix(path, workspace);
  return match && !(isLocal && match.shared <= match.depth) ? { file: match.file, path, match } : undefined;
}

/** The workspace folder as the tool knew it, if the path spells out the folder's own name. */
function certainRootOf({ file, path, match }: Found, { roots }: ReportWorkspace): string[] {
  if (!isAbsolute(path)) return [];
  if (!match)
    return roots.filter((root) => isAtOrUnder(file, root)).map((root) => segmentsOf(foldCase(root)).join('/'));
  return match.shared > match.depth ? [segmentsOf(foldCase(path)).slice(0, -match.depth).join('/')] : [];
}

/** A path from the tool's machine that is outside every known root names another file, even if its end matches. */
function contradicts({ path, match }: Found, knownRoots: readonly string[]): boolean {
  if (!match || match.shared > match.depth || !isAbsolute(path)) return false;
  return knownRoots.some((root) => segmentsOf(root)[0] === match.theirs[0]);
}

/** The least deep file whose path ends in `path`, in the first included folder that has one. */
function searchFolders(
  path: string,
  { include, exclude }: FolderSearch,
  workspace: ReportWorkspace,
): string | undefined {
  const meanings = (folder: string): string[] =>
    isAbsolute(folder) ? [normalise(folder)] : workspace.hints.map((hint) => joinPaths(hint, folder));
  const excluded = exclude.flatMap(meanings);
  const segments = segmentsOf(foldCase(path));
  const files = workspace
    .filesNamed(segments.at(-1) ?? '')
    .filter((file) => foldCase(file).endsWith(`/${segments.join('/')}`))
    .filter((file) => !excluded.some((folder) => isAtOrUnder(file, folder)))
    .sort((a, b) => segmentsOf(a).length - segmentsOf(b).length || (a < b ? -1 : 1));
  return include.flatMap(meanings).flatMap((folder) => files.filter((file) => isAtOrUnder(file, folder)))[0];
}

/** Tells whether a path names one of the project's own files, as opposed to a library's or none. */
export function projectFileTest(workspace: ReportWorkspace, mappings: readonly Mapping[]): (path: RawPath) => boolean {
  const answers = new Map<string, boolean>();
  return (path) =>
    getOrCreate(answers, [path.written, ...(path.bases ?? [])].join('\n'), () => {
      const file = resolvePaths([path], workspace, mappings)(path);
      const root = file && workspace.roots.find((folder) => isAtOrUnder(file, folder));
      return root !== undefined && !isLibraryPath(`.${file?.slice(root.length)}`);
    });
}
