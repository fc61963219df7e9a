// The files of a commit or of the index. They are read as they are stored, since a filter is a program.
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { forEachParallel } from '../../core/concurrency';
import { isBinary } from '../../core/model/text/charset';
import { listed } from '../../core/model/text/wording';
import { realPathOf } from '../paths';
import { Blobs, explainPartialClone, MAX_FILE_BYTES } from './blobs';
import { GitError, recordsOf, type Git } from './git';
import { gitFactsAt } from './settingsAndIndex';

const BLOBS_AT_ONCE = 500;
const FILES_AT_ONCE = 16;
const ATTRIBUTES = ['text', 'eol', 'filter'] as const;
/** What would lead out of a folder, or into its `.git`. Git checks out no such name either. */
const FORBIDDEN_NAME = process.platform === 'win32' ? /^(?:\.git|git~1)?[. ]*$|[\\:]/i : /^(?:\.{0,2}|\.git)$/i;

export const Mode = { program: '100755', link: '120000', submodule: '160000' } as const;
/** Stands for the index where a commit is expected. */
export const INDEX = Symbol('index');
export type Revision = string | typeof INDEX;

export interface StoredFile {
  readonly mode: string;
  readonly id: string;
  /** From the repository's top, with `/`. */
  readonly path: string;
}

type Attributes = Partial<Record<(typeof ATTRIBUTES)[number], string>>;

/** Of the index, only what a commit would take: a file that was added with `--intent-to-add` is left out. */
export async function storedFilesOf(git: Git, top: string, revision: Revision): Promise<StoredFile[]> {
  const emptyTree = (await git.text(top, ['hash-object', '-t', 'tree', '--stdin'])).trim();
  const options = ['-z', '--raw', '--no-renames', '--ignore-submodules=none', emptyTree];
  const listing =
    revision === INDEX
      ? git.text(top, ['diff-index', '--cached', '--ita-invisible-in-index', ...options, '--'], withIndexOf(top))
      : git.text(top, ['diff-tree', '-r', ...options, revision, '--']);
  const records = (await listing.catch(explainPartialClone)).matchAll(/:\d+ (\d+) \w+ (\w+) (\w)\0([^\0]*)\0/g);
  const files = Array.from(records, ([, mode = '', id = '', status, path = '']) => ({ mode, id, status, path }));

  const unmerged = files.flatMap(({ status, path }) => (status === 'U' ? path : []));
  if (unmerged.length > 0)
    throw new GitError(`The index has conflicts in ${listed(unmerged, 3)}. Resolve them, and run "git add".`);
  const invalid = files.find(({ path }) => path.split('/').some((name) => FORBIDDEN_NAME.test(name)));
  if (invalid) throw new GitError(`Git holds a file with the invalid path "${invalid.path}".`);
  return files;
}

/** The options that make Git read the index of the next commit. `git commit -a` gives its hooks a temporary one. */
export function withIndexOf(top: string): { readonly env: Readonly<Record<string, string>> } {
  const named = process.env.GIT_INDEX_FILE;
  if (!named) return { env: {} };
  const file = [resolve(top, named), resolve(named)].find((path) => existsSync(path));
  if (file === undefined) throw new GitError(`GIT_INDEX_FILE names ${named}, which does not exist.`);
  const [folder, own] = [file, gitFactsAt(top, false).indexFile].map((path) => realPathOf(dirname(path)));
  const isOfOtherRepository = folder !== own && existsSync(join(dirname(file), 'HEAD'));
  return { env: isOfOtherRepository ? {} : { GIT_INDEX_FILE: file } };
}

/** Reads each file as the working tree would have it. Its bytes are undefined if only the working tree has them. */
export async function readStoredFiles(
  git: Git,
  top: string,
  files: readonly StoredFile[],
  visit: (file: StoredFile, bytes: Buffer | undefined) => Promise<void>,
): Promise<void> {
  const [attributes, autocrlf] = await Promise.all([
    attributesOf(git, top, files),
    git.lookUp(top, ['config', '--get', 'core.autocrlf']),
  ]);
  const defaultEol = autocrlf === 'input' ? 'lf' : /^(?:true|yes|on|1)$/i.test(autocrlf ?? '') ? 'crlf' : undefined;
  for (let start = 0; start < files.length; start += BLOBS_AT_ONCE) {
    const some = files.slice(start, start + BLOBS_AT_ONCE);
    const blobs = await new Blobs(git, top).readAll(new Set(some.map(({ id }) => id)), MAX_FILE_BYTES);
    await forEachParallel(some, FILES_AT_ONCE, async (file) => {
      const bytes = blobs.get(file.id);
      const own = { eol: defaultEol, ...attributes.get(file.path) };
      await visit(file, bytes && file.mode !== Mode.link ? await converted(bytes, own, join(top, file.path)) : bytes);
    });
  }
}

/** Where Git converts line ends, a file gets those of its working file, so that a formatter finds the same in both. */
async function converted(bytes: Buffer, { text, eol, filter }: Attributes, path: string): Promise<Buffer | undefined> {
  const isLfsPointer = bytes.toString('latin1', 0, 23) === 'version https://git-lfs';
  if (filter !== undefined && filter !== 'unset' && (isLfsPointer || isBinary(bytes))) return undefined;
  if (text === 'unset' || (text ?? eol) === undefined || bytes.includes('\r') || bytes.includes(0)) return bytes;
  const hasCrlf = await readFile(path).then(
    (working) => working.includes('\r\n'),
    () => eol === 'crlf',
  );
  return hasCrlf ? Buffer.from(bytes.toString('latin1').replaceAll('\n', '\r\n'), 'latin1') : bytes;
}

async function attributesOf(git: Git, top: string, files: readonly StoredFile[]): Promise<Map<string, Attributes>> {
  const input = files.map(({ path }) => `${path}\0`).join('');
  const records = recordsOf(await git.text(top, ['check-attr', '-z', '--stdin', ...ATTRIBUTES], { input }));
  const attributes = new Map<string, Attributes>();
  for (let at = 0; at < records.length; at += 3) {
    const [path = '', name = '', value] = records.slice(at, at + 3);
    if (value !== 'unspecified') attributes.set(path, { ...attributes.get(path), [name]: value });
  }
  return attributes;
}
