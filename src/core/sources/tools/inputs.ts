/** By absolute path: a stamp that changes whenever the file is written, then `|` and a hash of its content. */
export type VersionRecord = Readonly<Record<string, string>>;

/** The versions of all that a check's result depends on. */
export interface Inputs {
  /** The files that it checks. */
  readonly sources: VersionRecord;
  /** Its configuration, and the files that it reads without checking them. */
  readonly others: VersionRecord;
  /** A hash of its command, its program and the installed packages. */
  readonly setup: string;
  /** What its last run has shown about which files matter. */
  readonly reach: Reach;
}

/** What a file's findings depend on: that file, also on which other files exist, or also on their texts. */
export type Dependence = 'file' | 'names' | 'project';

/** What only running a tool can tell about its inputs. Paths are absolute. */
export interface Reach {
  readonly dependsOn: Dependence;
  /** The endings of the files that it has checked, which may be more than `files` says. */
  readonly endings: readonly string[];
  /** The files that have findings, such as headers. */
  readonly reported: readonly string[];
  /** Every file that it has read, if the tool tells. */
  readonly read?: readonly string[] | undefined;
  /** The inputs that it seems to write itself. */
  readonly outputs: readonly string[];
}

/** The files that were changed, added or removed. */
export interface InputChanges {
  readonly sources: readonly string[];
  readonly others: readonly string[];
  readonly hasOtherSetup: boolean;
}

/** The version of a file that was written while the tool ran, so that the tool may have read any text. */
export const UNSEEN = 'unseen|unseen';

export function stampOf(version: string): string {
  return version.slice(0, version.indexOf('|'));
}

/** Compares contents, so a file that was changed and changed back is the same. */
export function changesBetween(before: Inputs, now: Inputs): InputChanges {
  return differences(before, now, (version) => version?.slice(version.indexOf('|')));
}

/** Also counts the files that were written with the same content. */
export function writesBetween(before: Inputs, now: Inputs): InputChanges {
  return differences(before, now, (version) => version);
}

function differences(before: Inputs, now: Inputs, partOf: (version?: string) => string | undefined): InputChanges {
  const differing = (a: VersionRecord, b: VersionRecord): string[] =>
    Object.keys({ ...a, ...b }).filter((path) => partOf(a[path]) !== partOf(b[path]));
  return {
    sources: differing(before.sources, now.sources),
    others: differing(before.others, now.others),
    hasOtherSetup: before.setup !== now.setup,
  };
}

export function filesIn({ sources, others }: InputChanges): string[] {
  return [...new Set([...sources, ...others])];
}

export function isNothing(changes: InputChanges): boolean {
  return !changes.hasOtherSetup && filesIn(changes).length === 0;
}

export function withoutPaths(changes: InputChanges, isLeftOut: (path: string) => boolean): InputChanges {
  const kept = (paths: readonly string[]): string[] => paths.filter((path) => !isLeftOut(path));
  return { ...changes, sources: kept(changes.sources), others: kept(changes.others) };
}

export function versionAt({ sources, others }: Inputs, path: string): string | undefined {
  return sources[path] ?? others[path];
}

interface RunKind {
  /** The user has started the run. An automatic one often falls among further edits of the same files. */
  readonly isByUser: boolean;
  /** Its command is not a built-in tool's, and may write anything. */
  readonly isCustom: boolean;
}

/**
 * The inputs that a run has seen, given those at its start and end. A tool's own output looks just like an edit made
 * meanwhile, so a file counts as output only if the previous run wrote it too, or a custom command has created it.
 *
 * @param earlier what the previous run has seen
 */
export function seenByRun(earlier: Inputs | undefined, start: Inputs, end: Inputs, kind: RunKind): Inputs {
  const known = new Set(earlier?.reach.outputs);
  const written = filesIn(writesBetween(start, end));
  const changed = new Set(filesIn(changesBetween(start, end)));
  const isOwn = (path: string): boolean =>
    known.has(path)
      ? kind.isCustom || !changed.has(path)
      : kind.isCustom && kind.isByUser && versionAt(start, path) === undefined;
  const seen = (before: VersionRecord, after: VersionRecord): VersionRecord => {
    const now = written.map((path) => [path, isOwn(path) ? after[path] : before[path] && UNSEEN] as const);
    const entries = Object.entries({ ...before, ...Object.fromEntries(now) });
    return Object.fromEntries(entries.filter((entry): entry is [string, string] => entry[1] !== undefined));
  };
  const edited = new Set(earlier && filesIn(changesBetween(earlier, start)));
  const outputs = new Set([
    ...[...known].filter((path) => !edited.has(path)),
    ...written.filter((path) => kind.isByUser || isOwn(path) || !changed.has(path)),
  ]);
  return {
    sources: seen(start.sources, end.sources),
    others: seen(start.others, end.others),
    setup: start.setup,
    reach: { ...start.reach, outputs: [...outputs] },
  };
}
