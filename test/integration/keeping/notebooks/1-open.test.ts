import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { api, eventually, write } from '../../../support/editor';
import { configure, replace } from '../../../support/markers';
import { ipynb, sourcesOn } from '../../../support/notebooks';
import { addCellOnTop, placesIn, putCursor, show } from './cells';

const run = (command, ...args) => vscode.commands.executeCommand(command, ...args);

describe('In a notebook', () => {
  let markers;
  before(async () => {
    markers = await api();
    await configure({
      rules: [{ id: 'print', contentType: 'python', pattern: 'print', fix: { label: 'Log', replace: 'log' } }],
      filters: [{ id: 'here', scope: 'selectedOnly', enabled: false }],
    });
  });
  afterEach(() => run('workbench.action.revertAndCloseActiveEditor'));

  it('tasks come from the cells, closed or open, and a click opens the cell', async () => {
    const outputs = [{ output_type: 'stream', name: 'stdout', text: ['# TODO output'] }];
    const uri = await write('tasks.ipynb', ipynb({ source: 's = "# TODO string"', outputs }, 'x = 1\n# TODO one'));
    await eventually(async () => assert.deepEqual(await placesIn(uri), ['2:2 TODO one']));
    await run('markers.goTo', { markerIds: markers.findMarkers({ resource: uri, depth: 'zero' }).map(({ id }) => id) });
    await eventually(() => assert.equal(vscode.window.activeTextEditor?.document.getText(), 'x = 1\n# TODO one'));
    assert.equal(vscode.window.activeTextEditor.selection.start.line, 1);

    const { notebook } = vscode.window.activeNotebookEditor;
    await addCellOnTop(notebook, '# TODO two');
    await replace(notebook.cellAt(2).document, 'x', '\nx');
    assert.deepEqual(await placesIn(uri), ['1:1 TODO two', '3:3 TODO one']);
  });

  it('that has no name yet, tasks are listed while it is open', async () => {
    const cells = ['x = 1', 'y = 2\n# TODO name me'].map(
      (text) => new vscode.NotebookCellData(vscode.NotebookCellKind.Code, text, 'python'),
    );
    const notebook = await vscode.workspace.openNotebookDocument('jupyter-notebook', new vscode.NotebookData(cells));
    await vscode.window.showNotebookDocument(notebook);
    await eventually(async () => assert.deepEqual(await placesIn(notebook.uri), ['2:2 TODO name me']));
    await run('workbench.action.revertAndCloseActiveEditor');
    await eventually(async () => assert.deepEqual(await placesIn(notebook.uri), []));
  });

  it('a rule’s fix works across the cells of a closed one, and is undone', async () => {
    const sources = ['print(1)', 'print is prose', 'x\nprint(2)'];
    const uri = await write(
      'rules.ipynb',
      ipynb(sources[0], { cell_type: 'markdown', source: sources[1] }, sources[2]),
    );
    await eventually(async () => assert.deepEqual(await placesIn(uri), ['1:1 print', '3:2 print']));
    const found = markers.findMarkers({ resource: uri });
    const [resolution] = await markers.getResolutions(found);
    assert.equal((await resolution.apply(found)).fixed, 2);
    assert.deepEqual([await placesIn(uri), sourcesOn(uri)], [[], ['log(1)', sources[1], 'x\nlog(2)']]);
    await run('markers.undoFix');
    assert.deepEqual(sourcesOn(uri), sources);
  });

  it('another extension’s problems belong to the file, move with their cells, and are fixed across them', async () => {
    const uri = await write('problems.ipynb', ipynb('bad = 1', 'x\nbad = 2'));
    const notebook = await show(uri);
    const collection = vscode.languages.createDiagnosticCollection('cells');
    const lint = (document) => {
      const at = document.getText().indexOf('bad');
      const range = new vscode.Range(document.positionAt(at), document.positionAt(at + 3));
      collection.set(document.uri, at < 0 ? [] : [Object.assign(new vscode.Diagnostic(range, 'bad'), { code: 'bad' })]);
    };
    const provideCodeActions = (document, _, { diagnostics }) =>
      diagnostics.map(({ range }) => {
        const edit = new vscode.WorkspaceEdit();
        edit.replace(document.uri, range, 'good');
        return Object.assign(new vscode.CodeAction('Mend', vscode.CodeActionKind.QuickFix), { edit });
      });
    const linter = vscode.Disposable.from(
      collection,
      vscode.workspace.onDidChangeTextDocument(({ document }) => lint(document)),
      vscode.languages.registerCodeActionsProvider('python', { provideCodeActions }),
    );
    try {
      for (const { document } of notebook.getCells()) lint(document);
      await addCellOnTop(notebook, 'y');
      await eventually(async () => assert.deepEqual(await placesIn(uri), ['2:1 bad', '3:2 bad']));
      const groups = markers.queryView('problems', { grouping: 'file', filters: ['here'], selection: [uri] });
      assert.deepEqual(
        groups.map((group) => [group.label, group.markers.length]),
        [['problems.ipynb', 2]],
      );

      const [first] = groups[0].markers;
      const [resolution] = await markers.getResolutions([first]);
      assert.equal((await resolution.apply([first, ...(await resolution.findOtherMarkers('workspace'))])).fixed, 2);
      assert.deepEqual(
        notebook.getCells().map(({ document }) => document.getText()),
        ['y', 'good = 1', 'x\ngood = 2'],
      );
    } finally {
      linter.dispose();
    }
  });

  it('a report’s finding goes along with its cell', async () => {
    const uri = await write('ruff.ipynb', ipynb('x = 1', 'import os'));
    const place = (column) => ({ row: 1, column });
    const finding = {
      cell: 2,
      code: 'F401',
      message: 'unused',
      filename: uri.fsPath,
      fix: null,
      noqa_row: 1,
      url: null,
    };
    const report = await write(
      'ruff.json',
      JSON.stringify([{ ...finding, location: place(8), end_location: place(10) }]),
    );
    await run('markers.importReport', report);
    assert.deepEqual(await placesIn(uri), ['2:1 unused']);
    const notebook = await show(uri);
    await addCellOnTop(notebook, 'import os');
    await replace(notebook.cellAt(2).document, 'import', '\nimport');
    assert.deepEqual(await placesIn(uri), ['3:2 unused']);
    await write('ruff.json', '[]');
    await eventually(async () => assert.deepEqual(await placesIn(uri), []));
  });

  it('a bookmark keeps its line when cells are split, joined, moved and added', async () => {
    const uri = await write('model.ipynb', ipynb('fit(train)\nscore(train)', 'fit(holdout)\nscore(holdout)'));
    const notebook = await show(uri);
    const isAt = (place) => eventually(async () => assert.deepEqual(await placesIn(uri), [`${place} score(holdout)`]));
    await putCursor(notebook, 1, 1);
    await run('markers.toggleBookmark');
    await isAt('2:2');
    await run('notebook.cell.split');
    await isAt('3:1');
    await putCursor(notebook, 2, 0);
    await run('notebook.cell.joinAbove');
    // The split has left an empty line behind.
    await isAt('2:3');
    await run('notebook.cell.moveUp');
    await isAt('1:3');
    await run('notebook.cell.moveDown');
    await addCellOnTop(notebook, 'import x');
    await isAt('3:3');
    await notebook.save();
    await markers.whenIdle();
  });
});
