// What passes between a scanner and its workers. A request is complete in itself, so any worker can serve or repeat it.
import type { Finding } from '../../core/model/markers/marker';
import type { ScanBatch } from '../../core/sources/scan/batch';
import type { ExcludeGlob } from '../../core/sources/scan/exclusions';
import type { ScanPlan } from '../../core/sources/scan/plan';
import type { GitProgram } from '../git/settingsAndIndex';
import type { KnownStamps } from './fileStamps';

/** All that decides the result of scanning a folder, besides its files. Plain JSON. */
export interface FolderSpec {
  /** Where the folder is on the disk. Without it, only texts can be scanned. */
  readonly root: string | undefined;
  /** Where the other workspace folders are. Their files are left to their own scans. */
  readonly otherRoots: readonly string[];
  readonly plan: ScanPlan;
  readonly exclude: readonly ExcludeGlob[];
  /** Leaves out the git submodules and worktrees below the root. */
  readonly excludesSubmodules?: boolean;
  readonly git?: GitProgram;
  readonly maxFileBytes: number;
  /** A value of `files.encoding`. Without one, files that are not plainly ASCII or Unicode come back `undecoded`. */
  readonly encoding: string | undefined;
}

export interface WalkEntry {
  /** Relative to the folder, with `/`. */
  readonly path: string;
  /** Absolute, with every link resolved. For `unknown`, the links are not resolved yet. */
  readonly real: string;
  readonly kind: 'file' | 'folder' | 'unknown';
}

export interface WalkTask {
  readonly kind: 'walk';
  readonly root: string;
  readonly realRoot: string;
  readonly entries: readonly WalkEntry[];
  /** Real paths that are walked under another name. */
  readonly visited: ReadonlySet<string>;
  /** Files that need not be read. */
  readonly known: KnownStamps | undefined;
}

export interface WalkResult {
  readonly batch: ScanBatch;
  /** The entries that were still to visit when the time was up. */
  readonly rest: readonly WalkEntry[];
  /** Links that were not followed yet. */
  readonly links: readonly WalkEntry[];
}

export interface TextTask {
  readonly kind: 'text';
  readonly path: string;
  readonly text: string;
  readonly withFixes: boolean;
  readonly language?: string | undefined;
}

/** The arguments of `GitIgnores.changedAmong`. */
interface IndexTask {
  readonly kind: 'index';
  readonly skipped: readonly string[];
  readonly marked: readonly string[];
}

export type WorkerTask = WalkTask | TextTask | IndexTask;

export interface WorkerResults {
  readonly walk: WalkResult;
  readonly text: Finding[];
  readonly index: string[];
}

export interface WorkerRequest<T extends WorkerTask = WorkerTask> {
  /** A worker reuses its compiled patterns and ignore files for all requests with the same job number. */
  readonly job: number;
  readonly spec: FolderSpec;
  /** Indexes of the rules to leave out. */
  readonly stopped: ReadonlySet<number>;
  readonly task: T;
}
