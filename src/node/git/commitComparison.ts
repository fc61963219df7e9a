import { comparedTextOf, LineOrigins } from '../../core/model/history/lineOrigins';
import { renameFinder } from '../../core/model/history/renameFinder';
import { isNotebookPath } from '../../core/model/markers/notebookCells';
import type { Lines } from '../../core/model/text/lines';
import { explainPartialClone, type Blobs } from './blobs';
import { recordsOf, type Git } from './git';
import { withIndexOf } from './storedFiles';
import { currentContentOf, textIn, versionOf, type WorkingFile } from './workingFiles';

/** A larger deleted file is not looked at for a rename that Git has not seen. */
const MAX_RENAMED_BYTES = 2 * 2 ** 20;

/** What a file was in a commit. */
type FileOrigin =
  | { readonly kind: 'ignored' | 'new' }
  | { readonly kind: 'same'; readonly path: string }
  /** `text` is the committed text. It is kept for an open file, which is compared again after each edit. */
  | {
      readonly kind: 'compared';
      readonly path: string;
      readonly lines: LineOrigins;
      readonly text: string | undefined;
    };

interface Known {
  readonly id: string;
  readonly version: string;
  readonly origin: FileOrigin;
}

/** Compares the files of a repository with one commit. Lines are compared here, so that unsaved ones count too. */
export class CommitComparison {
  private readonly known = new Map<string, Known>();
  private changes: Promise<WorkingTreeChanges> | undefined;
  private loading: Promise<Tree> | undefined;
  private renames: { readonly key: string; readonly find: Promise<ReturnType<typeof renameFinder>> } | undefined;

  /**
   * @param commit absent before the first one
   * @param isStaged compares the index instead of the working tree
   */
  constructor(
    private readonly git: Git,
    private readonly top: string,
    private readonly blobs: Blobs,
    readonly commit: string | undefined,
    private readonly isStaged = false,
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
      (this.changes ??= changesSince(this.git, this.top, this.commit, this.isStaged)),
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
      return isTouched && !(await this.isStored(id, file.copy ?? path))
        ? { kind: 'new' }
        : { kind: 'same', path: oldPath };
    const lines = new LineOrigins(comparedTextOf(text, now.isNotebook), now);
    const origin: FileOrigin = { kind: 'compared', path: oldPath, lines, text: file.open ? text : undefined };
    this.known.set(path, { id, version, origin });
    return origin;
  }

  /** Whether a file that has no lines to compare has the same bytes. */
  private async isStored(id: string, path: string): Promise<boolean> {
    const hashing = this.git.lookUp(this.top, ['hash-object', '--no-filters', '--', path]);
    return (await hashing.catch(() => undefined)) === id;
  }

  private async formerPath(
    path: string,
    file: WorkingFile,
    { deleted }: WorkingTreeChanges,
  ): Promise<string | undefined> {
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
        return [path, comparedTextOf(text, isNotebookPath(path)).parts.flat()];
      }),
    );
  }
}

/** The id of each file of a commit, and of the commit that each submodule is at. */
interface Tree {
  readonly files: ReadonlyMap<string, string>;
  readonly submodules: ReadonlyMap<string, string>;
}

/** How the files on the disk differ from a commit. */
interface WorkingTreeChanges {
  /** The files that may differ, including new ones but not ignored ones. */
  readonly touched: ReadonlySet<string>;
  /** From the new path to the old. */
  readonly renamed: ReadonlyMap<string, string>;
  readonly deleted: readonly string[];
}

/** @param commit absent before the first one */
async function treeOf(git: Git, top: string, commit: string | undefined): Promise<Tree> {
  const [files, submodules] = [new Map<string, string>(), new Map<string, string>()];
  const output = commit ? await git.text(top, ['ls-tree', '-r', '-z', commit]).catch(explainPartialClone) : '';
  for (const record of recordsOf(output)) {
    const tab = record.indexOf('\t');
    const [, kind, id = ''] = record.slice(0, tab).split(' ');
    (kind === 'commit' ? submodules : files).set(record.slice(tab + 1), id);
  }
  return { files, submodules };
}

async function changesSince(
  git: Git,
  top: string,
  commit: string | undefined,
  isStaged: boolean,
): Promise<WorkingTreeChanges> {
  const kinds = [...(isStaged ? [] : ['--others', '--exclude-standard']), ...(commit ? [] : ['--cached'])];
  const [added, records] = await Promise.all([
    kinds.length > 0 ? git.text(top, ['ls-files', '-z', ...kinds], isStaged ? withIndexOf(top) : {}) : '',
    commit ? differencesFrom(git, top, commit, isStaged) : [],
  ]);
  const touched = new Set(recordsOf(added));
  const renamed = new Map<string, string>();
  const deleted: string[] = [];
  for (let index = 0; index < records.length;) {
    const [status = '', path = ''] = [records[index++], records[index++]];
    const now = status.startsWith('R') ? (records[index++] ?? '') : path;
    if (now !== path) renamed.set(now, path);
    if (status !== 'D') touched.add(now);
    else if (!touched.has(path)) deleted.push(path);
  }
  return { touched, renamed, deleted };
}

/** Unlike `git diff`, this never refreshes the index. So it also names files that were merely touched. */
async function differencesFrom(git: Git, top: string, commit: string, isStaged: boolean): Promise<string[]> {
  const options = ['-z', '--name-status', '-M', '--no-ext-diff', '--no-textconv', '--ignore-submodules=all'];
  const args = [
    ...(await withoutFilters(git, top)),
    'diff-index',
    ...options,
    ...(isStaged ? ['--cached'] : []),
    commit,
    '--',
  ];
  const env = { ...(isStaged && withIndexOf(top).env), MARKERS_NOTHING: '' };
  return recordsOf(await git.text(top, args, { env }).catch(explainPartialClone));
}

/** Arguments that disable each `filter.<name>`, whose programs Git would otherwise run on the files that it reads. */
async function withoutFilters(git: Git, top: string): Promise<string[]> {
  const keys = await git.lookUp(top, ['config', '-z', '--name-only', '--get-regexp', String.raw`^filter\.`]);
  // `-c` would cut a name at its first "=".
  return recordsOf(keys ?? '').flatMap((key) =>
    key.includes('=') ? [`--config-env=${key}=MARKERS_NOTHING`] : ['-c', `${key}=`],
  );
}
