import assert from 'node:assert/strict';
import { renameSync, rmSync } from 'node:fs';
import * as vscode from 'vscode';
import { removeFolder } from '../../support/disk';
import { api, eventually, open, until, uriOf, whenWatcherHasCaughtUp, write } from '../../support/editor';
import { configure, freshFolder, messages, replace, resetAll } from '../../support/markers';

const { Error, Warning, Hint } = vscode.DiagnosticSeverity;
const diagnostic = (message, line = 0, severity = Error) =>
  new vscode.Diagnostic(new vscode.Range(line, 0, line, 3), message, severity);

describe('Diagnostics', () => {
  let markers, collection;
  beforeEach(async () => {
    markers = await api();
    await write('a.txt', '');
    collection = vscode.languages.createDiagnosticCollection('other');
  });
  afterEach(async () => {
    collection.dispose();
    await resetAll();
  });

  it('of the real TypeScript extension become problem markers, and go when fixed', async () => {
    const { document } = await open(`${freshFolder()}/a.ts`, 'export const size: number = "big";\n');
    const query = { resource: document.uri, type: 'problem' };
    const marker = await until(() => markers.findMarkers(query)[0], 'TypeScript to report', 90_000);
    assert.deepEqual([marker.attributes.source, marker.attributes.code], ['ts', '2322']);
    assert.equal(marker.attributes.severity, 'error');
    assert.equal(document.getText(marker.range), 'size');
    await replace(document, '"big"', '1');
    await until(() => markers.findMarkers(query).length === 0);
  });

  it('keep their code link, tags and related information', async () => {
    const rich = Object.assign(diagnostic('rich'), {
      source: 'lint',
      code: { value: 7, target: vscode.Uri.parse('https://example.com/7') },
      tags: [vscode.DiagnosticTag.Unnecessary],
      relatedInformation: [
        { location: new vscode.Location(uriOf('b.txt'), new vscode.Position(4, 0)), message: 'why' },
      ],
    });
    collection.set(uriOf('a.txt'), [rich]);
    const { attributes, relatedInformation } = await until(() => markers.findMarkers()[0]);
    assert.deepEqual(attributes, {
      message: 'rich',
      severity: 'error',
      source: 'lint',
      code: '7',
      helpUrl: 'https://example.com/7',
      unnecessary: true,
    });
    assert.deepEqual([relatedInformation[0].message, relatedInformation[0].location.range.start.line], ['why', 4]);
  });

  it('keep their marker id while they are still reported', async () => {
    collection.set(uriOf('a.txt'), [diagnostic('stays', 1), diagnostic('goes', 2)]);
    const { id } = await until(() => markers.findMarkers().find(({ attributes }) => attributes.message === 'stays'));
    collection.set(uriOf('a.txt'), [diagnostic('comes', 1, Warning), diagnostic('stays', 5)]);
    await eventually(async () => assert.deepEqual(await messages(), ['comes', 'stays']));
    assert.equal(markers.findMarkers().find((marker) => marker.id === id).range.start.line, 5);
  });

  it('follow edits until they are reported afresh', async () => {
    const { document } = await open(`${freshFolder()}/a.txt`, 'one\nbad\n');
    collection.set(document.uri, [diagnostic('foreign', 1)]);
    await until(() => markers.findMarkers().length === 1);
    await replace(document, 'one', 'zero\none');
    // Our own diagnostic makes VS Code announce the file again, with the other one at its old line.
    const announced = new Promise((resolve) => vscode.languages.onDidChangeDiagnostics(resolve));
    await markers.createMarker({ type: 'problem', resource: document.uri });
    await announced;
    await markers.whenIdle();
    assert.equal(markers.findMarkers().find(({ range }) => range).range.start.line, 2);
  });

  it('that are hints stay out of Problems until asked for', async () => {
    collection.set(uriOf('a.txt'), [diagnostic('error'), diagnostic('hint', 1, Hint)]);
    await until(() => markers.findMarkers().length === 2);
    const labels = () => markers.queryView('problems').map(({ label }) => label);
    assert.deepEqual(labels(), ['Errors']);
    await vscode.commands.executeCommand('markers.showHints');
    await eventually(() => assert.deepEqual(labels(), ['Errors', 'Hints']));
    await vscode.commands.executeCommand('markers.hideHints');
    await eventually(() => assert.deepEqual(labels(), ['Errors']));
  });

  it('are published for our own problems, and never mirrored back', async () => {
    const uri = await write('a.js.txt', 'var a;\n');
    await configure({ rules: [{ id: 'no-var', pattern: 'var', message: 'No var' }] });
    const [own] = await until(
      () => vscode.languages.getDiagnostics(uri).length > 0 && vscode.languages.getDiagnostics(uri),
    );
    assert.deepEqual([own.message, own.code, own.severity], ['No var', 'no-var', Warning]);
    collection.set(uri, [diagnostic('foreign')]);
    await eventually(async () => assert.deepEqual(await messages({ resource: uri }), ['No var', 'foreign']));
  });

  const expectMessages = (...expected) => eventually(async () => assert.deepEqual(await messages(), expected));

  for (const [how, remove] of [
    ['deleted in VS Code', (folder) => vscode.workspace.fs.delete(uriOf(`${folder}/in/a.txt`))],
    ['deleted with its folder', (folder) => removeFolder(uriOf(folder).fsPath)],
    ['in a renamed folder', (folder) => renameSync(uriOf(folder).fsPath, uriOf(freshFolder()).fsPath)],
  ]) {
    it(`leave with a file that is ${how}, whatever its linter says, and return with it`, async () => {
      const folder = freshFolder();
      const uri = await write(`${folder}/in/a.txt`, 'bad');
      await whenWatcherHasCaughtUp();
      collection.set(uri, [diagnostic('first')]);
      await expectMessages('first');
      await remove(folder);
      await expectMessages();
      collection.set(uri, [diagnostic('again')]);
      collection.set(uriOf('a.txt'), [diagnostic('other')]);
      await expectMessages('other');
      await write(`${folder}/in/a.txt`, 'bad');
      await expectMessages('again', 'other');
    });
  }

  it('stay with documents that have no file, and with unsaved edits until those are dropped', async () => {
    const untitled = await vscode.workspace.openTextDocument();
    const { document } = await open(`${freshFolder()}/a.txt`, 'bad');
    await replace(document, 'bad', 'worse');
    collection.set(untitled.uri, [diagnostic('untitled')]);
    collection.set(vscode.Uri.parse('virtual:/a.txt'), [diagnostic('virtual')]);
    collection.set(document.uri, [diagnostic('unsaved')]);
    await whenWatcherHasCaughtUp();
    rmSync(document.uri.fsPath);
    await whenWatcherHasCaughtUp();
    await markers.whenIdle();
    assert.deepEqual(await messages(), ['unsaved', 'untitled', 'virtual']);
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
    await expectMessages('untitled', 'virtual');
  });
});
