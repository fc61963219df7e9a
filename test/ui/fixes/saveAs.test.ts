import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startLinter } from '../../support/fakeLinter';
import { eventually, launch, until } from '../../support/workbench';

const TEXT = 'badA\nbadB\nbadC\nend';

describe('Save As while a fix is tried out', () => {
  let code;
  before(async () => {
    const settings = { 'files.simpleDialog.enable': true, 'editor.formatOnSave': true, 'markers.fixes.timeout': 120 };
    code = await launch({ files: { 'notes.txt': '' }, settings });
    await code.run(({ vscode }, source) => {
      // A step that is named in `toHold` waits once, until its function in `held` is called.
      const hold = (step) =>
        globalThis.toHold.delete(step) && new Promise((resolve) => (globalThis.held[step] = resolve));
      vscode.commands.registerCommand(
        'linter.mend',
        (_uri, word, edit) => (word === 'badB' && hold('command')) || vscode.workspace.applyEdit(edit),
      );
      const start = new Function('__name', `return ${source}`)((named) => named);
      start(vscode, async (word, replacing) => {
        const { document } = vscode.window.activeTextEditor;
        if (word === 'badB' && document.getText().startsWith('ok')) await hold('request');
        return { title: 'Mend', command: 'linter.mend', arguments: [String(document.uri), word, replacing('ok')] };
      });
      vscode.languages.registerDocumentFormattingEditProvider('plaintext', {
        async provideDocumentFormattingEdits({ lineCount }) {
          await hold('formatter');
          return [vscode.TextEdit.insert(new vscode.Position(lineCount, 0), '\n')];
        },
      });
    }, String(startLinter));
  });

  const pathOf = (name) => join(code.folder, name);
  const onDisk = (name) => readFileSync(pathOf(name), 'utf8');
  const whenHeld = (step) => until(() => code.run((_, step) => step in globalThis.held, step), step);
  const release = (step) => code.run((_, step) => globalThis.held[step](), step);

  /** Opens a file, types in it, and resolves to its problems' ids. */
  async function openUnsaved(name) {
    writeFileSync(pathOf(name), TEXT);
    await code.open(name, 3, 3);
    await code.page.keyboard.type('!');
    return until(() =>
      code.run(({ vscode, api }) => {
        const { document } = vscode.window.activeTextEditor;
        const ids = api.findMarkers({ resource: document.uri }).map(({ id }) => id);
        return document.isDirty && ids.length === 3 && ids;
      }),
    );
  }

  /** Starts fixing a file, and resolves when a step is held. The result cancels the fix, and waits for its end. */
  async function fixUpTo(step, name) {
    const markerIds = await openUnsaved(name);
    await code.run((_, step) => {
      Object.assign(globalThis, { toHold: new Set([step, 'formatter']), held: {} });
    }, step);
    const fixing = code.command('markers.quickFix', { markerIds });
    await code.quickPick.pick('Mend');
    await whenHeld(step);
    return async () => {
      await code.command('markers.cancelJobs', 'fix');
      await release(step);
      await fixing;
      await code.run(({ api }) => api.whenIdle());
    };
  }

  /** Starts Save As, and resolves when its formatter is held. The result lets the save end. */
  async function saveUpToFormatter(name, isNew) {
    const saving = code.command('workbench.action.files.saveAs');
    await eventually(async () => assert.match(await code.quickPick.input().inputValue(), /\.(lint|txt)$/));
    await code.quickPick.type(pathOf(name));
    await code.quickPick.accept();
    if (!isNew) {
      await code.page.locator('.quick-input-widget:visible').getByText('already exists').waitFor();
      await code.quickPick.accept();
    }
    await whenHeld('formatter');
    return () => release('formatter').then(() => saving);
  }

  for (const [step, file, last] of [
    ['request', 'new', 'fix'],
    ['command', 'replaced', 'fix'],
    ['request', 'replaced', 'save'],
    ['command', 'new', 'save'],
    ['command', 'replaced', 'save'],
  ]) {
    it(`keeps what was typed and names the ${file} file, during a ${step}, if the ${last} ends last`, async () => {
      const [source, copy] = ['lint', 'txt'].map((ending) => `${step}-${file}-${last}.${ending}`);
      if (file === 'replaced') writeFileSync(pathOf(copy), 'old\n');
      const endFix = await fixUpTo(step, source);
      const endSave = await saveUpToFormatter(copy, file === 'new');
      for (const end of last === 'fix' ? [endSave, endFix] : [endFix, endSave]) await end();
      assert.deepEqual([onDisk(source), onDisk(copy)], [TEXT, 'ok\nbadB\nbadC\nend!\n']);

      const warning = `${copy} was saved with fixes that were only tried out.`;
      await eventually(async () => assert.deepEqual(await code.notifications.messages(), [warning]));
      await code.notifications.click('Take Them Out');
      const shown = () => code.run(({ vscode }) => vscode.window.activeTextEditor.document.getText());
      await eventually(async () => assert.equal(await shown(), `${TEXT}!\n`));
      await code.command('workbench.action.revertAndCloseActiveEditor');
    });
  }

  for (const [what, copy, open] of [
    ['an untitled document', 'named.txt', () => code.command('workbench.action.files.newUntitledFile')],
    ['another file', 'copied.txt', () => code.open('notes.txt')],
  ]) {
    it(`keeps the text of ${what}`, async () => {
      const endFix = await fixUpTo('command', `${copy}.lint`);
      await open();
      await code.page.keyboard.type('mine.txt');
      const endSave = await saveUpToFormatter(copy, true);
      await endFix();
      await endSave();
      assert.deepEqual([onDisk(copy), onDisk(`${copy}.lint`)], ['mine.txt\n', TEXT]);
      await eventually(async () => assert.deepEqual(await code.notifications.messages(), []));
    });
  }
});
