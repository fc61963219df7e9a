import fc from 'fast-check';
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { outerIgnoreFiles } from '../../../../src/node/git/gitIgnores';
import { PathFilter } from '../../../../src/node/scan/pathFilter';
import { folderWith } from '../../../support/disk';
import { skipUnderWine } from '../../../support/wine';

const GIT = { '.git/HEAD': 'ref: refs/heads/main\n' };
const admissionOf = (root) => new PathFilter({ root, exclude: [] });

// A path with a minus is ignored.
for (const [what, files, paths, opened = ''] of [
  ['counts only in a repository', { '.gitignore': 'a' }, 'a'],
  ['nests', { ...GIT, '.gitignore': '*.log', 's/.gitignore': '!k.log\n/a' }, '-k.log s/k.log -s/a s/t/a a'],
  ['takes back a folder', { ...GIT, '.gitignore': 'out/', 's/.gitignore': '!out/' }, '-out/a s/out/a out'],
  ['takes back nothing in an ignored folder', { ...GIT, '.gitignore': 's', 's/.gitignore': '!a' }, '-s/a'],
  ['reads info/exclude, which gives way', { '.git/info/exclude': 'a\nb', '.gitignore': '!b' }, '-a b'],
  ['starts afresh in an inner repository', { ...GIT, '.gitignore': 'a', 's/.git/info/exclude': 'b' }, 's/a -s/b b'],
  ['reads above the folder', { ...GIT, '.gitignore': '/s/t/a\n/b', 's/.gitignore': 'c' }, '-a b -c', 's/t'],
  ['shows an ignored folder that was opened', { ...GIT, '.gitignore': 's/\nb' }, 'a -b', 's/t'],
  ['stops at the top of the repository', { '.gitignore': 'a', 's/.git/HEAD': '' }, 'a', 's'],
  ['takes folder names literally', { ...GIT, '[id]/.gitignore': 'a' }, '-[id]/a i/a'],
  ['reads a mark and CRLF', { ...GIT, '.gitignore': '\ufeffa\r\nb\r\n' }, '-a -b A'],
  ['reads UTF-16', { ...GIT, '.gitignore': Buffer.from('\ufeffa\r\n', 'utf16le') }, '-a b'],
  [
    'finds info/exclude from a worktree',
    { 'w/.git': 'gitdir: ../g/trees/w\n', 'g/trees/w/commondir': '../..\n', 'g/info/exclude': 'a' },
    '-a b',
    'w',
  ],
]) {
  it(what, () => {
    const pathFilter = admissionOf(join(folderWith(files), opened));
    const judged = paths
      .replaceAll('-', '')
      .replace(/\S+/g, (path) => (pathFilter.admits(path, false) ? '' : '-') + path);
    assert.equal(judged, paths);
  });
}

it('lists the files to watch outside a folder', () => {
  const top = folderWith(GIT);
  const expected = ['.git/info/exclude', '.gitignore', 's/.gitignore'].map((path) => join(top, path));
  assert.deepEqual(outerIgnoreFiles(join(top, 's/t')).slice(1), expected);
});

for (const [what, files, ignored] of [
  ['the default global file', { '.config/git/ignore': 'a' }, 'a'],
  [
    'core.excludesFile',
    { '.config/git/ignore': 'a', '.gitconfig': '[Core]\n\texcludesFile = "~/i #" # c', 'i #': 'b' },
    'b',
  ],
  ['an included setting', { '.gitconfig': '[include]\npath=x', x: '[core] excludesfile=~/i', i: 'b' }, 'b'],
  [
    "the repository's setting",
    { '.gitconfig': '[core]\nexcludesfile=~/i', i: 'b', 'r/.git/config': '[core]\nexcludesfile=j', 'r/j': 'a' },
    'a',
  ],
  ['.gitignore over the global file', { '.config/git/ignore': 'a\nb', 'r/.gitignore': '!a' }, 'b'],
]) {
  it(`follows ${what}`, function () {
    if ('.gitconfig' in files) skipUnderWine(this, 'git');
    const repository = { 'r/.git/HEAD': GIT['.git/HEAD'], 'r/.git/objects/keep': '', 'r/.git/refs/keep': '' };
    const home = folderWith({ ...repository, ...files });
    const before = { ...process.env };
    const scene = { HOME: home, USERPROFILE: home, XDG_CONFIG_HOME: '', GIT_CONFIG_GLOBAL: join(home, '.gitconfig') };
    Object.assign(process.env, scene);
    try {
      const pathFilter = admissionOf(join(home, 'r'));
      assert.deepEqual(
        ['a', 'b'].filter((path) => !pathFilter.admits(path, false)),
        [ignored],
      );
    } finally {
      for (const name of Object.keys(scene)) delete process.env[name];
      Object.assign(process.env, before);
    }
  });
}

it('agrees with git', function () {
  skipUnderWine(this, 'git');
  if (spawnSync('git', ['--version']).error) this.skip();
  const paths = ['', 'a/', 'b/', 'a/a/', 'a/b/', 'b/a/', 'a/b/a/'].flatMap((folder) => [`${folder}x`, `${folder}y.c`]);
  const bodies = ['a', 'b', 'x', '*.c', '*', 'a/b', 'a/*', '**/x', 'a/**', 'b/**/y.c', '?', '[ab]'];
  const line = fc.tuple(
    ...[['', '', '!'], ['', '', '/'], bodies, ['', '', '/', ' ']].map((a) => fc.constantFrom(...a)),
  );
  const file = fc.array(line, { maxLength: 3 }).map((lines) => lines.map((parts) => parts.join('')).join('\n'));
  const ignoreFiles = fc.record({ '.gitignore': file, 'a/.gitignore': file, 'a/b/.gitignore': file });
  fc.assert(
    fc.property(ignoreFiles, (files) => {
      const empty = ['.git/objects/keep', '.git/refs/keep', ...paths].map((path) => [path, '']);
      const cwd = folderWith({ ...GIT, ...files, ...Object.fromEntries(empty) });
      const args = ['--git-dir=.git', 'ls-files', '--others', '--exclude-per-directory=.gitignore'];
      const listed = execFileSync('git', args, { cwd, encoding: 'utf8' }).split('\n');
      const pathFilter = admissionOf(cwd);
      assert.deepEqual(
        paths.filter((path) => pathFilter.admits(path, false)),
        paths.filter((path) => listed.includes(path)),
      );
    }),
    { seed: 3, numRuns: 150 },
  );
});
