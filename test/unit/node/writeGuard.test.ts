import assert from 'node:assert/strict';
import { chmodSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { isInReadOnlyFolder, Refusal, WriteGuard } from '../../../src/node/writeGuard';
import { folderWith, isWindows, needsLinks } from '../../support/disk';

const FILES = {
  'out/a': '',
  'out/deep/b': '',
  'work2/a': '',
  'second/a': '',
  'work/a': '',
  'work/..dots': '',
  'work/sub/b': '',
  'work/.git/config': '',
};
const TO_FOLDERS = {
  entrance: '-> work',
  'work/inner': '-> sub',
  'work/toSecond': '-> ../second',
  'work/folder': '-> ../out',
  'work/deep': '-> ../out/deep',
};
const TO_ANYTHING = {
  ...TO_FOLDERS,
  'out/back': '-> ../work/a',
  'work/innerFile': '-> sub/b',
  'work/innerToBe': '-> sub/new',
  'work/roundTrip': '-> ../work/a',
  'work/file': '-> ../out/a',
  'work/chain': '-> file',
  'work/dangling': '-> ../out/new',
  'work/danglingChain': '-> dangling',
  'work/danglingFolder': '-> ../nowhere',
  'work/up': '-> deep/../new',
  'work/circle': '-> circle/circle',
  'work/config': '-> .git/config',
};

const PLAIN = {
  allowed: 'a ..dots sub/b new/folder/c sub/../a ../second/a',
  outside: '../out/a ../work2/a',
  git: '.git/config .GIT/hooks/new',
};

function assertVerdicts(links, opened, ...cases) {
  const top = folderWith({ ...FILES, ...links });
  const guard = new WriteGuard([join(top, opened), join(top, 'second')]);
  for (const [verdict, paths] of cases.flatMap(Object.entries)) {
    for (const path of paths.split(' '))
      assert.equal(guard.refusalOf(`${top}/${opened}/${path}`), Refusal[verdict], path);
  }
}

it('judges a path by where it leads', () => assertVerdicts({}, 'work', PLAIN));

for (const opened of ['work', 'entrance']) {
  it(`follows links to folders, in a workspace opened as "${opened}"`, function () {
    needsLinks(this, 'folders');
    assertVerdicts(TO_FOLDERS, opened, PLAIN, {
      allowed: 'inner/b toSecond/a toSecond/new',
      outside: 'folder/a folder/new',
    });
  });

  it(`follows links to files and to nothing, in a workspace opened as "${opened}"`, function () {
    needsLinks(this, 'anything');
    const cases = {
      allowed: 'innerFile innerToBe roundTrip',
      outside: 'folder/back file chain dangling danglingChain danglingFolder/a circle',
      git: 'config',
    };
    // Windows cancels a `..` against the name before it, link or not.
    assertVerdicts(TO_ANYTHING, opened, cases, { [isWindows ? 'allowed' : 'outside']: 'up deep/../a' });
  });
}

it('goes by the disk as it is when asked', function () {
  needsLinks(this, 'folders');
  const top = folderWith(FILES);
  const [guard, file] = [new WriteGuard([join(top, 'work')]), join(top, 'work/sub/b')];
  guard.check(file);
  rmSync(join(top, 'work/sub'), { recursive: true });
  symlinkSync('../out/deep', join(top, 'work/sub'), 'junction');
  assert.throws(() => guard.check(file, 'b'), { message: 'b leads to a place outside the workspace.' });
});

it('knows a read-only file or folder by its mode', () => {
  const root = join(folderWith(FILES), 'work');
  chmodSync(join(root, 'sub/b'), 0o444);
  assert.equal(new WriteGuard([root]).refusalOf(join(root, 'sub/b')), Refusal.readOnly);
  chmodSync(join(root, 'sub'), 0o555);
  const verdicts = ['sub/new/c', 'new/c'].map((path) => isInReadOnlyFolder(join(root, path)));
  chmodSync(join(root, 'sub'), 0o755);
  // On Windows the attribute does not protect a folder.
  assert.deepEqual(verdicts, [!isWindows, false]);
});

it('knows a read-only file through a link', function () {
  needsLinks(this, 'anything');
  const root = folderWith({ a: '', link: '-> a' });
  chmodSync(join(root, 'a'), 0o444);
  assert.equal(new WriteGuard([root]).refusalOf(join(root, 'link')), Refusal.readOnly);
});
