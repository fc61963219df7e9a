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
