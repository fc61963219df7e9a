// A detected formatter changes no exit code, and is never passed over in silence.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCli } from '../../support/publicNames';
import { installed, modules, projectWith, useRealTools } from '../../support/tools';

useRealTools();

const run = (root, line) => runCli(...line.split(' '), root);
const QUIET = { id: 'quiet', command: ['node', '-e', ''], files: '*.css' };
const withPrettier = (more) =>
  projectWith({
    ...installed(modules.own, 'prettier'),
    '.prettierrc': '',
    '.prettierignore': '*.json\n',
    'markers.json': { checks: [QUIET] },
    'a.js': 'f( )\n',
    ...more,
  });

describe('With a detected formatter, markers check', function () {
  this.timeout(120_000);

  it('lists an unformatted file and passes, and its language is still not checked', async () => {
    const { status, stdout, stderr } = run(await withPrettier({}), 'check --detect --fail-on warning');
    assert.match(stdout, /a\.js.*Not formatted as Prettier would\./s);
    assert.match(stderr, /^Passed .*: 1 info\. Not checked: JavaScript\.$/m);
    assert.equal(status, 0);
  });

  for (const [what, project, said] of [
    [
      'is not installed',
      () =>
        projectWith({
          'package.json': { prettier: {}, devDependencies: { prettier: '3' } },
          'markers.json': { checks: [QUIET] },
        }),
      /note: Prettier is configured but not installed\..*\nPassed .* Not run: Prettier \(package\.json\)\./,
    ],
    [
      'breaks',
      () => withPrettier({ '.prettierrc': '{ "a' }),
      /note: Prettier failed\..*\nPassed .* Not run: Prettier \(\.prettierrc\)\./,
    ],
    [
      'cannot parse a file',
      () => withPrettier({ 'b.js': 'f(' }),
      /note: prettier stopped early\..* See b\.js\.\nPassed/,
    ],
  ] as const) {
    it(`says that it ${what}, passes, and lets a baseline be recorded`, async () => {
      const root = await project();
      const { status, stderr } = run(root, 'check --detect --fail-on warning');
      assert.match(stderr, said);
      assert.deepEqual([status, run(root, 'list --detect').status, run(root, 'baseline --detect').status], [0, 0, 0]);
    });
  }

  it('is incomplete if markers.json asks for the one that breaks', async () => {
    const root = await withPrettier({ '.prettierrc': '{ "a' });
    assert.equal(run(root, 'init').status, 0);
    assert.equal(run(root, 'check --detect').status, 2);
  });

  it('still says that no tool checks the project', async () => {
    const { status, stderr } = run(await withPrettier({ 'markers.json': {} }), 'check --detect');
    assert.match(stderr, /warning: No tool that checks .* was found\./);
    assert.equal(status, 2);
  });

  it('counts an unformatted file as new if the branch changed it', async () => {
    const root = await withPrettier({ 'b.js': 'f( )\n', 'c.js': 'f( )\ng();\n', '.gitignore': 'node_modules' });
    for (const line of ['init -q', 'add .', 'commit -qm First'])
      execFileSync('git', ['-c', 'user.name=A', '-c', 'user.email=a@example.com', ...line.split(' ')], { cwd: root });
    for (const [name, text] of Object.entries({ 'b.js': 'f( )\ng();\n', 'c.js': 'f( )\n', 'd.js': 'f( )\n' }))
      writeFileSync(join(root, name), text);
    assert.deepEqual(run(root, 'check --detect --since HEAD').stdout.match(/\b\w\.js/g), ['b.js', 'c.js', 'd.js']);
  });
});
