import assert from 'node:assert/strict';
import { folderMatchOf, soleBestMatch } from '../../../../../src/core/keeping/storage/folderMatch';

const ALL = { isGone: true, files: 5, alike: 5, hasSameFile: false, layout: 1 };

for (const [what, differences, expected] of [
  ['a folder that is gone, with the very files', { hasSameFile: true }, 'moved'],
  ['a folder that is gone or unplugged, with like files', {}, 'likelyMoved'],
  ['the very files, stored by version 0.1', { isGone: undefined, layout: undefined, hasSameFile: true }, 'likelyMoved'],
  ['like files, stored by version 0.1', { isGone: undefined, layout: undefined }, 'checkout'],
  ['one file that was moved out of a project', { alike: 1, hasSameFile: true }, 'perhapsMoved'],
  ['the same, if it is the only marked one', { files: 1, alike: 1, hasSameFile: true, layout: 0.1 }, 'likelyMoved'],
  ['a folder that is still there', { isGone: false }, 'checkout'],
  ['hard links to it', { isGone: false, hasSameFile: true }, 'checkout'],
  ['another project with the same licence', { files: 1, alike: 1, layout: 0.1 }, undefined],
  ['another project with the same layout', { alike: 0 }, undefined],
]) {
  it(`takes ${what} for ${expected ?? 'nothing'}`, () =>
    assert.equal(folderMatchOf({ ...ALL, ...differences }), expected));
}

it('takes markers unasked only from the one best folder', () => {
  const chosen = (...matches) => soleBestMatch(matches);
  assert.deepEqual(
    [
      chosen('likelyMoved', 'moved'),
      chosen('checkout', 'likelyMoved'),
      chosen('likelyMoved', 'likelyMoved'),
      chosen('perhapsMoved'),
    ],
    ['moved', 'likelyMoved', undefined, undefined],
  );
});
