import { contentOf, Lineage } from '../../core/history/lineage';
import { renameFinder } from '../../core/history/renames';
import { isNotebookPath } from '../../core/markers/cells';
import type { Lines } from '../../core/text/lines';
import type { Blobs } from './blobs';
import { changesSince, treeOf, type Changes, type Tree } from './changes';
import type { Git } from './git';
import { currentContentOf, textIn, versionOf, type WorkingFile } from './workingFiles';

/** A larger deleted file is not looked at for a rename that Git has not seen. */
const MAX_RENAMED_BYTES = 2 * 2 ** 20;

/** What a file was in a commit. */
type FileOrigin =
  | { readonly kind: 'ignored' | 'new' }
  | { readonly kind: 'same'; readonly path: string }
  /** `text` is the committed text. It is kept for an open file, which is compared again after each edit. */
  | { readonly kind: 'compared'; readonly path: string; readonly lines: Lineage; readonly text: string | undefined };

interface Known {
  readonly id: string;
  readonly version: string;
  readonly origin: FileOrigin;
}

/** Compares the files of a repository with one commit. Lines are compared here, so that unsaved ones count too. */
export class Comparison {
  private readonly known = new Map<string, Known>();
  private changes: Promise<Changes> | undefined;
  private loading: Promise<Tree> | undefined;
  private renames: { readonly key: string; readonly find: Promise<ReturnType<typeof renameFinder>> } | undefined;

  /** @param commit absent before the first one */
  constructor(
    private readonly git: Git,
    private readonly top: string,
    private readonly blobs: Blobs,
    readonly commit: string | undefined,
  ) {}

  /** Call when files or the index may have changed. */
  refresh(): void {
    this.changes = undefined;
  }

  tree(): Promise<Tree> {
    return (this.loading ??= treeOf(this.git, this.top, this.commit).catch((error: unknown) => {
      this.loading = undefined;
      throw error;
    }));
  }

  /** @param path from the top, with `/` */
  async originOf(path: string, file: WorkingFile): Promise<FileOrigin> {
    const [{ files }, changes] = await Promise.all([
      this.tree(),
      (this.changes ??= changesSince(this.git, this.top, this.commit)),
    ]);
    const isTouched = changes.touched.has(path);
    if (!isTouched && !files.has(path)) return { kind: 'ignored' };
    if (!isTouched && !file.open && !isNotebookPath(path)) return { kind: 'same', path };
    const oldPath = files.has(path)
      ? path
      : (changes.renamed.get(path) ?? (await this.formerPath(path, file, changes)));
    const id = files.get(oldPath ?? '');
    if (oldPath === undefined || id === undefined) return { kind: 'new' };

    const version = versionOf(file);
    const known = this.known.get(path);
    const last = known?.id === id ? known.origin : undefined;
    if (last && known?.version === version) return last;
    // Read before any `await`, so that the text matches `version`.
    const now = currentContentOf(file);
    const text = (last?.kind === 'compared' ? last.text : undefined) ?? textIn(await this.blobs.read(id), file);
    if (text === undefined || !now)
      return isTouched && !(await this.isStored(id, path)) ? { kind: 'new' } : { kind: 'same', path: oldPath };
    const lines = new Lineage(contentOf(text, now.isNotebook), now);
    const origin: FileOrigin = { kind: 'compared', path: oldPath, lines, text: file.open ? text : undefined };
    this.known.set(path, { id, version, origin });
    return origin;
  }

  /** Whether a file that has no lines to compare has the same bytes. */
  private async isStored(id: string, path: string): Promise<boolean> {
    const hashing = this.git.lookUp(this.top, ['hash-object', '--no-filters', '--', path]);
    return (await hashing.catch(() => undefined)) === id;
  }

  private async formerPath(path: string, file: WorkingFile, { deleted }: Changes): Promise<string | undefined> {
    if (deleted.length === 0) return undefined;
    const key = deleted.join('\0');
    if (this.renames?.key !== key) this.renames = { key, find: this.linesOf(deleted, file).then(renameFinder) };
    const find = await this.renames.find.catch((error: unknown) => {
      this.renames = undefined;
      throw error;
    });
    return find(path, currentContentOf(file)?.parts.flat() ?? []);
  }

  private async linesOf(paths: readonly string[], like: WorkingFile): Promise<Map<string, Lines>> {
    const { files } = await this.tree();
    const stored = await this.blobs.readAll(new Set(paths.flatMap((path) => files.get(path) ?? [])), MAX_RENAMED_BYTES);
    return new Map(
      paths.map((path) => {
        const text = textIn(stored.get(files.get(path) ?? ''), like) ?? '';
        return [path, contentOf(text, isNotebookPath(path)).parts.flat()];
      }),
    );
  }
}
