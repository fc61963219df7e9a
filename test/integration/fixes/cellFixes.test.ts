// A notebook can be saved without warning, so no fix is tried out in one.
import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { api, open, until, write } from '../../support/editor';
import { startLinter } from '../../support/fakeLinter';
import { quickFixAll } from '../../support/fixing';
import { freshFolder, replace, resetAll } from '../../support/markers';
import { ipynb, sourcesOn } from '../../support/notebooks';

const SOURCES = ['badA\nbadB\nbadC', 'x\nbadD'];
const run = (id, ...args) => vscode.commands.executeCommand(id, ...args);

describe('Another extension’s fixes in a notebook', () => {
  let markers, notebook, disposables;
  beforeEach(async () => {
    markers = await api();
    const uri = await write(`${freshFolder()}/a.ipynb`, ipynb(...SOURCES));
    ({ notebook } = await vscode.window.showNotebookDocument(await vscode.workspace.openNotebookDocument(uri)));
  });
  afterEach(async () => {
    await markers.whenIdle();
    vscode.Disposable.from(...disposables).dispose();
    await vscode.window.showNotebookDocument(notebook);
    await run('workbench.action.revertAndCloseActiveEditor');
    await resetAll();
  });

  const shown = () => notebook.getCells().map(({ document }) => document.getText());
  const onDisk = () => sourcesOn(notebook.uri);
  const replacing = (uri, range, text) => {
    const edit = new vscode.WorkspaceEdit();
    edit.replace(uri, range, text);
    return edit;
  };

  async function lintCells(fixFor: (document: vscode.TextDocument, problem: vscode.Diagnostic) => unknown) {
    const collection = vscode.languages.createDiagnosticCollection('cells');
    const lint = (document) => {
      const problemOf = ({ index, 0: word }) => {
        const range = new vscode.Range(document.positionAt(index), document.positionAt(index + word.length));
        return Object.assign(new vscode.Diagnostic(range, word), { source: 'linter', code: 'bad' });
      };
      if (document.languageId === 'python')
        collection.set(document.uri, [...document.getText().matchAll(/bad\w/g)].map(problemOf));
    };
    const provideCodeActions = (document, _, { diagnostics }) => diagnostics.map((one) => fixFor(document, one));
    disposables = [
      collection,
      vscode.workspace.onDidChangeTextDocument(({ document }) => lint(document)),
      vscode.languages.registerCodeActionsProvider('python', { provideCodeActions }),
    ];
    for (const { document } of notebook.getCells()) lint(document);
    await until(() => markers.findMarkers().length === 4);
  }

  /** `midway` is called before the edit for badB. */
  async function offerCommands(midway: () => unknown) {
    await lintCells(({ uri }, { message, range }) => ({
      title: 'Mend',
      command: 'cells.mend',
      arguments: [message, replacing(uri, range, 'ok')],
    }));
    const mend = async (word, edit) => (word === 'badB' && (await midway()), vscode.workspace.applyEdit(edit));
    disposables.push(vscode.commands.registerCommand('cells.mend', mend));
  }

  async function fixAll() {
    const [resolution] = await markers.getResolutions(markers.findMarkers());
    const { fixed } = await resolution.apply(markers.findMarkers());
    await markers.whenIdle();
    return fixed;
  }

  it('that are commands run once each, save nothing, and are undone', async () => {
    let calls = 0;
    await offerCommands(() => calls++);
    await replace(notebook.cellAt(1).document, 'x', 'typed');
    assert.deepEqual([await fixAll(), calls, shown(), onDisk()], [4, 1, ['ok\nok\nok', 'typed\nok'], SOURCES]);
    await run('markers.undoFix');
    assert.deepEqual([shown(), onDisk()], [[SOURCES[0], 'typed\nbadD'], SOURCES]);
  });

  it('are all undone after a Save without Formatting midway', async () => {
    await offerCommands(() => run('workbench.action.files.saveWithoutFormatting'));
    assert.deepEqual([await fixAll(), shown()], [4, ['ok\nok\nok', 'x\nok']]);
    await notebook.save();
    await run('markers.undoFix');
    assert.deepEqual([shown(), onDisk(), notebook.isDirty], [SOURCES, SOURCES, false]);
  });

  it('that overlap are made in further passes', async () => {
    await lintCells((document, { message }) => {
      const whole = new vscode.Range(0, 0, document.lineCount, 0);
      const edit = replacing(document.uri, whole, `+${document.getText().replace(message, 'ok')}`);
      return Object.assign(new vscode.CodeAction('Mend', vscode.CodeActionKind.QuickFix), { edit });
    });
    assert.deepEqual([await fixAll(), shown()], [4, ['+++ok\nok\nok', '+x\nok']]);
  });

  it('are not left behind by a command that is tried out on another file and cancelled', async () => {
    const cell = notebook.cellAt(1).document;
    await replace(cell, 'x', 'typed');
    const mend = async (edit) => {
      edit.insert(cell.uri, new vscode.Position(0, 0), '+');
      await vscode.workspace.applyEdit(edit);
      await run('markers.cancelJobs', 'fix');
    };
    disposables = [
      vscode.commands.registerCommand('linter.mend', mend),
      startLinter(vscode, (_word, fixing) => ({ title: 'Mend', command: 'linter.mend', arguments: [fixing('ok')] })),
    ];
    const { document } = await open(`${freshFolder()}/a.lint`, 'badA\nbadB\n');
    await until(() => markers.findMarkers().length === 2);
    await quickFixAll(markers.findMarkers());
    assert.deepEqual([document.getText(), cell.getText()], ['badA\nbadB\n', 'typed\nbadD']);
  });
});
