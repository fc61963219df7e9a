import assert from 'node:assert/strict';
import { existsSync, readFileSync, renameSync, rmSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { comparedTextOf } from '../../../../src/core/model/history/lineOrigins';
import { cellResource } from '../../../../src/core/model/markers/notebookCells';
import { rangeOf } from '../../../../src/core/model/text/range';
import { Git } from '../../../../src/node/git/git';
import { Repositories } from '../../../../src/node/git/repositories';
import { currentContentOf } from '../../../../src/node/git/workingFiles';
import { folderWith } from '../../../support/disk';
import { branchedIn, gitIn } from '../../../support/repository';
import { skipUnderWine } from '../../../support/wine';

before(function () {
  skipUnderWine(this, 'git');
});

const lines = (words) => words.replaceAll(' ', '\n') + '\n';
const TEXT = 'first second third fourth';
const notebook = (...cells) =>
  JSON.stringify({ cells: cells.map((words) => ({ source: lines(words).match(/.*\n/g) })) }, null, 1);

/** Asks about a marker on each line of a file. `unsaved` is the file's text in an editor. */
function asking(root, ref?, git = new Git()) {
  const repositories = new Repositories(git, [root], () => ref);
  const ask = async (question, path, unsaved?) => {
    repositories.refresh();
    const open = unsaved && { version: unsaved, read: () => comparedTextOf(lines(unsaved), false) };
    const file = { path: join(root, path), encoding: () => 'utf8', open };
    const { of, doubt } = await repositories[question](file);
    const { parts, isNotebook } = currentContentOf(file) ?? { parts: [] };
    const answers = parts.flatMap((part, cell) =>
      part.filter(Boolean).map((text, line) => {
        const resource = isNotebook ? cellResource(path, cell + 1) : path;
        return [text, of({ resource, range: rangeOf(line, 0, line + 1, 0) })];
      }),
    );
    return { answers, whole: of({ resource: path }), doubt };
  };
  return {
    ask,
    added: async (path, unsaved?) =>
      (await ask('onBranch', path, unsaved)).answers.flatMap(([text, isNew]) => (isNew ? text : [])).join(' '),
    authors: async (path, unsaved?) =>
      (await ask('authors', path, unsaved)).answers.map(([, one]) => one.author + (one.isMine ? '*' : '')).join(' '),
  };
}

function branched(files = {}) {
  const repository = branchedIn(folderWith({ 'a.txt': lines(TEXT), ...files }));
  return { ...repository, ...asking(repository.top) };
}

describe('The lines of a branch', () => {
  it('are those committed, staged, unstaged, unsaved and untracked, but not ignored', async () => {
    const { git, write, commit, added } = branched({ '.gitignore': 'out.txt' });
    assert.equal(await added('a.txt'), '');
    assert.equal(await added('a.txt', `typed ${TEXT}`), 'typed');
    commit({ 'a.txt': lines('first committed second third fourth') });
    write({ 'a.txt': lines('first committed second staged third fourth') });
    git('add', '.');
    write({ 'a.txt': lines('first committed second staged third changed'), 'b.txt': 'new', 'out.txt': 'built' });
    assert.equal(await added('a.txt'), 'committed staged changed');
    assert.equal(await added('a.txt', 'first second typed third fourth'), 'typed');
    assert.deepEqual([await added('b.txt'), await added('out.txt')], ['new', '']);
  });

  it('leave out what the default branch gained, during a merge and after a rebase', async () => {
    const { git, commit, added } = branched();
    commit({ 'a.txt': lines(`ours ${TEXT}`) });
    git('checkout', '-q', 'main');
    commit({ 'a.txt': lines(`${TEXT} theirs`) });
    assert.equal(await added('a.txt'), '');
    git('checkout', '-q', 'topic');
    git('merge', '--no-commit', 'main');
    assert.equal(await added('a.txt'), 'ours');
    git('merge', '--abort');
    git('rebase', 'main');
    assert.equal(await added('a.txt'), 'ours');
  });

  it('follow a rename, staged or not, whatever the name', async () => {
    const { top, git, write, commit, added, authors, ask } = branched();
    const name = '-[b] ü.txt';
    renameSync(join(top, 'a.txt'), join(top, name));
    assert.equal((await ask('onBranch', name)).whole, false);
    write({ [name]: lines(`${TEXT} more`), 'other.txt': lines('first unlike anything else here') });
    for (const step of [() => undefined, () => git('add', '--all'), () => commit()]) {
      step();
      assert.equal(await added(name), 'more');
      assert.equal(await authors(name), 'Ana Ana Ana Ana Me*');
    }
    assert.match(await added('other.txt'), /^first/);
  });

  it('are the same under CRLF, a byte-order mark and UTF-16', async () => {
    const crlf = lines(`${TEXT} more`).replaceAll('\n', '\r\n');
    const { git, write, added } = branched();
    git('config', 'core.autocrlf', 'true');
    for (const content of [crlf, `\ufeff${crlf}`, Buffer.from(`\ufeff${crlf}`, 'utf16le')]) {
      write({ 'a.txt': content });
      assert.equal(await added('a.txt'), 'more');
    }
  });

  it('take in a whole file if it differs at all', async () => {
    const { top, write, ask } = branched({ 'b.bin': Buffer.from([0, 0, 0, 1, 0]) });
    const wholes = async () => [(await ask('onBranch', 'a.txt')).whole, (await ask('onBranch', 'b.bin')).whole];
    for (const path of ['a.txt', 'b.bin']) utimesSync(join(top, path), 1, 1);
    assert.deepEqual(await wholes(), [false, false]);
    write({ 'a.txt': lines('first fourth'), 'b.bin': Buffer.from([0, 0, 0, 2, 0]) });
    assert.deepEqual(await wholes(), [true, true]);
  });

  it('are found in the cells of a notebook, with their authors', async () => {
    const { write, commit, added, authors } = branched({ 'n.ipynb': notebook('a b', 'c') });
    commit({ 'n.ipynb': notebook('a b', 'x c') }, 'Bo');
    assert.equal(await authors('n.ipynb'), 'Ana Ana Bo Ana');
    write({ 'n.ipynb': notebook('y', 'a b', 'x c') });
    assert.equal(await added('n.ipynb'), 'y x');
    assert.equal(await authors('n.ipynb'), 'Me* Ana Ana Bo Ana');
  });

  it('are found from a subfolder, through a link, and in another work tree', async () => {
    const { top, git, write } = branched({ 'sub/b.txt': lines('old') });
    write({ 'sub/b.txt': lines('old new') });
    const outside = folderWith({});
    symlinkSync(join(top, 'sub'), join(outside, 'link'), 'junction');
    for (const root of [join(top, 'sub'), join(outside, 'link')])
      assert.equal(await asking(root).added('b.txt'), 'new');
    git('worktree', 'add', '-qb', 'other', join(outside, 'tree'));
    gitIn(join(outside, 'tree')).commit({ 'a.txt': lines(`${TEXT} there`) });
    assert.equal(await asking(join(outside, 'tree')).added('a.txt'), 'there');
  });

  it('are those since the recorded commit in a submodule, and a nested repository has its own', async () => {
    const root = folderWith({ 'module/b.txt': lines('old') });
    const module = branchedIn(join(root, 'module'));
    module.commit({ 'b.txt': lines('old recorded') });
    branchedIn(root).write({ 'nested/c.txt': lines('old') });
    module.commit({ 'b.txt': lines('old recorded new') });
    branchedIn(join(root, 'nested')).commit({ 'c.txt': lines('old own') });
    const { added } = asking(root);
    assert.deepEqual([await added('module/b.txt'), await added('nested/c.txt')], ['new', 'own']);
  });

  it('are all lines before the first commit, and none outside a repository', async () => {
    const root = folderWith({ 'a.txt': 'one' });
    assert.equal(await asking(root).added('a.txt'), '');
    gitIn(root).git('init', '-q');
    assert.equal(await asking(root).added('a.txt'), 'one');
  });
});

describe('The base', () => {
  it('is the remote’s default branch, or the one that is named', async () => {
    const origin = branched();
    origin.commit({ 'a.txt': lines(`${TEXT} pushed`) });
    const clone = gitIn(folderWith({}));
    clone.git('clone', '-q', origin.top, '.');
    clone.write({ 'a.txt': lines(`${TEXT} pushed local`) });
    assert.equal(await asking(clone.top).added('a.txt'), 'local');
    assert.equal(await asking(clone.top, 'origin/main').added('a.txt'), 'pushed local');
    await assert.rejects(asking(clone.top, 'main').added('a.txt'), /Did you mean "origin\/main"/);
  });

  it('names the cure when it cannot be found', async () => {
    const { top, git, commit, added } = branched();
    commit();
    for (const ref of ['nope', '--all', '^main', 'main..topic'])
      await assert.rejects(asking(top, ref).added('a.txt'), /knows no branch.*git fetch/);
    const shallow = gitIn(folderWith({}));
    shallow.git('clone', '-q', '--depth=1', '--no-single-branch', pathToFileURL(top).href, '.');
    await assert.rejects(asking(shallow.top, 'origin/main').added('a.txt'), /shallow clone.*--unshallow.*fetch-depth/);
    assert.match((await asking(shallow.top).ask('authors', 'a.txt')).doubt, /shallow clone/);
    git('branch', '-m', 'main', 'other');
    await assert.rejects(added('a.txt'), /No default branch.*Choose Base/);
    await assert.rejects(asking(top, 'other', new Git(join(top, 'no-git'))).added('a.txt'), /not found. Install/);
  });

  it('is not fetched for a partial clone', async () => {
    const { top, git, commit } = branched();
    commit({ 'a.txt': lines(`${TEXT} more`) });
    git('config', 'uploadpack.allowFilter', 'true');
    const clone = gitIn(folderWith({}));
    clone.git('clone', '-q', '--filter=blob:none', pathToFileURL(top).href, '.');
    await assert.rejects(asking(clone.top, 'origin/main').added('a.txt'), /without --filter/);
  });
});

describe('Authors', () => {
  it('come with ages, and lines that are not committed are the user’s', async () => {
    const { git, commit, ask, authors } = branched();
    git('config', 'blame.ignoreRevsFile', 'absent');
    commit({ 'a.txt': lines('first mine third fourth') });
    assert.equal(await authors('a.txt', 'typed first mine third'), 'Me* Ana Me* Ana');
    const { answers } = await ask('authors', 'a.txt', 'typed first');
    assert.deepEqual(
      answers.map(([, { age }]) => age),
      ['not committed', '1 year ago'],
    );
  });

  it('are blamed once, and again only after a commit to their file', async () => {
    const { top, commit } = branched();
    let blames = 0;
    class Counting extends Git {
      bytes(folder, args, options) {
        if (args[0] === 'blame') blames++;
        return super.bytes(folder, args, options);
      }
    }
    const { added, authors } = asking(top, undefined, new Counting());
    await added('a.txt');
    assert.equal(blames, 0);
    await authors('a.txt');
    commit({ 'b.txt': 'other' });
    await authors('a.txt', `typed ${TEXT}`);
    assert.equal(blames, 1);
    commit({ 'a.txt': lines('first second third last') }, 'Bo');
    assert.equal(await authors('a.txt'), 'Ana Ana Ana Bo');
  });
});

it('runs no program that a repository names, and leaves its index alone', async () => {
  const { top, git, write, added, authors } = branched({ 'b.txt': lines('other file') });
  const [trace, index] = [join(top, 'ran').replaceAll('\\', '/'), join(top, '.git/index')];
  write({ '.gitattributes': 'a.txt filter=x diff=x\nb.txt filter=y=z\n', 'a.txt': lines('first second third forth!') });
  const keys = ['filter.x.process', 'filter.x.clean', 'filter.y=z.clean', 'diff.x.textconv', 'diff.external'];
  for (const key of [...keys, 'core.fsmonitor']) git('config', key, `echo > "${trace}" #`);
  git('config', 'filter.x.required', 'true');
  // Git reads the files that are no older than its index.
  utimesSync(index, 1, 1);
  const before = [readFileSync(index), statSync(index).mtimeMs];
  assert.deepEqual([await added('a.txt'), await authors('a.txt')], ['forth!', 'Ana Ana Ana Me*']);
  assert.equal(existsSync(trace), false);
  assert.deepEqual([readFileSync(index), statSync(index).mtimeMs], before);

  git('diff-index', 'main', '--', 'b.txt');
  assert.equal(existsSync(trace), true, 'Git by itself runs them');
  rmSync(trace);
});
