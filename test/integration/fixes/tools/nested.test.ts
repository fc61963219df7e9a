import assert from 'node:assert/strict';
import { eslintWith, projectOf, useToolProjects } from './project';

useToolProjects();

it('ESLint’s nested fixes in closed files are all made, and Undo Last Fix brings every row back', async function () {
  const text = 'for (const r of rows) if (r) n++;\n';
  const project = await projectOf(this, ['eslint'], { 'a.js': text, 'b.js': text }, eslintWith('curly'));
  await project.check();
  assert.deepEqual(await project.fixAll('curly'), [4]);
  for (const path of ['a.js', 'b.js']) assert.equal(project.saved(path), 'for (const r of rows) {if (r) {n++;}}\n');
  assert.deepEqual(project.rows(), []);

  await project.undo();
  assert.deepEqual(project.state().saved, { 'a.js': text, 'b.js': text });
  assert.deepEqual(project.rows(), ['a.js:1 curly', 'a.js:1 curly', 'b.js:1 curly', 'b.js:1 curly']);
});
