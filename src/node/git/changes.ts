import { explain } from './blobs';
import { recordsOf, type Git } from './git';

/** The id of each file of a commit, and of the commit that each submodule is at. */
export interface Tree {
  readonly files: ReadonlyMap<string, string>;
  readonly submodules: ReadonlyMap<string, string>;
}

/** How the files on the disk differ from a commit. */
export interface Changes {
  /** The files that may differ, including new ones but not ignored ones. */
  readonly touched: ReadonlySet<string>;
  /** From the new path to the old. */
  readonly renamed: ReadonlyMap<string, string>;
  readonly deleted: readonly string[];
}

/** @param commit absent before the first one */
export async function treeOf(git: Git, top: string, commit: string | undefined): Promise<Tree> {
  const [files, submodules] = [new Map<string, string>(), new Map<string, string>()];
  const output = commit ? await git.text(top, ['ls-tree', '-r', '-z', commit]).catch(explain) : '';
  for (const record of recordsOf(output)) {
    const tab = record.indexOf('\t');
    const [, kind, id = ''] = record.slice(0, tab).split(' ');
    (kind === 'commit' ? submodules : files).set(record.slice(tab + 1), id);
  }
  return { files, submodules };
}

export async function changesSince(git: Git, top: string, commit: string | undefined): Promise<Changes> {
  const [added, records] = await Promise.all([
    git.text(top, ['ls-files', '-z', '--others', '--exclude-standard', ...(commit ? [] : ['--cached'])]),
    commit ? differencesFrom(git, top, commit) : [],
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
async function differencesFrom(git: Git, top: string, commit: string): Promise<string[]> {
  const options = ['-z', '--name-status', '-M', '--no-ext-diff', '--no-textconv', '--ignore-submodules=all'];
  const args = [...(await withoutFilters(git, top)), 'diff-index', ...options, commit, '--'];
  return recordsOf(await git.text(top, args, { env: { MARKERS_NOTHING: '' } }).catch(explain));
}

/** Arguments that disable each `filter.<name>`, whose programs Git would otherwise run on the files that it reads. */
async function withoutFilters(git: Git, top: string): Promise<string[]> {
  const keys = await git.lookUp(top, ['config', '-z', '--name-only', '--get-regexp', String.raw`^filter\.`]);
  // `-c` would cut a name at its first "=".
  return recordsOf(keys ?? '').flatMap((key) =>
    key.includes('=') ? [`--config-env=${key}=MARKERS_NOTHING`] : ['-c', `${key}=`],
  );
}
