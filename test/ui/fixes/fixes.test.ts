import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startLinter } from '../../support/fakeLinter';
import { eventually, launch } from '../../support/workbench';

const FILES = { 'src/a.lint': 'badA badB\n', 'src/b.lint': 'badC\n', 'lib/c.lint': 'badD badCommand\n' };

describe('Fix all like this, by clicking', () => {
  let code, problems;
  before(async () => {
    code = await launch({
      files: FILES,
      settings: { 'markers.checkFiles.quietTime': 200, 'window.dialogStyle': 'custom' },
    });
    await code.run(({ vscode }, source) => {
      vscode.commands.registerCommand('linter.run', (edit) => vscode.workspace.applyEdit(edit));
      const quickFix = (title, more) =>
        Object.assign(new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix), more);
      const start = new Function('__name', `return ${source}`)((named) => named);
      start(vscode, async (word, replacing) => {
        await globalThis.gate;
        if (globalThis.slow?.includes(word)) await new Promise(() => undefined);
        const byCommand = quickFix(`Run on '${word}'`, {
          command: { command: 'linter.run', arguments: [replacing('ran')] },
        });
        return word === 'badCommand' || word === globalThis.withheld
          ? [byCommand]
          : [quickFix(`Mend '${word}'`, { edit: replacing('ok') }), byCommand];
      });
    }, String(startLinter));
    await code.command('workbench.view.extension.markers');
    problems = code.view('Problems');
  });
  afterEach(async () => {
    // A fix and its undoing are each followed by a check of the files, whose progress lingers for a moment.
    await code.run(({ api }) => api.whenIdle());
    await code.command('notifications.clearAll');
    await eventually(async () => assert.deepEqual(await code.notifications.messages(), []));
  });

  const texts = () =>
    code.run(
      ({ vscode, uriOf }, paths) =>
        Promise.all(paths.map(async (path) => (await vscode.workspace.openTextDocument(uriOf(path))).getText().trim())),
      Object.keys(FILES),
    );
  const hold = (expected) => eventually(async () => assert.equal((await texts()).join(' | '), expected));
  const UNTOUCHED = 'badA badB | badC | badD badCommand';
  const says = (pattern) =>
    eventually(async () => assert.match((await code.notifications.messages()).join('\n'), pattern));
  const title = (text) => code.page.locator('.quick-input-title', { hasText: text }).waitFor();
  const press = (tooltip) => code.page.locator('.quick-input-titlebar').getByLabel(tooltip).click();
  async function fromBulb() {
    // VS Code works out its bulb only when the cursor moves, and an earlier test may have left it on this spot.
    await code.open('src/a.lint', 1, 0);
    await code.open('src/a.lint', 0, 1);
    await code.lightBulb.open();
    await code.lightBulb.pick('Fix all like this…');
  }

  it('checks all files from the empty view, where the project has no tool', async () => {
    await problems.welcome.getByText('Check Project').click();
    await code.notifications.click('Check Files');
    await says(/Checked 3 files and found 5 problems/);
  });

  it('offers to check closed files from the checklist', async () => {
    await code.open('src/a.lint', 0, 1);
    await code.command('markers.forgetCheckedFiles');
    await eventually(async () => assert.deepEqual(await problems.labels(), ['Errors', 'badA', 'badB']));
    const fixing = code.command('markers.fixAll');
    await code.quickPick.pick("Mend 'badA'");
    await title('2 of 2, in 1 file');
    await eventually(async () =>
      assert.match(await code.quickPick.input().getAttribute('placeholder'), /Closed files may have more/),
    );
    await code.screenshot('fix-unchecked');
    await press('Check Closed Files for More');
    await title('4 of 4, in 3 files');
    await code.page.keyboard.press('Escape');
    await fixing;
    await code.command('workbench.action.closeAllEditors');
  });

  it('goes from the light bulb through the checklist and the preview, and back with Undo', async () => {
    await fromBulb();
    await code.quickPick.pick("Mend 'badA'");
    await title('4 of 4, in 3 files');
    await press('Tick Those in This File');
    await title('2 of 4, in 1 file');
    await press('Tick Those in This Folder');
    await title('3 of 4, in 2 files');
    await code.quickPick.pick('badB');
    await title('2 of 4, in 2 files');
    await code.screenshot('fix-checklist');
    await press('Preview the Changes');
    await code.page.locator('.multiDiffEntry .view-line', { hasText: /ok\sbadB/ }).waitFor();
    await code.screenshot('fix-preview');
    await hold(UNTOUCHED);

    await code.page.getByLabel('Apply the Previewed Fixes').click();
    await says(/Fixed 2 problems in 2 files/);
    await hold('ok badB | ok | badD badCommand');
    await eventually(() => assert.equal(readFileSync(join(code.folder, 'src/b.lint'), 'utf8'), 'ok\n'));
    await code.notifications.click('Undo');
    await hold(UNTOUCHED);
    await eventually(() => assert.equal(readFileSync(join(code.folder, 'src/b.lint'), 'utf8'), FILES['src/b.lint']));
  });

  it('changes nothing when it is cancelled', async () => {
    await code.open('src/a.lint', 0, 1);
    await code.run(() => void (globalThis.gate = new Promise((open) => (globalThis.openGate = open))));
    const fixing = code.command('markers.fixAll');
    await says(/Looking for fixes/);
    await code.notifications.click('Cancel');
    await fixing;
    await code.run(() => globalThis.openGate());
    await hold(UNTOUCHED);
  });

  it('lists what it skipped, and why', async () => {
    await code.open('src/a.lint', 0, 1);
    const fixing = code.command('markers.fixAll');
    await code.quickPick.pick("Mend 'badA'");
    await title('4 of 4');
    await code.run(() => void (globalThis.withheld = 'badC'));
    await code.run(async ({ vscode, uriOf }) => {
      const edit = new vscode.WorkspaceEdit();
      edit.insert(uriOf('src/b.lint'), new vscode.Position(1, 0), ' ');
      await vscode.workspace.applyEdit(edit);
    });
    await code.quickPick.accept();
    await fixing;
    await says(/Fixed 3 problems in 2 files. Skipped 1: It does not have this fix/);
    await code.notifications.click('Show');
    await eventually(async () => assert.deepEqual(await code.quickPick.items(), ['badC']));
    await code.page.keyboard.press('Escape');
    await code.run(() => void (globalThis.withheld = undefined));
    await code.open('src/a.lint');
    await code.command('undo');
    await hold(UNTOUCHED);
    await code.run(({ vscode }) => vscode.workspace.saveAll());
  });

  it('names the problems that get no answer, and asks about them again', async () => {
    const slow = (words, timeout) =>
      code.run(
        ({ vscode }, [words, timeout]) => {
          globalThis.slow = words;
          return vscode.workspace.getConfiguration('markers').update('fixes.timeout', timeout ?? undefined, true);
        },
        [words, timeout],
      );
    await code.open('src/a.lint', 0, 1);
    await slow(['badA', 'badB'], 1);
    await code.command('markers.fixAll');
    await says(/No answer about quick fixes has come yet/);

    await slow(['badC', 'badD'], 1);
    const fixing = code.command('markers.fixAll');
    await code.quickPick.pick("Mend 'badA'");
    await title('4 of 4, in 3 files (2 with no answer yet)');
    await code.page.locator('.quick-input-list .monaco-list-row', { hasText: /badC.*did not answer/ }).waitFor();
    await slow(['badD'], 1);
    await code.quickPick.accept();
    await fixing;
    await slow([], undefined);
    await says(/Fixed 3 problems in 2 files. Skipped 1: Its extension did not answer in time/);
    await code.notifications.click('Undo');
    await hold(UNTOUCHED);
  });

  it('shows a file that a fix would create in the preview, and makes none when that is discarded', async () => {
    await code.run(({ vscode, uriOf }) => {
      const provideCodeActions = () => {
        const edit = new vscode.WorkspaceEdit();
        edit.createFile(uriOf('made.txt'));
        edit.insert(uriOf('made.txt'), new vscode.Position(0, 0), 'brandnew');
        return [Object.assign(new vscode.CodeAction('Make a file', vscode.CodeActionKind.QuickFix), { edit })];
      };
      globalThis.maker = vscode.languages.registerCodeActionsProvider({ pattern: '**/c.lint' }, { provideCodeActions });
    });
    await code.open('lib/c.lint', 0, 1);
    const fixing = code.command('markers.fixAll');
    await code.quickPick.pick('Make a file');
    await title('2 of 2');
    await press('Preview the Changes');
    await code.page.locator('.multiDiffEntry .view-line', { hasText: 'brandnew' }).waitFor();
    await code.page.getByLabel('Discard the Previewed Fixes').click();
    await fixing;
    await code.run(() => void globalThis.maker.dispose());
    assert.equal(existsSync(join(code.folder, 'made.txt')), false);
  });

  it('offers each fix of a group with the number that it covers, and warns before running commands that it cannot try out', async () => {
    await eventually(async () =>
      assert.equal((await problems.labels()).join(' '), 'Errors badD badCommand badA badB badC'),
    );
    await code.run(({ vscode }) =>
      vscode.workspace
        .getConfiguration('files', { languageId: 'plaintext' })
        .update('autoSave', 'afterDelay', false, true),
    );
    await code.contextMenu.open(problems.row('Errors'));
    await code.contextMenu.pick('Quick Fix…');
    const rows = code.page.locator('.quick-input-list .monaco-list-row');
    await rows.filter({ hasText: /Mend.*fixes 4 of 5/ }).waitFor();
    await rows.filter({ hasText: /Run on.*fixes 5 of 5/ }).click();
    await eventually(async () =>
      assert.match(
        await code.dialog.message(),
        /5 problems[^]*while auto save is on, so they run one at a time, with no preview/,
      ),
    );
    await code.dialog.click('Run');
    await says(/Fixed 5 problems in 3 files/);
    await hold('ran ran | ran | ran ran');
  });

  // Auto save is still on, so fixes that overlap cannot be tried out.
  for (const [name, mends, isOffered] of [
    ['fixes the rest after a preview', 'word', true],
    ['offers no rest after a preview that has cured it', 'line', false],
  ]) {
    it(name, async () => {
      await code.open('src/a.lint');
      await code.run(async ({ vscode }, mends) => {
        const editor = vscode.window.activeTextEditor;
        const { document } = editor;
        await editor.edit((edit) => edit.replace(document.lineAt(0).range, 'badA badB'));
        await document.save();
        const provideCodeActions = (_document, _range, { diagnostics }) =>
          diagnostics.map(({ message, range }) => {
            const edit = new vscode.WorkspaceEdit();
            const line = document.lineAt(0);
            const text = mends === 'word' ? line.text.replace(message, 'ok') : `ok${range.start.character}`;
            edit.replace(document.uri, line.range, text);
            return Object.assign(new vscode.CodeAction('Rewrite', vscode.CodeActionKind.QuickFix), { edit });
          });
        globalThis.maker?.dispose();
        globalThis.maker = vscode.languages.registerCodeActionsProvider(
          { pattern: '**/a.lint' },
          { provideCodeActions },
        );
      }, mends);
      await eventually(async () => assert.deepEqual(await problems.labels(), ['Errors', 'badA', 'badB']));
      await code.open('src/a.lint', 0, 1);
      const fixing = code.command('markers.fixAll');
      await code.quickPick.pick('Rewrite');
      await title('2 of 2');
      await press('Preview the Changes');
      await code.page.getByLabel('Apply the Previewed Fixes').click();
      await fixing;
      await says(/Skipped 1: It overlaps/);
      const button = code.page.locator('.notification-list-item .monaco-button:visible', { hasText: 'Fix the Rest' });
      assert.equal(await button.count(), Number(isOffered));
      if (!isOffered) return;
      await button.click();
      await code.page.getByLabel('Apply the Previewed Fixes').click();
      await hold('ok ok | ran | ran ran');
    });
  }
});
