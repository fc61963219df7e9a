import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { api, eventually, open, until, uriOf, write } from '../../../support/editor';
import { textOf } from '../../../support/markers';

describe('With VS Code’s own language extensions', function () {
  this.timeout(300_000);
  let markers;
  before(async () => (markers = await api()));
  const check = (folder) => vscode.commands.executeCommand('markers.checkFiles', uriOf(folder));
  const problems = (folder) => markers.findMarkers({ resource: uriOf(folder), type: 'problem' });
  const tabs = () => vscode.window.tabGroups.all.flatMap((group) => group.tabs.map(({ label }) => label));

  async function fixAllLike(marker, label) {
    const resolutions = await markers.getResolutions([marker]);
    const resolution = resolutions.find((candidate) => label.test(candidate.label));
    assert.ok(resolution, `no such fix among: ${resolutions.map((candidate) => candidate.label)}`);
    const others = await resolution.findOtherMarkers('workspace');
    const result = await resolution.apply([marker, ...others]);
    await markers.whenIdle();
    return result;
  }

  it('a missing import is added to many files, once in each', async () => {
    await write('imports/lib.ts', 'export const helper = 1;\n');
    const files = await Promise.all(
      Array.from({ length: 12 }, (_, n) => write(`imports/f${n}.ts`, `export const x${n} = helper + helper;\n`)),
    );
    await eventually(async () => {
      // TypeScript learns of new files from a watcher of its own.
      await check('imports');
      assert.ok(
        (await markers.getResolutions(problems('imports').slice(0, 1))).some(({ label }) => /^Add import/.test(label)),
      );
    });
    const { fixed, skipped } = await fixAllLike(problems('imports')[0], /^Add import from/);
    assert.deepEqual([fixed, skipped, problems('imports')], [24, [], []]);
    for (const [n, file] of files.entries())
      assert.equal(await textOf(file), `import { helper } from "./lib";\n\nexport const x${n} = helper + helper;\n`);
  });

  it('overlapping fixes are all made', async () => {
    const { document } = await open(
      'overlap/a.ts',
      'export function f() {\n  function outer() {\n    const inner = 1;\n  }\n}\nconst a = 1, b = 2, c = 3;\nexport default a;\n',
    );
    await until(() => problems('overlap').length === 4);
    const [resolution] = (await markers.getResolutions(problems('overlap'))).filter(({ label }) =>
      /^Remove unused declaration/.test(label),
    );
    const { fixed, skipped } = await resolution.apply(problems('overlap'));
    assert.deepEqual([fixed, skipped], [4, []]);
    assert.equal(document.getText().replace(/\s+/g, ' '), 'export function f() { } const a = 1; export default a; ');
  });

  it('a misspelt CSS property is fixed in open and closed files', async () => {
    const closed = await write('css/closed.css', 'b { colr: blue; widht: 1px; }\n');
    const { document } = await open('css/open.css', 'a { colr: red; }\n');
    await until(() => problems('css').length === 1);
    await check('css');
    const { fixed } = await fixAllLike(markers.findMarkers({ resource: document.uri })[0], /^Rename to 'color'/);
    assert.deepEqual(
      [fixed, document.getText(), await textOf(closed)],
      [2, 'a { color: red; }\n', 'b { color: blue; widht: 1px; }\n'],
    );
  });

  // Last, since closing its 200 editors again could make VS Code ask whether to save them.
  it('unused declarations in 200 files that were never opened are fixed, and undone in one step', async () => {
    const before = (n) => `export function f${n}() {\n  const unused${n} = ${n};\n  return 1;\n}\n`;
    const files = await Promise.all(Array.from({ length: 200 }, (_, n) => write(`unused/f${n}.ts`, before(n))));
    await write('unused/imports.ts', "import { f0 } from './f0';\nexport {};\n");
    await Promise.all(vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty).map((one) => one.save()));
    await vscode.commands.executeCommand('workbench.action.closeAllEditors');
    await open('notes.txt', 'mine');
    await check('unused');
    assert.deepEqual(
      [problems('unused').length, tabs(), vscode.window.activeTextEditor.document.getText()],
      [201, ['notes.txt'], 'mine'],
    );

    const { fixed, skipped } = await fixAllLike(
      markers.findMarkers({ resource: files[0] })[0],
      /^Remove unused declaration/,
    );
    assert.deepEqual([fixed, skipped], [200, []]);
    const onDisk = () => files.map(({ fsPath }) => readFileSync(fsPath, 'utf8'));
    await eventually(() =>
      assert.deepEqual(
        onDisk(),
        files.map((_, n) => `export function f${n}() {\n  return 1;\n}\n`),
      ),
    );
    assert.deepEqual(
      problems('unused').map(({ resource }) => resource.path),
      [uriOf('unused/imports.ts').path],
    );
    assert.deepEqual(tabs(), ['notes.txt']);

    await open(files[7]);
    await vscode.commands.executeCommand('undo');
    await eventually(async () =>
      assert.deepEqual(
        await Promise.all(files.map(textOf)),
        files.map((_, n) => before(n)),
      ),
    );
    await Promise.all(vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty).map((one) => one.save()));
  });
});
