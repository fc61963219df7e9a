// The diagnostics of real servers are judged by their tools, in a repository below the workspace folder.
import assert from 'node:assert/strict';
import { api, eventually } from '../../../support/editor';
import { branchedIn } from '../../../support/repository';
import { skipUnderWine } from '../../../support/wine';
import { eslintWith, projectOf, ruffWith, run, useToolProjects } from '../../fixes/tools/project';

useToolProjects();
before(function () {
  skipUnderWine(this, 'git');
});
afterEach(() => run('problems.clearFilters'));

const CASES = [
  [
    'eslint',
    'a.js',
    'debugger;\nif (a) b();\n',
    eslintWith('no-debugger'),
    eslintWith('no-debugger', 'curly'),
    'curly',
  ],
  ['ruff', 'a.py', 'import os\nprint(f"a")\n', ruffWith('F401'), ruffWith('F401', 'F541'), 'F541'],
] as const;

for (const [tool, file, text, before, after, code] of CASES) {
  it(`On This Branch shows and cleans up only the rule of ${tool} that the branch has switched on`, async function () {
    const project = await projectOf(this, [tool], { [file]: text }, before);
    branchedIn(project.root).write(after);
    await project.serve(tool, file);
    assert.equal(project.rows().length, 2);

    await run('problems.filters', ['branch']);
    await (await api()).whenIdle();
    assert.deepEqual(project.rows(), [`${file}:2 ${code}`]);

    await run('problems.clearFilters');
    await project.cleanUp({ branch: true });
    await eventually(() => assert.match(project.rows().join(), /^a\.\w+:1 [\w-]+$/));
  });
}
