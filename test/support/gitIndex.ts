// For integration tests: a real index in a `.git` that is no repository to VS Code's Git extension, which would go on
// running git in it after the test has removed it.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { folderWith } from './disk';
import { uriOf } from './editor';

/** Makes the workspace a repository, and returns a function that runs git in it. */
export function gitIndex(): (...args: string[]) => void {
  const cwd = uriOf().fsPath;
  mkdirSync(uriOf('.git').fsPath, { recursive: true });
  const env = {
    ...process.env,
    GIT_DIR: folderWith({}),
    GIT_WORK_TREE: cwd,
    GIT_INDEX_FILE: uriOf('.git/index').fsPath,
  };
  const git = (...args: string[]) => void execFileSync('git', args, { cwd, env });
  git('init', '--quiet', '--template=');
  return git;
}
