import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { api, eventually, open, projectRoot, uriOf, write } from '../../../support/editor';
import { configure, textOf } from '../../../support/markers';

const tool = (path) => [
  process.execPath.endsWith('node') ? process.execPath : 'node',
  join(projectRoot, 'node_modules', path),
];
const LIBRARY = 'export const one = 1, two = 2;\n';
const range = (count) => Array.from({ length: count }, (_, n) => n);

describe('With real tools as checks', function () {
  this.timeout(300_000);
  let markers;
  before(async () => {
    markers = await api();
    await configure({
      checks: [
        { id: 'tsc', cwd: 'ts', command: tool('typescript/bin/tsc') },
        {
          id: 'eslint',
          cwd: 'js',
          command: [...tool('eslint/bin/eslint.js'), '-f', 'json', '-o', 'out.json'],
          report: 'out.json',
        },
      ],
      reports: [{ files: 'alone/findings.jsonl' }],
    });
  });
  const problems = (folder) => markers.findMarkers({ resource: uriOf(folder), type: 'problem' });

  it('tsc’s problems in unopened files are fixed through TypeScript’s own quick fix', async () => {
    await write(
      'ts/tsconfig.json',
      '{ "compilerOptions": { "noUnusedLocals": true, "noEmit": true, "types": [], "lib": ["es5"] } }',
    );
    const files = await Promise.all(
      range(5).map((n) =>
        write(`ts/f${n}.ts`, `export function f${n}() {\n  const unused = '😀', more${n} = 1;\n  return unused;\n}\n`),
      ),
    );
    await vscode.commands.executeCommand('markers.runCheck', 'tsc');
    assert.deepEqual(
      problems('ts').map(({ attributes }) => `${attributes.source} ${attributes.code}`),
      Array(5).fill('tsc TS6133'),
    );
    assert.deepEqual(
      vscode.workspace.textDocuments.filter(({ languageId }) => languageId === 'typescript'),
      [],
    );

    const [first] = problems('ts');
    const resolution = (await markers.getResolutions([first])).find(({ label }) =>
      label.startsWith('Remove unused declaration'),
    );
    const { fixed } = await resolution.apply([first, ...(await resolution.findOtherMarkers('workspace'))]);
    assert.equal(fixed, 5);
    for (const [n, file] of files.entries())
      assert.equal(await textOf(file), `export function f${n}() {\n  const unused = '😀';\n  return unused;\n}\n`);
    await markers.whenIdle();
    assert.deepEqual(problems('ts'), []);
  });

  /** Writes a TypeScript project afresh, and has tsc check it. */
  async function checkTypeScript(name, texts) {
    const options = { noUnusedLocals: true, noEmit: true, module: 'preserve', types: [], lib: ['es5'] };
    await write('ts/tsconfig.json', JSON.stringify({ compilerOptions: options }));
    for (const [path, text] of Object.entries(texts)) await write(`ts/${name}/${path}`, text);
    await vscode.commands.executeCommand('markers.runCheck', 'tsc');
  }
  const fixesLike = async (asked, label) =>
    (await markers.getResolutions(asked)).filter((resolution) => label.test(resolution.label));

  // A preview shows one plan, so a second edit would be one that it leaves out.
  for (const [name, label, count, text, wanted] of [
    ['unused', /^Remove unused decl/, 3, 'const a = 1, b = 2, c = 3, d = 4;\nexport default a;\n', /^const a = 1;\n/],
    ['imports', /^Add import/, 3, 'export default one + two + one;\n', /^import { one, two } from/],
    [
      'members',
      /^Implement interface/,
      2,
      'interface A { a: 1 }\ninterface B { b: 2 }\nexport class C implements A, B {}\n',
      /B {(\s+(a!?: 1|b!?: 2);){2}\s+}/,
    ],
  ]) {
    it(`tsc’s problems in one closed file are all fixed by one plan: ${name}`, async () => {
      await checkTypeScript(name, { 'a.ts': text, ...(name === 'imports' && { 'lib.ts': LIBRARY }) });
      const all = problems(`ts/${name}`);
      let resolution;
      // TypeScript learns of new files from a watcher of its own.
      await eventually(async () => assert.ok(([resolution] = await fixesLike([all[0]], label))[0]));
      let saves = 0;
      const counting = vscode.workspace.onDidSaveTextDocument(() => saves++);
      const { fixed, skipped } = await resolution.apply(all).finally(() => counting.dispose());
      await markers.whenIdle();
      assert.deepEqual([fixed, skipped.map(({ reason }) => reason), saves], [count, [], 1]);
      assert.match(await textOf(uriOf(`ts/${name}/a.ts`)), wanted);
    });
  }

  it('tsc’s findings and TypeScript’s live problems have one fix, which counts each once', async () => {
    const text = 'const a = 1, b = 2, c = 3;\nexport default a;\n';
    await checkTypeScript('mixed', { 'a.ts': text, 'b.ts': text, 'c.ts': text });
    const [finding] = problems('ts/mixed/a.ts');
    await open('ts/mixed/a.ts');
    const live = () => problems('ts/mixed').filter(({ attributes }) => attributes.source === 'ts');
    await eventually(() => assert.equal(live().length, 2));

    const label = /^Remove unused decl/;
    const found = await fixesLike(problems('ts/mixed'), label);
    assert.deepEqual(
      found.map((resolution) => resolution.markers.length),
      [6],
    );
    // A click on a finding's row opens its file, and TypeScript then reports the same problem.
    for (const first of [finding, live()[0], problems('ts/mixed/b.ts')[0]])
      assert.equal((await (await fixesLike([first], label))[0].findOtherMarkers('workspace')).length, 5);

    assert.equal((await found[0].apply(problems('ts/mixed'))).fixed, 6);
    await markers.whenIdle();
    await eventually(() => assert.deepEqual(problems('ts/mixed'), []));
    await vscode.commands.executeCommand('workbench.action.closeAllEditors');
  });

  it('no tab is lent for findings that no extension could report', async () => {
    const finding = (file, source) => ({
      message: 'Bad',
      location: { path: file, range: { start: { line: 1, column: 1 } } },
      source: { name: source },
      code: { value: 'X1' },
    });
    const tools = { 'a.py': 'ruff', 'b.py': 'mypy', 'c.sh': 'shellcheck', 'd.js': 'eslint' };
    await write('alone/ruff.toml', '');
    for (const file of Object.keys(tools)) await write(`alone/${file}`, 'bad\n');
    const lines = Object.entries(tools).map((entry) => JSON.stringify(finding(...entry)));
    await write('alone/findings.jsonl', lines.join('\n'));
    await eventually(() => assert.equal(problems('alone').length, 4));

    const lent = [];
    const watching = vscode.window.tabGroups.onDidChangeTabs(({ opened }) =>
      lent.push(...opened.map((tab) => tab.label)),
    );
    const found = await markers.getResolutions(problems('alone')).finally(() => watching.dispose());
    assert.deepEqual([found, lent], [[], []]);
  });

  it('a whole ESLint report is fixed with one undo', async () => {
    await write('js/eslint.config.mjs', "export default [{ rules: { 'no-var': 'error' } }];\n");
    const text = (keyword, n) =>
      `\ufeffexport function f${n}() {\r\n  ${keyword} a = '😀'; ${keyword} b = a;\r\n  return b;\r\n}\r\n`;
    const files = await Promise.all(range(4).map((n) => write(`js/f${n}.mjs`, text('var', n))));
    await vscode.commands.executeCommand('markers.runCheck', 'eslint');
    const [resolution] = await markers.getResolutions(problems('js'));
    assert.deepEqual(
      [resolution.label, (await resolution.apply(problems('js'))).fixed],
      ['Fix this no-var problem', 8],
    );
    await eventually(() =>
      assert.deepEqual(
        files.map(({ fsPath }) => readFileSync(fsPath, 'utf8')),
        range(4).map((n) => text('let', n)),
      ),
    );
    assert.deepEqual(problems('js'), []);

    await open(files[0]);
    await vscode.commands.executeCommand('undo');
    await eventually(async () =>
      assert.deepEqual(
        await Promise.all(files.map(textOf)),
        range(4).map((n) => text('var', n).slice(1)),
      ),
    );
    await eventually(() => assert.equal(problems('js').length, 8));
  });
});
