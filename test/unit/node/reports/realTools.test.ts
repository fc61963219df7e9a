import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { requireProgram } from '../../../../scripts/install/programs.mjs';
import { folderWith } from '../../../support/disk';
import { skipUnderWine } from '../../../support/wine';
import { covered, fixed, importOutput } from '../../core/sources/tools/importing';

async function run(test, files, program, ...args) {
  if (program !== process.execPath) {
    skipUnderWine(test, 'debianTools');
    test.timeout(600_000);
    requireProgram(program);
  }
  const root = folderWith(files);
  const { stdout, stderr } = spawnSync(program, args, { cwd: root, env: { ...process.env, LC_ALL: 'C.UTF-8' } });
  const report = await importOutput(root, Buffer.concat([stdout, stderr]));
  assert.deepEqual(report.unresolved, []);
  return { ranges: covered(root, report), file: report.files[0] };
}

describe('Ranges cover the right text', function () {
  this.timeout(120_000);

  it('for ESLint, whose fixes apply', async function () {
    const files = {
      'eslint.config.mjs': "export default [{ files: ['*.js'], rules: { 'prefer-const': 2, eqeqeq: 1 } }];",
      'a (1).js': "\ufeff// 😀\r\n\t'😀'; let name = 1;\r\nname == f();\r\n",
    };
    const eslint = resolve('node_modules/eslint/bin/eslint.js');
    const { ranges, file } = await run(this, files, process.execPath, eslint, '-f', 'json-with-metadata');
    assert.deepEqual(ranges, ['a (1).js prefer-const «name»', 'a (1).js eqeqeq «==»']);
    const [autofix, suggestion] = file.findings.map(({ fixes }) => fixes[0]);
    assert.equal(autofix.label, 'Fix this prefer-const problem');
    assert.equal(fixed(file, autofix), "// 😀\r\n\t'😀'; const name = 1;\r\nname == f();\r\n");
    assert.equal(fixed(file, suggestion), "// 😀\r\n\t'😀'; let name = 1;\r\nname === f();\r\n");
    assert.match(file.findings[0].attributes.helpUrl, /^https:.*prefer-const$/);
  });

  for (const pretty of ['false', 'true']) {
    it(`for tsc with --pretty ${pretty}`, async function () {
      const files = {
        '(app)/a b.ts': "\ufeff\t'😀'; const count: number = '';\r\nconst point: { x: number } = {};\r\n",
      };
      const tsc = [resolve('node_modules/typescript/bin/tsc'), '--noEmit', '--lib', 'es5', '--pretty', pretty];
      const { ranges, file } = await run(this, files, process.execPath, ...tsc, '(app)/a b.ts');
      assert.deepEqual(ranges, ['(app)/a b.ts TS2322 «count»', '(app)/a b.ts TS2741 «point»']);
      assert.deepEqual(
        file.findings[1].related?.map(({ message }) => message),
        pretty === 'true' ? ["'x' is declared here."] : undefined,
      );
    });
  }

  for (const colour of ['never', 'always']) {
    it(`for gcc with colours ${colour}`, async function () {
      const files = {
        'a.c': '\ufeffint f(int spare) {\r\n\t/* 😀漢e\u0301 */\tint idle;\r\n\treturn missing;\r\n}\r\n',
      };
      const { ranges } = await run(
        this,
        files,
        'gcc',
        '-c',
        '-Wunused',
        '-Wunused-parameter',
        `-fdiagnostics-color=${colour}`,
        'a.c',
      );
      assert.deepEqual(ranges.sort(), [
        'a.c - «missing»',
        'a.c -Wunused-parameter «spare»',
        'a.c -Wunused-variable «idle»',
      ]);
    });
  }

  it('for javac', async function () {
    const files = { 'A.java': 'class A {\r\n\t/* 😀 */\tint a = missing;\r\n\tjava.util.List b;\r\n}\r\n' };
    const { ranges, file } = await run(this, files, 'javac', '-encoding', 'UTF-8', '-Xlint:rawtypes', 'A.java');
    assert.deepEqual(ranges, ['A.java - «missing»', 'A.java rawtypes «.List»']);
    assert.match(file.findings[0].attributes.message, /^cannot find symbol\n +symbol: +variable missing/);
  });
});
