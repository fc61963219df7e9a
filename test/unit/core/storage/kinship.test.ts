import assert from 'node:assert/strict';
import { kinshipOf } from '../../../../src/core/storage/kinship';

const ALL = { isGone: true, files: 5, alike: 5, hasSameFile: false, layout: 1 };

for (const [what, differences, expected, isNew = true] of [
  ['a folder that is gone, with the same files', {}, 'moved'],
  ['the same, when this one was in use before', {}, 'perhapsMoved', false],
  ['the very files, stored by version 0.1', { isGone: undefined, layout: undefined, hasSameFile: true }, 'moved'],
  ['like files, stored by version 0.1', { isGone: undefined, layout: undefined }, 'checkout'],
  ['one file that was moved out of a project', { alike: 1, hasSameFile: true }, 'perhapsMoved'],
  ['a folder that is still there', { isGone: false }, 'checkout'],
  ['hard links to it', { isGone: false, hasSameFile: true }, 'checkout'],
  ['another project with the same licence', { files: 1, alike: 1, layout: 0.1 }, undefined],
  ['another project with the same layout', { alike: 0 }, undefined],
]) {
  it(`takes ${what} for ${expected ?? 'nothing'}`, () =>
    assert.equal(kinshipOf({ ...ALL, ...differences }, isNew), expected));
}
