// Real Git repositories, for tests of any kind.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

type Files = Record<string, string | Uint8Array>;

/** Runs git in a folder, whatever the machine's own configuration is. */
export function gitIn(top: string) {
  const env = { ...process.env, GIT_CONFIG_GLOBAL: join(top, 'none'), GIT_CONFIG_NOSYSTEM: '1' };
  const git = (...args: string[]) => execFileSync('git', args, { cwd: top, env, encoding: 'utf8', stdio: 'pipe' });
  const write = (files: Files) => {
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(top, path)), { recursive: true });
      writeFileSync(join(top, path), content);
    }
  };
  const commit = (files: Files = {}, author = 'Me', ...options: string[]) => {
    write(files);
    git('add', '--all');
    git('commit', '-qm', 'Change', '--allow-empty', `--author=${author} <${author}@example.com>`, ...options);
  };
  return { top, git, write, commit };
}

/** Commits what is in a folder to `main` as Ana, 400 days ago, and starts the branch `topic`. The user is "Me". */
export function branchedIn(top: string) {
  const repository = gitIn(top);
  const { git, commit } = repository;
  git('init', '--quiet', '--template=', '--initial-branch=main');
  git('config', 'user.name', 'Me');
  git('config', 'user.email', 'me@example.com');
  commit({}, 'Ana', `--date=${new Date(Date.now() - 400 * 86_400_000).toISOString()}`);
  git('checkout', '-qb', 'topic');
  return repository;
}
