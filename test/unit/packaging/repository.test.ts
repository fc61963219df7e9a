import assert from 'node:assert/strict';
import { addressesOf, writePages } from '../../../scripts/packaging/writePages.mjs';
import { folderWith } from '../../support/disk';

describe("The addresses of a repository's files", () => {
  for (const repository of ['o/r', 'git@github.com:o/r.git', { type: 'git', url: 'git+https://github.com/o/r.git' }]) {
    it(`are known for ${JSON.stringify(repository)}`, () =>
      assert.deepEqual(addressesOf({ repository }), {
        baseContentUrl: 'https://github.com/o/r/blob/HEAD',
        baseImagesUrl: 'https://raw.githubusercontent.com/o/r/HEAD',
      }));
  }

  it("include the project's folder", () =>
    assert.equal(
      addressesOf({ repository: { url: 'https://gitlab.com/o/r', directory: 'a/b' } }).baseImagesUrl,
      'https://gitlab.com/o/r/raw/HEAD/a/b',
    ));

  it('are not guessed for another host, but can be given', () => {
    const repository = 'https://example.com/r.git';
    const folder = folderWith({ 'package.json': JSON.stringify({ repository }), 'README.md': '' });
    const { options, warnings } = writePages(folder, folderWith({}));
    assert.deepEqual(options, {});
    assert.match([...warnings].join(), /^package.json: .*baseContentUrl/);

    const vsce = { baseContentUrl: 'https://example.com/src', baseImagesUrl: 'https://example.com/raw' };
    assert.deepEqual(addressesOf({ repository, vsce }), vsce);
  });
});
