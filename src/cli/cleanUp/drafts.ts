import { join, sep } from 'node:path';
import type { Marker } from '../../core/markers/marker';
import { readOnlyTestOf } from '../../core/scan/readOnlyGlobs';
import { markOf, withoutMark } from '../../core/text/byteOrderMark';
import { messageOf } from '../../core/unknowns';
import { pathFrom } from '../../node/paths';
import { Refusal } from '../../node/writeGuard';
import type { Project } from '../project';
import { markedTextOf, openTextFile, type TextFile } from '../textFile';

/** A writable file, and its text before and after fixing. Both texts include any byte-order mark. */
export interface Draft {
  /** Absolute. */
  readonly path: string;
  readonly file: TextFile;
  readonly before: string;
  text: string;
  /** The problems to fix in this file. */
  readonly problems: Set<Marker>;
}

export interface Skipped {
  /** From the project's folder. */
  readonly path: string;
  readonly reason: string;
}

/** The files that a clean-up will write. Each requested problem is either in one of them or skipped. */
export class Drafts {
  private readonly byPath = new Map<string, Draft>();
  private readonly isReadOnly;
  readonly skipped: Skipped[] = [];

  constructor(private readonly project: Project) {
    this.isReadOnly = readOnlyTestOf(project.setting, process.platform !== 'linux');
  }

  get all(): Draft[] {
    return [...this.byPath.values()];
  }

  get changed(): Draft[] {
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
      const before = markedTextOf(file);
      this.byPath.set(path, { path, file, before, text: before, problems: new Set(problems) });
    } catch (error) {
      for (const problem of problems) this.skip(path, problem, messageOf(error));
    }
  }

  /** Keeps one name for a file that tools also found through links, preferring its real path. */
  dropSecondNames(): void {
    const isLink = ({ path, file }: Draft): number => Number(path !== file.realPath);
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
  abandon(pending: Draft, reason: string): void {
    for (const problem of pending.problems) this.skip(pending.path, problem, reason);
    this.byPath.delete(pending.path);
  }
}

/** Returns the function that writes the file. Throws if writing would lose data. */
export function writerOf({ file, text }: Draft): () => Promise<void> {
  return file.prepare(withoutMark(text), markOf(text) !== '');
}
