// A real repository to which random everyday things happen. Its files and lines all look alike, to invite wrong guesses.
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { gitIn } from './repository';

const COMMON = `import { configure, describeTool, registerTool } from './registry';
import { readLines, runCommand, splitOutput } from './process';
export const defaults = configure({ cache: true, timeout: 60_000, retries: 2 });
export const reader = (output) => splitOutput(output).flatMap(readLines);
`;
const BRANCHES = ['main', 'one', 'two'];

export function everydayRepository(top, seed) {
  const numbers = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: 10_000 });
  const pick = (items) => items[numbers.pop() % items.length];
  let count = 0;
  const newLine = () => `registerTool(describeTool('tool${++count}'), runCommand);`;
  const newPath = () => `${pick(['src', 'lib'])}/file${++count}.txt`;

  const { git, write, commit } = gitIn(top);
  const files = () =>
    ['src', 'lib'].flatMap((folder) =>
      existsSync(join(top, folder)) ? readdirSync(join(top, folder)).map((name) => `${folder}/${name}`) : [],
    );
  const linesOf = (path) => (existsSync(join(top, path)) ? readFileSync(join(top, path), 'utf8').split('\n') : []);
  const ownLinesOf = (path) => linesOf(path).filter((line) => line.startsWith('registerTool'));
  const otherBranch = () => pick(BRANCHES.filter((name) => name !== git('branch', '--show-current').trim()));
  /** A conflict of files is resolved by keeping what Git has left. */
  const despiteConflicts = (...args) => {
    try {
      git(...args);
    } catch {
      commit();
    }
  };
  const edit = (removed, added) => {
    const path = pick(files());
    const lines = linesOf(path);
    lines.splice(lines.indexOf(pick(ownLinesOf(path))), removed, ...added);
    write({ [path]: lines.join('\n') });
    return path;
  };

  /** Each returns what it did it to. A rename returns both paths. */
  const deeds = {
    add() {
      const path = newPath();
      write({ [path]: `${COMMON}${newLine()}\n${newLine()}\n${newLine()}\n` });
      return path;
    },
    insert: () => edit(0, [newLine()]),
    replace: () => edit(1, [newLine()]),
    rename() {
      const [from, to] = [pick(files()), newPath()];
      mkdirSync(join(top, to, '..'), { recursive: true });
      renameSync(join(top, from), join(top, to));
      return { from, to };
    },
    commit: () => commit(),
    switch() {
      const branch = otherBranch();
      commit();
      git('checkout', '-q', branch);
      return branch;
    },
    merge() {
      const branch = otherBranch();
      commit();
      despiteConflicts('merge', '-q', '--no-edit', branch);
      return branch;
    },
    stash: () => void git('stash', '-q', '--include-untracked'),
    pop: () => void (git('stash', 'list') && despiteConflicts('stash', 'pop', '-q')),
  };

  mkdirSync(top, { recursive: true });
  git('init', '-q', '--template=', '--initial-branch=main');
  git('config', 'user.name', 'Me');
  git('config', 'user.email', 'me@example.com');
  // A conflict of lines is resolved by keeping both sides.
  write({ '.gitattributes': '* merge=union\n', '.gitignore': 'last-change\n' });
  deeds.add();
  commit();
  for (const branch of BRANCHES.slice(1)) {
    git('checkout', '-qb', branch, 'main');
    deeds.add();
    deeds.add();
    commit();
  }
  return { pick, files, linesOf, ownLinesOf, deeds };
}
