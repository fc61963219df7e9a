import { listOf } from '../../../collections';
import type { MatcherDeclaration, ProblemMatchers } from '../../../declarations/matcherSchema';
import type { WrittenPath } from '../../reading/writtenReport';

type FileLocation = MatcherDeclaration['fileLocation'];

const VARIABLE = /\$\{(?:workspaceFolder|workspaceRoot|(cwd)|(pathSeparator|\/))\}/g;

/** Where to look for the paths that a matcher finds. Placing already tells absolute paths from relative ones. */
export function whereaboutsOf(location: FileLocation): Pick<WrittenPath, 'bases' | 'search'> {
  const [kind, where] = Array.isArray(location) ? location : [location];
  // Relative folders are tried from the tool's folder, and then from the workspace folder.
  const folders = (list: string | string[] | undefined) => listOf(list).map((each) => filledIn(each, '.', '.'));
  const { include, exclude } = typeof where === 'object' ? where : { include: where, exclude: [] };
  if (kind === 'search') return { search: { include: folders(include ?? '.'), exclude: folders(exclude) } };
  return kind === 'absolute' ? {} : { bases: folders(include) };
}

/** The same matchers, with the variables of their folders filled in. */
export function inFolders(matchers: ProblemMatchers, workspaceFolder: string, cwd: string): ProblemMatchers {
  const fill = (folder: string): string => filledIn(folder, workspaceFolder, cwd);
  return listOf(matchers).map((matcher) => {
    if (typeof matcher === 'string' || !Array.isArray(matcher.fileLocation)) return matcher;
    const [kind, where] = matcher.fileLocation;
    if (typeof where !== 'object') return { ...matcher, fileLocation: [kind, where && fill(where)] };
    const include = listOf(where.include ?? '${workspaceFolder}').map(fill);
    return { ...matcher, fileLocation: [kind, { include, exclude: listOf(where.exclude).map(fill) }] };
  });
}

export function unknownVariableIn(location: FileLocation): string | undefined {
  return /\$\{[^${}]*\}/.exec(JSON.stringify(location ?? '').replace(VARIABLE, ''))?.[0];
}

function filledIn(folder: string, workspaceFolder: string, cwd: string): string {
  return folder.replace(VARIABLE, (_, isCwd, isSeparator) => (isSeparator ? '/' : isCwd ? cwd : workspaceFolder));
}
