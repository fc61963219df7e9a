// What an edit cannot say: a file's line ends, its byte-order mark and its charset.
import assert from 'node:assert/strict';
import { open } from '../../../support/editor';
import { withSettings } from '../../../support/fixing';
import { eslintWith, projectOf, useToolProjects } from './project';

useToolProjects();

const TIDY = 'package a\n\nvar A = 2\n';

for (const [what, text] of [
  ['changes only the line ends', TIDY.replaceAll('\n', '\r\n')],
  ['only drops the byte-order mark', `\ufeff${TIDY}`],
]) {
  it(`a fixer that ${what} does so in closed, open and unsaved files`, async function () {
    const project = await projectOf(this, ['gofmt'], { 'closed/a.go': text, 'open/a.go': text, 'unsaved/a.go': text });
    await project.check();
    await open(project.uri('open/a.go'));
    await project.type('unsaved/a.go', '2', '3');
    const [before, rows] = [project.state(), project.rows()];

    assert.deepEqual(await project.fixAll('format'), [3]);
    const saved = { 'closed/a.go': TIDY, 'open/a.go': TIDY, 'unsaved/a.go': TIDY.replace('2', '3') };
    assert.deepEqual(project.state(), { saved, unsaved: {} });
    assert.deepEqual(project.rows(), []);

    await project.undo();
    assert.deepEqual(project.state(), before);
    assert.deepEqual(project.rows(), rows);
  });

  it(`a fixer that ${what} does so in the one open file, and the next save keeps that`, async function () {
    // As with a watcher that is slow to report.
    await withSettings({ 'files.watcherExclude': { '**/a.go': true } }, async () => {
      const project = await projectOf(this, ['gofmt'], { 'a.go': text });
      await project.check();
      const { document } = await open(project.uri('a.go'));
      const savedWith = async (from, to) => {
        await project.type('a.go', from, to);
        assert.ok(await document.save());
        return project.saved('a.go');
      };
      await project.fixAll('format');
      await project.undo();
      assert.equal(await savedWith('2', '3'), text.replace('2', '3'));

      await project.check();
      await project.fixAll('format');
      assert.deepEqual(project.rows(), []);
      assert.equal(await savedWith('3', '4'), TIDY.replace('2', '4'));
    });
  });
}

it('ESLint’s rule against the byte-order mark has a fix', async function () {
  const project = await projectOf(this, ['eslint'], { 'a.js': '\ufefff();\r\n' }, eslintWith('unicode-bom'));
  await project.check();
  assert.deepEqual(await project.fixAll('unicode-bom'), [1]);
  assert.equal(project.saved('a.js'), 'f();\r\n');
  assert.deepEqual(project.rows(), []);
});

it('mixed line ends stay, unless the tool changes them', async function () {
  const sources = { 'lf.js': 'f();\r\nif (a) b();\ng();\n', 'crlf.js': 'f();\nif (a) b();\r\ng();\r\n' };
  const project = await projectOf(this, ['eslint'], sources, eslintWith('curly', 'linebreak-style'));
  await project.check();
  await project.fixAll('curly');
  assert.deepEqual(project.state().saved, {
    'lf.js': 'f();\r\nif (a) {b();}\ng();\n',
    'crlf.js': 'f();\nif (a) {b();}\r\ng();\r\n',
  });
  assert.deepEqual(await project.fixAll('linebreak-style'), [3]);
  for (const path of Object.keys(sources)) assert.equal(project.saved(path), 'f();\nif (a) {b();}\ng();\n');
  assert.deepEqual(project.rows(), []);
});

it('a Latin-1 file loses no byte', async function () {
  const sources = { 'apart.js': '// caf\xe9\nif (a) b();\n', 'around.js': 'if (a) b("caf\xe9");\n' };
  const bytes = Object.entries(sources).map(([path, text]) => [path, Buffer.from(text, 'latin1')]);
  const project = await projectOf(this, ['eslint'], Object.fromEntries(bytes), eslintWith('curly'));
  await project.check();
  const [fixed, ...reasons] = await project.fixAll('curly');
  assert.deepEqual(project.state().saved, { ...sources, 'apart.js': '// caf\xe9\nif (a) {b();}\n' });
  assert.equal(fixed, 1);
  assert.match(reasons.join(), /^The file is not valid utf8.*Reopen with Encoding/);
  assert.deepEqual(project.rows(), ['around.js:1 curly']);
});
