import assert from 'node:assert/strict';
import { existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { existingVariantOf, Spellings } from '../../../src/node/pathSpellings';
import { folderWith } from '../../support/disk';

const ignoresCase = existsSync(join(folderWith({ a: '' }), 'A'));

describe('Spellings', () => {
  for (const where of ['in', 'outside']) {
    it(`follow the disk after a rename in letter case, ${where} the workspace`, () => {
      const folder = folderWith({ 'src/a.c': '' });
      const spellings = new Spellings(where === 'in' ? [folder] : []);
      const [before, after] = [join(folder, 'src/a.c'), join(folder, 'Src/a.c')];
      assert.equal(spellings.of(before), before);
      renameSync(join(folder, 'src'), join(folder, 'Src'));
      assert.deepEqual([spellings.of(before), spellings.of(after)], [ignoresCase ? after : before, after]);
    });
  }

  it('keep a workspace folder’s own spelling when it is renamed', () => {
    const parent = folderWith({ 'project/a.c': '' });
    const spellings = new Spellings([join(parent, 'project')]);
    renameSync(join(parent, 'project'), join(parent, 'Project'));
    assert.equal(spellings.of(join(parent, 'project/a.c')), join(parent, 'project/a.c'));
  });
});

describe('The existing namesake of a path', () => {
  it('is found through folders, in any case and normal form', () => {
    const folder = folderWith({ 'Caf\u00e9/\u00c5.c': '' });
    const found = existingVariantOf(join(folder, 'cafe\u0301/a\u030a.C'));
    assert.equal(found && new Spellings([folder]).of(found), join(folder, 'Caf\u00e9/\u00c5.c'));
  });

  it('is none for another name, or below a file', () => {
    const folder = folderWith({ 'a.c': '' });
    for (const path of ['b.c', 'A.c/a.c', 'src/a.c']) assert.equal(existingVariantOf(join(folder, path)), undefined);
  });
});
