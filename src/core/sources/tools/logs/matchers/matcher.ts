import { listOf } from '../../../../collections';
import type {
  MatcherDeclaration,
  MatcherPatternDeclaration,
  ProblemMatchers,
} from '../../../../declarations/problemMatcherSchema';
import { oneLine } from '../../../../model/text/wording';
import type { RawPath } from '../../reading/rawReport';
import { NAMED_MATCHERS } from './namedMatchers';

/** A problem matcher with its names looked up and its defaults filled in. */
export interface Matcher extends Pick<MatcherDeclaration, 'source' | 'severity' | 'fileLocation'> {
  /** How error messages name the matcher. */
  readonly name: string;
  /** One pattern for each consecutive line. Empty if a name is unknown. */
  readonly patterns: readonly MatcherPatternDeclaration[];
}

export function matchersOf(declared: ProblemMatchers): Matcher[] {
  return listOf(declared).map(matcherOf);
}

export function matcherOf(declared: string | MatcherDeclaration): Matcher {
  const own = typeof declared === 'string' ? { base: declared } : declared;
  const { source, owner, severity, fileLocation, pattern } = { ...NAMED_MATCHERS.get(own.base ?? ''), ...own };
  const patterns = patternsOf(pattern);
  const reference = own.pattern ?? own.base;
  return {
    name: typeof reference === 'string' ? reference : oneLine(patterns.map(({ regexp }) => `/${regexp}/`).join(' ')),
    // "external" is what tasks.json calls no owner in particular.
    source: source ?? (owner === 'external' ? undefined : owner),
    severity,
    fileLocation,
    patterns,
  };
}

function patternsOf(pattern: MatcherDeclaration['pattern']): readonly MatcherPatternDeclaration[] {
  if (typeof pattern === 'string') return patternsOf(NAMED_MATCHERS.get(pattern)?.pattern);
  if (pattern === undefined || Array.isArray(pattern)) return pattern ?? [];
  const hasNoLine = pattern.location !== undefined || pattern.kind === 'file';
  // A message that starts with a number must not pass for the column.
  const column = Object.values(pattern).includes(3) ? undefined : 3;
  return [{ file: 1, message: 0, ...(!hasNoLine && { line: 2, column }), ...pattern, loop: false }];
}

type FileLocation = MatcherDeclaration['fileLocation'];

const VARIABLE = /\$\{(?:workspaceFolder|workspaceRoot|(cwd)|(pathSeparator|\/))\}/g;

/** Where to look for the paths that a matcher finds. Placing already tells absolute paths from relative ones. */
export function searchHintsOf(location: FileLocation): Pick<RawPath, 'bases' | 'search'> {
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
