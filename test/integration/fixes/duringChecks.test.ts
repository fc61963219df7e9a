import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { api, until, write } from '../../support/editor';
import { freshFolder, replace, resetAll } from '../../support/markers';

/** Longer than a check waits for a silent language, and shorter than a fix waits for its provider. */
const SLOW_MILLISECONDS = 8000;

describe('Fixes that are looked for while their closed file is checked', () => {
  let markers, document, disposables, whenSwitched;
  afterEach(async () => {
    vscode.Disposable.from(...disposables).dispose();
    await vscode.commands.executeCommand('markers.forgetCheckedFiles');
    await resetAll();
  });

  /** A server that has missed the last edit, so that a check closes and opens the document for it. */
  async function startServer(language, think) {
    markers = await api();
    document = await vscode.workspace.openTextDocument(
      await write(`${freshFolder()}/closed.${language}`, 'bad\nold\n'),
    );
    const collection = vscode.languages.createDiagnosticCollection('forgetful');
    const provideCodeActions = async (_document, _range, { diagnostics }) => {
      if (diagnostics.length === 0) return [];
      await think();
      const edit = new vscode.WorkspaceEdit();
      edit.replace(document.uri, diagnostics[0].range, 'ok');
      const action = Object.assign(new vscode.CodeAction('Mend', vscode.CodeActionKind.QuickFix), { edit });
      return document.languageId === language ? [action] : [];
    };
    disposables = [collection, vscode.languages.registerCodeActionsProvider(language, { provideCodeActions })];
    whenSwitched = new Promise((resolve) =>
      disposables.push(vscode.workspace.onDidOpenTextDocument((opened) => opened === document && resolve(undefined))),
    );
    collection.set(document.uri, [new vscode.Diagnostic(document.lineAt(0).range, 'bad')]);
    await until(() => markers.findMarkers().length === 1);
    await replace(document, 'old', 'new');
    await document.save();
    await markers.whenIdle();
  }
  const check = () => vscode.commands.executeCommand('markers.checkFiles', document.uri);
  const labels = async () => (await markers.getResolutions(markers.findMarkers())).map(({ label }) => label);

  it('wait until the check has given the document its language back', async () => {
    await startServer('ini', () => undefined);
    const checking = check();
    await whenSwitched;
    const found = await labels();
    await checking;
    assert.deepEqual(found, ['Mend']);
  });

  it('keep the check from taking the language away until they have their answer', async () => {
    await startServer('bat', () => Promise.race([whenSwitched, sleep(SLOW_MILLISECONDS)]));
    const [found] = await Promise.all([labels(), check()]);
    assert.deepEqual(found, ['Mend']);
    // The check still has its turn.
    await whenSwitched;
  });
});
