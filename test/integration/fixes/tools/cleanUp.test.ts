import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { open } from '../../../support/editor';
import { configure } from '../../../support/markers';
import { ipynb } from '../../../support/notebooks';
import { branchedIn } from '../../../support/repository';
import { eslintWith, projectOf, ruffWith, useToolProjects } from './project';

useToolProjects();

const [UNUSED, USED] = ['import os\nprint(f"a")\n', 'print("a")\n'];

it('a team’s rule, ESLint and Prettier make one edit with one undo, which comes out formatted', async function () {
  const fix = { label: 'Use the logger', replace: 'logger . info' };
  await configure({ rules: [{ id: 'no-log', files: '**/*.js', pattern: 'console\\.log', message: 'No', fix }] });
  // Only the second is unformatted at first.
  const sources = { 'a.js': "if (a) console.log('a');\n", 'b.js': 'f( "b" )\n', 'c.js': 'console.log(1);\n' };
  const config = { ...eslintWith('curly'), '.prettierignore': '*.mjs\n' };
  const project = await projectOf(this, ['eslint', 'prettier'], sources, config);
  await project.check();
  const before = project.rows();
  assert.deepEqual(before, ['a.js:1 curly', 'a.js:1 no-log', 'b.js:1 format', 'c.js:1 no-log']);

  const { document } = await open(project.uri('a.js'));
  const { version } = document;
  await project.cleanUp();
  assert.equal(document.version, version + 1);
  assert.deepEqual(project.state(), {
    saved: { 'a.js': "if (a) {\n  logger.info('a');\n}\n", 'b.js': "f('b');\n", 'c.js': 'logger.info(1);\n' },
    unsaved: {},
  });
  assert.deepEqual(project.rows(), []);

  await project.undo();
  assert.deepEqual(project.state(), { saved: sources, unsaved: {} });
  assert.deepEqual(project.rows(), before);
});

it('a folder is checked if need be, and cleaned up alone', async function () {
  const project = await projectOf(this, ['ruff'], { 'in/a.py': UNUSED, 'out/a.py': UNUSED }, ruffWith('F'));
  await project.cleanUp({ folder: project.uri('in') });
  assert.deepEqual(project.state().saved, { 'in/a.py': USED, 'out/a.py': UNUSED });
  assert.deepEqual(project.rows(), ['out/a.py:1 F401', 'out/a.py:2 F541']);
});

it('problems that have come since the check, on the disk or unsaved, are cleaned up too', async function () {
  const project = await projectOf(this, ['ruff'], { 'a.py': USED, 'b.py': USED }, ruffWith('F'));
  await project.check();
  writeFileSync(project.uri('a.py').fsPath, UNUSED);
  await project.type('b.py', '"a"', 'f"a"');
  await project.cleanUp();
  assert.deepEqual(project.bytes(), { 'a.py': USED, 'b.py': USED });
  await project.assertRowsAreTrue('after Clean Up');
});

it('a tool fixes what a team’s fix brings into a file in which it had found nothing', async function () {
  const fix = { label: 'Rename', replace: 'f"a"' };
  await configure({ rules: [{ id: 'old', files: '**/*.py', pattern: '"old"', message: 'Old', fix }] });
  const project = await projectOf(this, ['ruff'], { 'a.py': 'print("old")\n' }, ruffWith('F'));
  await project.cleanUp();
  assert.deepEqual([project.saved('a.py'), project.rows()], [USED, []]);
});

it('Undo brings back the finding of a file that its tool’s `files` leave out', async function () {
  const sources = { 'a.md': "```python\nprint( 'a' )\n```\n", 'a.py': UNUSED };
  const project = await projectOf(this, ['ruff'], sources, { 'ruff.toml': 'lint.select = ["F"]\n[format]\n' });
  await project.check();
  const before = project.rows();
  assert.ok(before.includes('a.md:1 format'));
  await project.cleanUp();
  assert.deepEqual([project.saved('a.md'), project.rows()], ['```python\nprint("a")\n```\n', []]);
  await project.undo();
  assert.deepEqual(project.rows(), before);
});

it('a check, a fix, its undo, a checkout and Clean Up leave a true list, with a file open in its server', async function () {
  const project = await projectOf(this, ['ruff'], { 'a.py': UNUSED, 'b.py': UNUSED, 'c.py': USED }, ruffWith('F'));
  const repository = branchedIn(project.root);
  repository.commit({ 'b.py': USED, 'c.py': UNUSED });
  await project.check();
  await project.serve('ruff', 'a.py');
  assert.deepEqual(await project.fixAll('F401'), [2]);
  await project.assertRowsAreTrue('after the fix');
  await project.undo();
  await project.assertRowsAreTrue('after the undo');

  repository.git('checkout', '-q', 'main');
  await project.cleanUp();
  assert.deepEqual(project.bytes(), { 'a.py': USED, 'b.py': USED, 'c.py': USED });
  await project.assertRowsAreTrue('after Clean Up');
});

it('given rows are cleaned up, and no other problem of their rules or files', async function () {
  const text = 'import os\nimport re\nprint(f"a")\n';
  const project = await projectOf(this, ['ruff'], { 'a.py': text, 'b.py': text, 'c.py': text }, ruffWith('F'));
  await project.check();
  const [first, , , , , last] = project.shown();
  await project.cleanUp({ markerIds: [first.id, last.id] });
  assert.deepEqual(project.state().saved, {
    'a.py': 'import re\nprint(f"a")\n',
    'b.py': 'import os\nimport re\nprint("a")\n',
    'c.py': text,
  });
  await project.assertRowsAreTrue('after Clean Up');
});

it('on a branch, only the lines that it changed are cleaned up', async function () {
  const project = await projectOf(this, ['ruff'], { 'a.py': UNUSED, 'b.py': UNUSED }, ruffWith('F'));
  const repository = branchedIn(project.root);
  repository.commit({ 'a.py': `${UNUSED}print(f"b")\n` });
  await project.cleanUp({ branch: true });
  assert.deepEqual(project.state().saved, { 'a.py': `${UNUSED}print("b")\n`, 'b.py': UNUSED });
  await project.assertRowsAreTrue('after Clean Up');
});

for (const isOpen of [false, true]) {
  it(`Ruff cleans up ${isOpen ? 'an open' : 'a closed'} notebook, and Undo brings it back`, async function () {
    const markdown = { cell_type: 'markdown', source: ['import os'], outputs: undefined, execution_count: undefined };
    const cells = ['import os\nimport re', markdown, 'print(re, f"a")'];
    const project = await projectOf(this, ['ruff'], { 'n.ipynb': ipynb(...cells), 'a.py': UNUSED }, ruffWith('F'));
    if (isOpen)
      await vscode.window.showNotebookDocument(await vscode.workspace.openNotebookDocument(project.uri('n.ipynb')));
    await project.check();
    const codes = () =>
      project
        .shown()
        .map(({ attributes }) => attributes.code)
        .sort();
    const sources = () => JSON.parse(project.saved('n.ipynb')).cells.map(({ source }) => [source].flat().join(''));
    const before = sources();
    assert.deepEqual(codes(), ['F401', 'F401', 'F541', 'F541']);

    await project.cleanUp();
    assert.deepEqual(sources(), ['import re', 'import os', 'print(re, "a")']);
    assert.deepEqual(codes(), []);

    await project.undo();
    assert.deepEqual(sources(), before);
    assert.deepEqual(codes(), ['F401', 'F401', 'F541', 'F541']);
  });
}
