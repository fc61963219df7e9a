// What passes between a scanner and its workers. A request is complete in itself, so any worker can serve or repeat it.
import type { Finding } from '../../core/markers/finding';
import type { Batch } from '../../core/scan/batch';
import type { ExcludeGlob } from '../../core/scan/exclusions';
import type { ScanPlan } from '../../core/scan/plan';
import type { KnownStamps } from './stamps';

/** All that decides the result of scanning a folder, besides its files. Plain JSON. */
export interface FolderSpec {
  /** Where the folder is on the disk. Without it, only texts can be scanned. */
  readonly root: string | undefined;
  /** Where the other workspace folders are. What is in them is theirs. */
  readonly otherRoots: readonly string[];
  readonly plan: ScanPlan;
  readonly exclude: readonly ExcludeGlob[];
  /** Leaves out the git submodules and worktrees below the root. */
  readonly excludesSubmodules?: boolean;
  readonly maxFileBytes: number;
  /** A value of `files.encoding`. Without one, files that are not plainly ASCII or Unicode come back `undecoded`. */
  readonly encoding: string | undefined;
}

export interface Entry {
  /** Relative to the folder, with `/`. */
  readonly path: string;
  /** Absolute, with every link resolved. For `unknown`, what that would be if there were no link on the way. */
  readonly real: string;
  readonly kind: 'file' | 'folder' | 'unknown';
}

export interface WalkTask {
  readonly kind: 'walk';
  readonly root: string;
  readonly realRoot: string;
  readonly entries: readonly Entry[];
  /** Real paths that are walked under another name. */
  readonly claimed: ReadonlySet<string>;
  /** Files that need not be read. */
  readonly known: KnownStamps | undefined;
}

export interface WalkResult {
  readonly batch: Batch;
  /** What there was no time for. */
  readonly rest: readonly Entry[];
  /** Links that were not followed yet. */
  readonly links: readonly Entry[];
}

export interface TextTask {
  readonly kind: 'text';
  readonly path: string;
  readonly text: string;
  readonly withFixes: boolean;
  readonly language?: string | undefined;
}

export type Task = WalkTask | TextTask;

export interface Results {
  readonly walk: WalkResult;
  readonly text: Finding[];
}

export interface Request<T extends Task = Task> {
  /** Requests with one job number share what the worker has compiled and read for the first. */
  readonly job: number;
  readonly spec: FolderSpec;
  /** Indexes of the rules to leave out. */
  readonly stopped: ReadonlySet<number>;
  readonly task: T;
}
