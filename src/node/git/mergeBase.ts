import { GitError, recordsOf, type Git } from './git';

const USUAL_NAMES = ['main', 'master', 'trunk', 'develop'];
const NO_DEFAULT =
  'No default branch was found. Name one with "Choose Base of This Branch" (on the command line, --since).';
const DEEPEN = 'Run "git fetch --unshallow", or give actions/checkout "fetch-depth: 0".';

/** The commit that a name stands for. */
export async function commitOf(git: Git, top: string, ref: string): Promise<string | undefined> {
  // No name of a commit starts with a dash, and Git would take it for an option.
  if (ref.startsWith('-') || ref.includes('\0')) return undefined;
  const id = await git.lookUp(top, ['rev-parse', '--verify', '--quiet', `${ref}^{commit}`]);
  return id !== undefined && /^[\da-f]+$/.test(id) ? id : undefined;
}

export async function isShallow(git: Git, top: string): Promise<boolean> {
  return (await git.lookUp(top, ['rev-parse', '--is-shallow-repository'])) === 'true';
}

/** The full names of all branches and tags, the latest first. */
export async function refsOf(git: Git, top: string): Promise<string[]> {
  const kinds = ['refs/heads', 'refs/remotes', 'refs/tags'];
  const output = await git.text(top, ['for-each-ref', '--sort=-creatordate', '--format=%(refname)', ...kinds]);
  return output.split('\n').filter(Boolean);
}

export function shortNameOf(ref: string): string {
  return ref.replace(/^refs\/(heads|remotes|tags)\//, '');
}

/** A remote's default branch, or else a branch with a usual name. Remotes come first, as pull requests target them. */
export async function defaultBranchOf(git: Git, top: string): Promise<string | undefined> {
  const [refs, configured, urls] = await Promise.all([
    refsOf(git, top),
    git.lookUp(top, ['config', '--get', 'init.defaultBranch']),
    git.lookUp(top, ['config', '-z', '--name-only', '--get-regexp', String.raw`^remote\..*\.url$`]),
  ]);
  const names = configured ? [...USUAL_NAMES, configured] : USUAL_NAMES;
  const remotes = ['origin', ...recordsOf(urls ?? '').map((key) => key.slice('remote.'.length, -'.url'.length))];
  const known = new Set(refs);
  return [
    ...remotes.flatMap((remote) => ['HEAD', ...names].map((name) => `refs/remotes/${remote}/${name}`)),
    ...names.map((name) => `refs/heads/${name}`),
  ].find((ref) => known.has(ref));
}

/**
 * The merge base with `chosen`, or else with the default branch. Undefined before the first commit. Errors say how to
 * fix them.
 */
export async function mergeBaseOf(git: Git, top: string, chosen: string | undefined): Promise<string | undefined> {
  const [head, merging, ref] = await Promise.all([
    commitOf(git, top, 'HEAD'),
    commitOf(git, top, 'MERGE_HEAD'),
    chosen ?? defaultBranchOf(git, top),
  ]);
  if (head === undefined && chosen === undefined) return undefined;
  if (ref === undefined) throw new GitError(NO_DEFAULT);
  const name = shortNameOf(ref);
  const other = await commitOf(git, top, ref);
  if (other === undefined) throw new GitError(await whyUnknown(git, top, name));
  if (head === undefined) return undefined;

  // During a merge, the files already hold the other side's changes.
  const base = await git.lookUp(top, ['merge-base', other, head, ...(merging ? [merging] : [])]);
  if (base !== undefined) return base;
  throw new GitError(
    (await isShallow(git, top))
      ? `This is a shallow clone, which lacks the commit where the branch left "${name}". ${DEEPEN}`
      : `"${name}" has no commit in common with HEAD. Name the branch that this one was started from.`,
  );
}

async function whyUnknown(git: Git, top: string, name: string): Promise<string> {
  const unknown = `Git knows no branch, tag or commit "${name}".`;
  if (await commitOf(git, top, `origin/${name}`)) return `${unknown} Did you mean "origin/${name}"?`;
  return (await isShallow(git, top))
    ? `${unknown} This is a shallow clone. Run "git fetch --unshallow origin '+refs/heads/*:refs/remotes/origin/*'", ` +
        'or give actions/checkout "fetch-depth: 0".'
    : `${unknown} Check its spelling, or get it with "git fetch".`;
}

export const SHALLOW_BLAME = `This is a shallow clone, which does not know who wrote its older lines. ${DEEPEN}`;
