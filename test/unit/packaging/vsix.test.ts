import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readZip } from '@vscode/vsce/out/zip.js';
import { packageProject } from '../../../scripts/packaging/vsix.mjs';
import { folderWith } from '../../support/disk';

const README = '# Front\n\n![One](media/one.png)\n\n[Undo](docs/a.md#undo)\n';

async function packaged(manifest, files = {}) {
  const folder = folderWith({
    '.vscodeignore': readFileSync('.vscodeignore'),
    'package.json': JSON.stringify({
      name: 'a',
      publisher: 'b',
      version: '1.0.0',
      engines: { vscode: '^1.100.0' },
      ...manifest,
    }),
    'README.md': README,
    'CHANGELOG.md': '# Changes\n\n[Undo](docs/a.md#undo)\n',
    LICENSE: 'MIT',
    'docs/a.md': '# A\n\n## Undo\n',
    'media/one.png': '',
    'media/one.md': 'Transcript',
    ...files,
  });
  await packageProject(folder, join(folder, 'a.vsix'));
  const entries = await readZip(join(folder, 'a.vsix'), () => true);
  return { folder, textOf: (name) => entries.get(`extension/${name}`)?.toString() };
}

describe('The VSIX', () => {
  it('has pages that need no network when there is no repository', async () => {
    const { folder, textOf } = await packaged({});
    for (const name of ['readme.md', 'changelog.md', 'manual.md']) {
      assert.match(textOf(name), /href="#page-docs-a--undo".*id="page-docs-a--undo"/s);
    }
    assert.match(textOf('readme.md'), /Transcript/);
    assert.match(textOf('manual.md'), /<img src="media\/one.png"/);
    assert.deepEqual([textOf('media/one.png'), textOf('media/one.md')], ['', undefined]);
    assert.equal(readFileSync(join(folder, 'README.md'), 'utf8'), README);
  });

  it('links to the repository when there is one, and still holds the manual', async () => {
    const { textOf } = await packaged({ repository: 'github:o/r' });
    const link = '[Undo](https://github.com/o/r/blob/HEAD/docs/a.md#undo)\n';
    assert.equal(
      textOf('readme.md'),
      `# Front\n\n![One](https://raw.githubusercontent.com/o/r/HEAD/media/one.png)\n\n${link}`,
    );
    assert.equal(textOf('changelog.md'), `# Changes\n\n${link}`);
    assert.match(textOf('manual.md'), /<img src="media\/one.png".*id="page-docs-a--undo"/s);
  });

  it('is refused for a picture that the Marketplace would refuse', () =>
    assert.rejects(packaged({ repository: 'github:o/r' }, { 'README.md': '![a](http://example.com/a.png)' }), /HTTPS/));
});
