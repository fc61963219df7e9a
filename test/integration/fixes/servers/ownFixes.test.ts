import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { reset } from '../../../support/editor';
import { linted, project, tabs } from '../../../support/fixing';
import { needsServer, startServer, stopServers } from '../../../support/servers';

afterEach(reset);

function withServer(name, tests) {
  describe(name, () => {
    before(function () {
      needsServer(this, name);
      return startServer(name);
    });
    after(stopServers);
    tests();
  });
}

withServer('eslint', () => {
  for (const [rule, count, texts] of [
    [
      'no-var',
      5,
      {
        'a.mjs': 'var a = 1;\nvar b = a;\nexport { b };\n',
        'b.mjs': 'var c = 1;  \nexport { c };',
        'crlf.mjs': "\ufeffvar a = '😀'; var b = a;\r\nexport { b };\r\n",
      },
    ],
    [
      'curly',
      5,
      { 'a.mjs': 'export function f(a, b) {\n  if (a) if (b) return 1;\n  while (a) if (b) for (;;) f();\n}\n' },
    ],
    ['prefer-template', 3, { 'a.mjs': "export const f = (a) => 'x' + f('y' + a) + f(a + 'z');\n" }],
    ['no-extra-semi', 3, { 'a.mjs': 'export const a = 1;;;;\n' }],
  ]) {
    it(`gives what eslint --fix gives for ${rule}, and is undone`, async () => {
      const files = await linted(rule, texts);
      const [before, wanted] = [files.onDisk(), await files.fixedBy('eslint', ['--fix', '.'])];
      await files.check(rule, count);
      assert.deepEqual(await files.fix(/^Fix this/, files.problems(rule)), [count]);
      assert.deepEqual([files.onDisk(), files.listed(rule), tabs()], [wanted, [], []]);
      await files.undo();
      assert.deepEqual([files.onDisk(), files.problems(rule).length, tabs()], [before, count, []]);
    });
  }
});

withServer('bash', () => {
  it('quotes as shellcheck -f diff does, also where two variables touch', async () => {
    const files = await project({
      'a.sh': '#!/bin/bash\na=$1 b=$2\necho $a$b\n',
      'b.sh': '#!/bin/bash\necho $1 $2\ncp $1$2$3 x$4\n',
      'c.sh': '#!/bin/bash\necho $1\necho $1\n',
    });
    const patch = (input, cwd) => execFileSync('git', ['apply'], { cwd, input });
    const wanted = await files.fixedBy('shellcheck', ['-f', 'diff', 'a.sh', 'b.sh', 'c.sh'], patch);
    await files.check('SC2086', 10);
    assert.deepEqual(await files.fix(/^Apply fix/, files.problems('SC2086')), [10]);
    assert.match(files.onDisk()['a.sh'], /^echo "\$a""\$b"$/m);
    assert.deepEqual([files.onDisk(), files.problems('SC2086')], [wanted, []]);
  });

  it('disables a rule once for the entire file', async () => {
    const files = await project({ 'a.sh': '#!/bin/bash\necho $1\necho $2\n' });
    await files.check('SC2086', 2);
    assert.deepEqual(await files.fix(/entire file/, files.problems('SC2086')), [2]);
    assert.equal(files.onDisk()['a.sh'].match(/disable=SC2086/g).length, 1);
  });
});

describe('basedpyright', () => {
  after(stopServers);
  it('imports the picked name, and guesses no module for another', async () => {
    const files = await project({
      'pkg/__init__.py': '',
      'pkg/util.py': 'def helper() -> None: ...\ndef other() -> None: ...\n',
      'a.py': 'helper()\nother()\nhelper()\n',
      'b.py': 'print(OrderedDict())\n',
    });
    // It imports only from the modules that it has seen.
    await startServer('basedpyright');
    await files.check('reportUndefinedVariable', 4);
    assert.deepEqual(await files.fix(/^from .*pkg\.util import helper/, files.problems('reportUndefinedVariable')), [
      3,
      'It has several fixes like this one, and none with the same title.',
    ]);
    assert.match(files.onDisk()['a.py'], /^from \S*pkg\.util import helper, other\n+helper\(\)/);
    assert.equal(files.onDisk()['b.py'], 'print(OrderedDict())\n');
  });
});

withServer('biome', () => {
  it('gives what biome lint --write gives', async () => {
    const files = await project({
      'a.js': 'let a = 1; let b = 2;\nlet c = 3;\nconsole.log(a, b, c);\n',
      'b.js': 'let d = 1;\r\nconsole.log(d);\r\n',
    });
    const wanted = await files.fixedBy('biome', ['lint', '--write', '--only=style/useConst', '.']);
    await files.check('lint/style/useConst', 4);
    assert.deepEqual(await files.fix(/^Apply safe fix/, files.problems('lint/style/useConst')), [4]);
    assert.deepEqual([files.onDisk(), files.problems('lint/style/useConst')], [wanted, []]);
  });
});

withServer('clangd', () => {
  it('gives what clang-tidy --fix gives', async () => {
    const files = await project({
      '.clang-tidy': 'Checks: "-*,modernize-use-nullptr"\n',
      'a.cpp': 'int *a = 0, *b = 0;\nint *f(int *p) { return p == 0 ? p : 0; }\n',
      'b.cpp': 'char *c = 0;\n',
    });
    const wanted = await files.fixedBy('clang-tidy', ['--quiet', '--fix', 'a.cpp', 'b.cpp', '--']);
    await files.check('modernize-use-nullptr', 5);
    assert.deepEqual(await files.fix(/nullptr/, files.problems('modernize-use-nullptr')), [5]);
    assert.deepEqual(files.onDisk(), wanted);
  });

  it('closes the braces of nested statements as clang-tidy --fix does', async () => {
    const code = 'readability-braces-around-statements';
    const files = await project({
      '.clang-tidy': `Checks: "-*,${code}"\n`,
      '.clang-format': 'DisableFormat: true\n',
      'a.c': 'int f(int a, int b) {\n  if (a) if (b) return 1;\n  return 0;\n}\n',
    });
    const wanted = await files.fixedBy('clang-tidy', ['--quiet', '--fix', 'a.c', '--']);
    await files.check(code, 2);
    assert.deepEqual(await files.fix(/braces/, files.problems(code)), [2]);
    assert.deepEqual([files.onDisk(), files.problems(code)], [wanted, []]);
  });
});
