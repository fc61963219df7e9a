import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { childPath } from '../../core/paths';
import { emptyBatch } from '../../core/sources/scan/batch';
import { isWorthReading, listsFile } from '../../core/sources/scan/scan';
import { codeOf, messageOf } from '../../core/unknownValues';
import { firstLineIn } from '../content/contentDescription';
import { kindOf } from '../walkFolders';
import { readContent, type FileBytes } from './fileReader';
import { hasStamp, stampOf } from './fileStamps';
import type { PathFilter } from './pathFilter';
import type { FolderSpec, WalkEntry, WalkResult, WalkTask } from './protocol';
import { scanBytes, type ScanText } from './scanBytes';

/** Short enough that an edited document never waits long for a worker. */
const SLICE_MILLISECONDS = 80;

export interface ScanJob {
  readonly spec: FolderSpec;
  readonly pathFilter: PathFilter;
}

/** One slice of a walk, in a worker: lists folders and scans files until its time is up. */
export class Walk {
  private readonly batch = emptyBatch();
  private readonly links: WalkEntry[] = [];
  private readonly stack: WalkEntry[];

  constructor(
    private readonly job: ScanJob,
    private readonly task: WalkTask,
    private readonly scan: ScanText,
  ) {
    this.stack = [...task.entries];
  }

  run(): WalkResult {
    const deadline = performance.now() + SLICE_MILLISECONDS;
    for (let entry = this.stack.pop(); entry; entry = this.stack.pop()) {
      this.visit(entry);
      if (performance.now() > deadline) break;
    }
    return { batch: this.batch, rest: this.stack, links: this.links };
  }

  private visit(entry: WalkEntry): void {
    const { path } = entry;
    let content: FileBytes | undefined;
    try {
      if (entry.kind === 'unknown') this.identify(entry);
      else if (entry.kind === 'folder') this.list(entry);
      else if (!this.isKnown(entry)) content = this.read(entry);
    } catch (error) {
      const isGone = codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR';
      if (!isGone) this.batch.skipped.push({ path, reason: 'unreadable', cause: messageOf(error) });
    }
    if (content) this.examine(entry, content);
  }

  /** Finds out whether a link, or a path that the walk starts at, is a file or a folder. */
  private identify({ path, real: expected }: WalkEntry): void {
    const real = realpathSync.native(join(this.task.root, path));
    const kind = kindOf(statSync(real));
    if (!kind || (kind === 'file' && !isWorthReading(this.job.spec.plan, path))) return;
    const refusal = this.job.pathFilter.outermostSkipped(path, kind === 'folder');
    if (refusal) this.batch.skipped.push(refusal);
    else (real === expected ? this.stack : this.links).push({ path, real, kind });
  }

  private list(folder: WalkEntry): void {
    const prefix = folder.real.endsWith(sep) ? folder.real : folder.real + sep;
    for (const child of readdirSync(folder.real, { withFileTypes: true })) {
      const path = childPath(folder.path, child.name);
      const real = prefix + child.name;
      const kind = child.isSymbolicLink() ? 'unknown' : kindOf(child);
      if (!kind || (kind === 'file' && !isWorthReading(this.job.spec.plan, path))) continue;
      if (this.task.visited.has(real)) continue;
      const reason = this.job.pathFilter.skipReasonOf(path, kind === 'folder');
      if (reason) this.batch.skipped.push({ path, reason });
      else this.stack.push({ path, real, kind });
    }
  }

  private isKnown({ path, real }: WalkEntry): boolean {
    const { known } = this.task;
    const stamp = known && stampOf(path, statSync(real));
    if (!known || stamp === undefined) return false;
    if (hasStamp(known.clean, stamp)) this.batch.clean.push(stamp);
    else if (hasStamp(known.marked, stamp)) this.batch.unchanged.push(path);
    else return false;
    this.batch.scanned++;
    return true;
  }

  private read({ path, real }: WalkEntry): FileBytes | undefined {
    const content = readContent(real, this.job.spec.maxFileBytes);
    if (typeof content !== 'string') return content;
    this.batch.skipped.push({ path, reason: content });
    return undefined;
  }

  private examine({ path, real }: WalkEntry, { bytes, stats }: FileBytes): void {
    const { batch, job } = this;
    const { plan, encoding } = job.spec;
    if (plan.onlyLists) {
      if (listsFile(plan, path, () => firstLineIn(bytes, encoding))) batch.undecoded.push(path);
      return;
    }
    // Take the stamp first: after a long scan, a file that had just been written would no longer count as recent.
    const stamp = stampOf(path, stats);
    const findings = scanBytes(job.spec, path, bytes, this.scan);
    if (findings === 'undecoded') {
      batch.undecoded.push(path);
      return;
    }
    if (findings === 'damaged') {
      batch.skipped.push({ path, reason: 'unreadable', cause: 'it is not a sound Jupyter notebook' });
      return;
    }
    batch.scanned++;
    if (findings.length > 0)
      batch.found.push({ path, findings, stamp, isUnlinked: real === join(this.task.realRoot, path) });
    else if (stamp !== undefined) batch.clean.push(stamp);
  }
}
