import { join, sep } from 'node:path';
import type { Marker } from '../../core/model/markers/marker';
import { bomOf, withoutBom } from '../../core/model/text/byteOrderMark';
import { readOnlyTestOf } from '../../core/sources/scan/readOnlyGlobs';
import { messageOf } from '../../core/unknownValues';
import { pathFrom } from '../../node/paths';
import { Refusal } from '../../node/writeGuard';
import type { CliProject } from '../project';
import { openTextFile, textWithBom, type TextFile } from '../textFile';

/** A writable file, and its text before and after fixing. Both texts include any byte-order mark. */
export interface PendingFile {
  /** Absolute. */
  readonly path: string;
  readonly file: TextFile;
  readonly before: string;
  text: string;
  /** The problems to fix in this file. */
  readonly problems: Set<Marker>;
}

export interface SkippedFix {
  /** From the project's folder. */
  readonly path: string;
  readonly reason: string;
}

/** The files that a clean-up will write. Each requested problem is either in one of them or skipped. */
export class PendingFiles {
  private readonly byPath = new Map<string, PendingFile>();
  private readonly isReadOnly;
  readonly skipped: SkippedFix[] = [];

  constructor(private readonly project: CliProject) {
    this.isReadOnly = readOnlyTestOf(project.setting, process.platform !== 'linux');
  }

  get all(): PendingFile[] {
    return [...this.byPath.values()];
  }

  get changed(): PendingFile[] {
    return this.all.filter(({ before, text }) => text !== before);
  }

  /** Skips the problems if the file must not be written. */
  open(path: string, problems: readonly Marker[]): void {
    const { root, spec } = this.project;
    const short = pathFrom(root, path);
    try {
      if (this.isReadOnly(short, join(root, short).replaceAll(sep, '/'))) throw new Error(`It ${Refusal.readOnly}`);
      const file = openTextFile(root, short, spec);
      file.prepare(file.text);
      const before = textWithBom(file);
      this.byPath.set(path, { path, file, before, text: before, problems: new Set(problems) });
    } catch (error) {
      for (const problem of problems) this.skip(path, problem, messageOf(error));
    }
  }

  /** Keeps one name for a file that tools also found through links, preferring its real path. */
  dropSecondNames(): void {
    const isLink = ({ path, file }: PendingFile): number => Number(path !== file.realPath);
    const seen = new Set<string>();
    for (const { path, file } of this.all.sort((a, b) => isLink(a) - isLink(b))) {
      if (seen.has(file.realPath)) this.byPath.delete(path);
      seen.add(file.realPath);
    }
  }

  skip(path: string, problem: Marker, reason: string): void {
    this.byPath.get(path)?.problems.delete(problem);
    this.skipped.push({ path: pathFrom(this.project.root, path), reason });
  }

  /** Drops a file's new text, and skips its problems. */
  abandon(pending: PendingFile, reason: string): void {
    for (const problem of pending.problems) this.skip(pending.path, problem, reason);
    this.byPath.delete(pending.path);
  }
}

/** Returns the function that writes the file. Throws if writing would lose data. */
export function writerOf({ file, text }: PendingFile): () => Promise<void> {
  return file.prepare(withoutBom(text), bomOf(text) !== '');
}
