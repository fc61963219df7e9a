import assert from 'node:assert/strict';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { api, eventually, open, projectRoot, reset, uriOf } from '../../support/editor';
import { replace } from '../../support/markers';

beforeEach(reset);
after(reset);

it('runs the extension from the installed VSIX, which has notices and no sources', async () => {
  await api();
  const { extensionPath, isActive } = vscode.extensions.getExtension('marker-workbench.marker-workbench')!;
  assert.ok(isActive);
  assert.ok(!extensionPath.startsWith(projectRoot));
  assert.ok(existsSync(join(extensionPath, 'dist/THIRD-PARTY-NOTICES.txt')));
  const files = readdirSync(extensionPath, { recursive: true, encoding: 'utf8' });
  assert.deepEqual(
    files.filter((file) => /^src|^node_modules|\.map$/.test(file)),
    [],
  );
});

it('has a working TypeScript extension', async () => {
  const { document } = await open('host/wrong.ts', 'export const n: number = "one";\n');
  await eventually(
    () =>
      assert.deepEqual(
        vscode.languages.getDiagnostics(document.uri).map(({ code }) => code),
        [2322],
      ),
    90_000,
  );
  // TypeScript keeps the problem of a deleted file for minutes, where later tests would find it.
  await replace(document, '"one"', '1');
  await eventually(() => assert.deepEqual(vscode.languages.getDiagnostics(document.uri), []));
});

it('resets unsaved editors and files, so that a name can be used again', async () => {
  const editor = await open('host/a.txt', 'one');
  await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), 'unsaved '));
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content: 'untitled' }));
  await reset();
  assert.deepEqual(readdirSync(uriOf().fsPath), []);
  assert.equal((await open('host/a.txt', 'two')).document.getText(), 'two');
});
