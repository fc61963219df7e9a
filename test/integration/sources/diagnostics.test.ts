import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { api, eventually, open, until, uriOf, write } from '../../support/editor';
import { configure, freshFolder, messages, replace, resetAll } from '../../support/markers';

const { Error, Warning, Hint } = vscode.DiagnosticSeverity;
const diagnostic = (message, line = 0, severity = Error) =>
  new vscode.Diagnostic(new vscode.Range(line, 0, line, 3), message, severity);

describe('Diagnostics', () => {
  let markers, collection;
  beforeEach(async () => {
    markers = await api();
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
});
