import { groupBy } from '../../../collections';
import { foldCase, isAbsolute, isAtOrUnder, joinPaths, parentPath, segmentsOf, upFrom } from '../../../paths';

/** The files that paths may mean. All paths are absolute and normalised. */
export interface ReportWorkspace {
  readonly roots: readonly string[];
  /** Folders that the tool may have run in, the likeliest first. */
  readonly hints: readonly string[];
  /** The top folders of repositories of which only a part is open. */
  readonly repositories: readonly string[];
  /** The file in the disk's spelling, if it is in the workspace. */
  fileAt(path: string): string | undefined;
  /** Whether there is a file or folder, in the workspace or not. */
  exists(path: string): boolean;
  /** The workspace's files with this folded name. The first call is costly. */
  filesNamed(name: string): readonly string[];
}

/** A workspace file whose path ends as a written one does. */
export interface Match {
  readonly file: string;
  /** How many segments at the end agree, and how many the file has below its workspace folder. */
  readonly shared: number;
  readonly depth: number;
  /** The folded segments that come before those that agree: in the written path, and in the file's. */
  readonly theirs: readonly string[];
  readonly ours: readonly string[];
}

/** Folders of other people's code, whose files are often named like a project's own. */
const LIBRARY =
  /^\/(?:usr\/(?:local\/)?(?:include|lib\w*|share)|opt\/homebrew|library|applications|nix\/store|rustc)\/|(?:^|\/)(?:node_modules|(?:site|dist)-packages|program files[^/]*|mingw\d*|sysroot|\.cargo|\.m2|\.conan2?|pkg\/mod)\//;

export function isLibraryPath(path: string): boolean {
  return LIBRARY.test(foldCase(path));
}

/** The workspace file that a path from another machine means. Undefined if it is ambiguous. */
export function matchSuffix(path: string, workspace: ReportWorkspace): Match | undefined {
  const written = segmentsOf(path).filter((segment) => segment !== '..');
  const folded = written.map(foldCase);
  const best = longestMatches(folded, workspace.filesNamed(folded.at(-1) ?? ''))
    .map((file) => compare(folded, file, workspace))
    .filter((match) => isCredible(match, path, written, workspace));
  const ending = `/${written.slice(-(best[0]?.shared ?? 1)).join('/')}`;
  const preferences: ((match: Match) => boolean)[] = [
    ...workspace.hints.map((hint) => (match: Match) => startsAt(hint, match)),
    ({ shared, depth }) => shared >= depth,
    ...workspace.hints.map((hint) => (match: Match) => isAtOrUnder(match.file, hint)),
  ];
  const preferred = preferences.map((prefers) => best.filter(prefers)).find(({ length }) => length > 0) ?? best;
  if (preferred.length === 1) return preferred[0];
  // Letter case settles it only between files that differ in nothing else.
  const exact = preferred.filter(({ file }) => file.endsWith(ending));
  return exact.length === 1 && new Set(preferred.map(({ file }) => foldCase(file))).size === 1 ? exact[0] : undefined;
}

const splits = new WeakMap<readonly string[], Map<string | undefined, string[]>>();

/** Narrows down files of one name, a folder at a time. Cached, because a project has thousands of index.ts. */
function longestMatches(written: readonly string[], sameNamed: readonly string[]): readonly string[] {
  let files = sameNamed;
  for (let back = 2; back <= written.length && files.length > 1; back++) {
    const byFolder = splits.get(files) ?? groupBy(files, (file) => segmentsOf(foldCase(file)).at(-back));
    splits.set(files, byFolder);
    const narrower = byFolder.get(written.at(-back));
    if (!narrower) break;
    files = narrower;
  }
  return files;
}

function compare(written: readonly string[], file: string, { roots }: ReportWorkspace): Match {
  const own = segmentsOf(foldCase(file));
  let shared = 0;
  while (shared < written.length && written.at(-1 - shared) === own.at(-1 - shared)) shared++;
  const depth = own.length - segmentsOf(roots.find((root) => isAtOrUnder(file, root)) ?? '').length;
  return { file, shared, depth, theirs: written.slice(0, -shared), ours: own.slice(0, -shared) };
}

function startsAt(folder: string, { ours }: Match): boolean {
  return segmentsOf(foldCase(folder)).join('/') === ours.join('/');
}

function isCredible(match: Match, path: string, written: readonly string[], workspace: ReportWorkspace): boolean {
  const { shared, depth, theirs } = match;
  if (theirs.length === 0) return true;
  if (isLibraryPath(path) && !isLibraryPath(match.file)) return false;
  if (shared > depth) return true;

  const isAnchored = shared === depth || workspace.hints.some((hint) => startsAt(hint, match));
  if (!isAbsolute(path)) {
    const outerFolders = workspace.roots.flatMap((root) => upFrom(parentPath(root)));
    return isAnchored && shared > 1 && !outerFolders.some((folder) => workspace.exists(joinPaths(folder, path)));
  }
  if (shared === 1 && (!isAnchored || workspace.exists(path))) return false;
  const isInClosedPart = workspace.repositories.some((top) =>
    theirs.some((_, skipped) => workspace.exists(joinPaths(top, written.slice(skipped).join('/')))),
  );
  return !isInClosedPart && (shared === depth || !namesSibling(match, written, workspace));
}

/** Whether the path leads to another folder of the project, as packages/web/src/a.ts does beside packages/api. */
function namesSibling(
  { file, shared, depth, theirs, ours }: Match,
  written: readonly string[],
  workspace: ReportWorkspace,
): boolean {
  const parent = upFrom(file)[shared + 1] ?? '';
  return (
    ours.slice(shared - depth).some((folder) => theirs.includes(folder)) ||
    (theirs.length > 1 && workspace.exists(joinPaths(parent, written.at(-1 - shared) ?? '')))
  );
}
