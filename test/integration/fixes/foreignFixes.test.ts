import assert from 'node:assert/strict';
import { chmodSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { folderWith } from '../../support/disk';
import { api, eventually, open, until, uriOf, write } from '../../support/editor';
import { startLinter } from '../../support/fakeLinter';
import { tabs, withSettings } from '../../support/fixing';
import { freshFolder, messages, replace, resetAll, textOf } from '../../support/markers';

const quickFix = (title, more) => Object.assign(new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix), more);
const mend = (word, replacing) => quickFix(`Mend '${word}'`, { edit: replacing('ok') });
const setting = (key, value) => vscode.workspace.getConfiguration('markers').update(key, value, true);

describe('Another extension’s fixes', () => {
  let markers, root, document, closed, disposables;
  before(() => setting('checkFiles.quietTime', 200));
  after(() => setting('checkFiles.quietTime', undefined));
  afterEach(async () => {
    vscode.Disposable.from(...disposables).dispose();
    await vscode.commands.executeCommand('markers.forgetCheckedFiles');
    await resetAll();
  });

  /** Two problems in an open file and two in a closed one. */
  async function start(fixesFor, resolve?) {
    markers = await api();
    root = freshFolder();
    disposables = [startLinter(vscode, fixesFor, resolve)];
    closed = await write(`${root}/closed.lint`, 'badC\r\nbadD\r\n');
    ({ document } = await open(`${root}/open.lint`, 'badA badB\n'));
    await until(() => markers.findMarkers().length === 2);
    await vscode.commands.executeCommand('markers.checkFiles', uriOf(root));
  }
  const named = (word) => markers.findMarkers().find(({ attributes }) => attributes.message === word);
  async function fixAll(label = "Mend 'badA'") {
    const resolution = (await markers.getResolutions([named('badA')])).find((candidate) => candidate.label === label);
    const { fixed, skipped } = await resolution.apply(markers.findMarkers());
    await markers.whenIdle();
    return [fixed, ...skipped.map(({ marker, reason }) => `${marker.attributes.message}: ${reason}`).sort()];
  }
  const texts = async () => [document.getText(), await textOf(closed)].join('|').replace(/\s+/g, ' ');

  it('are found in closed files that were checked, which keep their problems until the next check', async () => {
    await start(mend);
    assert.deepEqual([await messages(), tabs()], [['badA', 'badB', 'badC', 'badD'], ['open.lint*']]);
    writeFileSync(closed.fsPath, 'new\r\nbadD\r\nbadE\r\n');
    await eventually(async () => assert.match(await textOf(closed), /badE/));
    await eventually(async () => assert.deepEqual(await messages({ resource: closed }), ['badD']));
    await vscode.commands.executeCommand('markers.checkFiles', uriOf(root));
    assert.deepEqual(await messages({ resource: closed }), ['badD', 'badE']);
  });

  it('are not looked for in ignored, excluded or binary files', async () => {
    await start(mend);
    await write(`${root}/.git/HEAD`, '');
    await write(`${root}/.gitignore`, 'ignored.lint\n');
    for (const path of ['ignored.lint', 'node_modules/a.lint']) await write(`${root}/${path}`, 'badIgnored');
    await write(`${root}/binary.lint`, Buffer.from('badBinary\0\0\0\x01\0'));
    await vscode.commands.executeCommand('markers.checkFiles', uriOf(root));
    assert.deepEqual(await messages(), ['badA', 'badB', 'badC', 'badD']);
  });

  it('are applied to like problems with one undo, which brings the closed file’s problems back', async () => {
    await start(mend);
    const [resolution] = await markers.getResolutions([named('badA')]);
    assert.deepEqual(
      (await resolution.findOtherMarkers('file')).map(({ attributes }) => attributes.message),
      ['badB'],
    );
    assert.deepEqual([await fixAll(), await texts(), tabs()], [[4], 'ok ok |ok ok ', ['open.lint*']]);
    assert.equal(await textOf(closed), 'ok\r\nok\r\n');
    await eventually(async () => assert.deepEqual(await messages(), []));
    await vscode.commands.executeCommand('undo');
    await eventually(async () => assert.deepEqual(await messages(), ['badA', 'badB', 'badC', 'badD']));
  });

  it('are worked out again for a file that changed meanwhile', async () => {
    await start(mend);
    const [resolution] = await markers.getResolutions([named('badA')]);
    const all = [named('badA'), ...(await resolution.findOtherMarkers('workspace'))];
    await replace(document, 'badA', 'first badA');
    assert.equal((await resolution.apply(all)).fixed, 4);
    assert.equal(await texts(), 'first ok ok |ok ok ');
  });

  it('never go into a document that has yet to notice a change on disk', async () => {
    await start(mend);
    const [resolution] = await markers.getResolutions([named('badA')]);
    const all = [named('badA'), ...(await resolution.findOtherMarkers('workspace'))];
    writeFileSync(closed.fsPath, 'new\r\nbadC\r\nbadD\r\n');
    await resolution.apply(all);
    assert.equal(await texts(), 'ok ok |new ok ok ');
  });

  it('reach every file when loading some makes VS Code unload others', async () => {
    await start(mend);
    await Promise.all(Array.from({ length: 75 }, (_, n) => write(`${root}/many/f${n}.lint`, 'badMany')));
    await vscode.commands.executeCommand('markers.checkFiles', uriOf(root));
    assert.deepEqual(await fixAll(), [79]);
  });

  it('are never guessed among several, and never an AI action', async () => {
    await start((word, replacing) => [
      ...{ badA: ['x'], badB: ['y', 'x'], badC: ['y', 'z'], badD: ['z'] }[word].map((name) =>
        quickFix(`Use '${name}'`, { edit: replacing(name) }),
      ),
      quickFix('Fix using Copilot', { edit: replacing('ai') }),
    ]);
    assert.deepEqual(
      (await markers.getResolutions([named('badA')])).map(({ label }) => label),
      ["Use 'x'"],
    );
    assert.deepEqual(await fixAll("Use 'x'"), [
      3,
      'badC: It has several fixes like this one, and none with the same title.',
    ]);
    assert.equal(await texts(), 'x x |badC z ');
  });

  it('are resolved only once picked, and no further down the list than need be', async () => {
    const resolved = [];
    const lazy = (word, replacing) =>
      ['Mend', 'Other'].map((verb) => quickFix(`${verb} '${word}'`, { later: replacing('ok') }));
    await start(lazy, (action) => resolved.push(action.title) && Object.assign(action, { edit: action.later }));
    await (await markers.getResolutions([named('badA')]))[0].findOtherMarkers('workspace');
    assert.deepEqual(resolved, []);
    assert.deepEqual([await fixAll(), await texts()], [[4], 'ok ok |ok ok ']);
    assert.deepEqual(
      resolved.sort(),
      [...'ABCD'].map((letter) => `Mend 'bad${letter}'`),
    );
  });

  it('that edit the file while being resolved are not applied twice', async () => {
    const lazy = (word, replacing) => quickFix(`Mend '${word}'`, { later: replacing('a good word') });
    await start(
      lazy,
      async (action) =>
        (await vscode.workspace.applyEdit(action.later)) && Object.assign(action, { edit: action.later }),
    );
    assert.deepEqual([await fixAll(), await texts()], [[4], 'a good word a good word |a good word a good word ']);
  });

  it('that are only a command run one at a time, each on the text that the last one left', async () => {
    await start((word, replacing) => ({
      title: `Mend '${word}'`,
      command: 'linter.mend',
      arguments: [word, replacing('a good word')],
    }));
    disposables.push(
      vscode.commands.registerCommand(
        'linter.mend',
        (word, edit) => word !== 'badD' && vscode.workspace.applyEdit(edit),
      ),
    );
    assert.deepEqual(await fixAll(), [3, 'badD: Its command changed nothing.']);
    assert.deepEqual([await texts(), tabs()], ['a good word a good word |a good word badD ', ['open.lint*']]);
  });

  it('that work on the active editor are made in their own file, and the user’s editor comes back', async () => {
    const inActive = (word, replacing) => ({
      title: `Mend '${word}'`,
      command: 'linter.mend',
      arguments: [replacing('').entries()[0][1][0].range],
    });
    await start(inActive);
    disposables.push(
      vscode.commands.registerCommand('linter.mend', (range) =>
        vscode.window.activeTextEditor.edit((edit) => edit.replace(range, 'a good word')),
      ),
    );
    assert.deepEqual(await fixAll(), [4]);
    assert.deepEqual([await texts(), tabs()], ['a good word a good word |a good word a good word ', ['open.lint*']]);
  });

  it('whose command changes no text are tried once', async () => {
    let runs = 0;
    await start((word) => ({ title: `Mend '${word}'`, command: 'linter.mend' }));
    disposables.push(vscode.commands.registerCommand('linter.mend', () => void runs++));
    const [fixed, ...skipped] = await fixAll();
    assert.deepEqual(
      [fixed, skipped, runs],
      [0, [...'ABCD'].map((letter) => `bad${letter}: Its command changed nothing.`), 1],
    );
  });

  it('wait out a late answer about the text before, as markdownlint gives', async () => {
    markers = await api();
    ({ document } = await open(`${freshFolder()}/late.txt`, 'badA\nbadB\nbadC\n'));
    const collection = vscode.languages.createDiagnosticCollection('late');
    const badLines = () =>
      document
        .getText()
        .split('\n')
        .flatMap((text, line) => (text.startsWith('bad') ? [line] : []));
    const publish = (lines) =>
      collection.set(
        document.uri,
        lines.map((line) => Object.assign(new vscode.Diagnostic(document.lineAt(line).range, 'bad'), { code: 'late' })),
      );
    let timer;
    const mendLine = async (line) => {
      const before = badLines();
      await vscode.window.activeTextEditor.edit((edit) => edit.replace(document.lineAt(line).range, '\nok'));
      publish(before);
      timer = setTimeout(() => publish(badLines()), 1500);
    };
    const provideCodeActions = (_document, _range, { diagnostics }) =>
      diagnostics.map(({ range }) => ({ title: 'Mend', command: 'late.mend', arguments: [range.start.line] }));
    disposables = [
      collection,
      { dispose: () => clearTimeout(timer) },
      vscode.commands.registerCommand('late.mend', mendLine),
      vscode.languages.registerCodeActionsProvider({ pattern: '**/late.txt' }, { provideCodeActions }),
    ];
    publish(badLines());
    await until(() => markers.findMarkers().length === 3);
    const [resolution] = await markers.getResolutions(markers.findMarkers());
    assert.equal((await resolution.apply(markers.findMarkers())).fixed, 3);
    assert.equal(document.getText(), '\nok\n\nok\n\nok\n');
    await markers.whenIdle();
  });

  it('keep what the user types while they are tried out', async () => {
    await start(async (word, replacing) => {
      if (word === 'badB' && /^a good.*\n$/.test(document.getText())) await replace(document, '\n', '\ntyped');
      return { title: `Mend '${word}'`, command: 'linter.mend', arguments: [replacing('a good word')] };
    });
    disposables.push(vscode.commands.registerCommand('linter.mend', (edit) => vscode.workspace.applyEdit(edit)));
    assert.deepEqual([await fixAll(), await texts()], [[4], 'a good word a good word typed|a good word a good word ']);
  });

  for (const name of ['.vscode/settings.json', 'keybindings.json', 'team.code-workspace']) {
    it(`keep a change to ${name} that VS Code makes while they are tried out, and is slow to save`, async () => {
      let settings, saving;
      await start((word, replacing) => ({
        title: `Mend '${word}'`,
        command: 'linter.mend',
        arguments: [word, replacing('ok')],
      }));
      const uri = await write(`${root}/${name}`, '{ "size": 1 }');
      disposables.push(
        vscode.commands.registerCommand('linter.mend', async (word, edit) => {
          await vscode.workspace.applyEdit(edit);
          if (settings) return void (saving ??= settings.save());
          if (word === 'badB') await replace((settings = await vscode.workspace.openTextDocument(uri)), '1', '2');
        }),
      );
      assert.deepEqual([await fixAll(), await texts()], [[4], 'ok ok |ok ok ']);
      await saving;
      await vscode.commands.executeCommand('markers.undoFix');
      await markers.whenIdle();
      assert.deepEqual(
        [await texts(), readFileSync(uri.fsPath, 'utf8'), settings.getText()],
        ['badA badB |badC badD ', '{ "size": 2 }', '{ "size": 2 }'],
      );
    });
  }

  it('are found with room for one tab, and skipped with the cause when there is none', async () => {
    await start(mend);
    const other = await write(`${root}/other.lint`, 'badE');
    const limited = (value, work) =>
      withSettings({ 'workbench.editor.limit.value': value, 'workbench.editor.limit.enabled': true }, work);
    await limited(2, () => vscode.commands.executeCommand('markers.checkFiles', uriOf(root)));
    assert.deepEqual([await messages({ resource: other }), tabs()], [['badE'], ['open.lint*']]);
    const [fixed, ...skipped] = await limited(1, fixAll);
    assert.deepEqual([fixed, skipped.length, tabs()], [2, 3, ['open.lint*•']]);
    for (const reason of skipped) assert.match(reason, /workbench\.editor\.limit leaves no room/);
  });

  it('are found in the room that a limit leaves beside unsaved tabs and other groups', async () => {
    await start(mend);
    await replace(document, '\n', ' \n');
    const limit = { 'workbench.editor.limit.value': 1, 'workbench.editor.limit.enabled': true };
    const [first, second] = [await write(`${root}/first.lint`, 'badE'), await write(`${root}/second.lint`, 'badF')];
    const check = (uri) => vscode.commands.executeCommand('markers.checkFiles', uri);
    await withSettings({ 'workbench.editor.limit.excludeDirty': true, ...limit }, () => check(first));
    assert.deepEqual([await messages({ resource: first }), tabs()], [['badE'], ['open.lint*•']]);

    await vscode.window.showTextDocument(closed, { viewColumn: vscode.ViewColumn.Two, preview: false });
    const inEachGroup = { 'workbench.editor.limit.perEditorGroup': true, ...limit, 'workbench.editor.limit.value': 2 };
    await withSettings(inEachGroup, () => check(second));
    assert.deepEqual([await messages({ resource: second }), tabs()], [['badF'], ['open.lint*•', 'closed.lint*']]);
  });

  it('that overlap are made in further passes with auto save on, under one undo', async () => {
    await start((word, replacing) => {
      const [[uri]] = replacing('').entries();
      const whole = vscode.workspace.textDocuments.find((one) => String(one.uri) === String(uri));
      const edit = new vscode.WorkspaceEdit();
      // Each moves the other's problem, which is then reported anew.
      edit.replace(uri, new vscode.Range(0, 0, whole.lineCount, 0), `+${whole.getText().replace(word, 'ok')}`);
      return quickFix(`Mend '${word}'`, { edit });
    });
    const onDisk = () => [document.uri, closed].map(({ fsPath }) => readFileSync(fsPath, 'utf8'));
    const before = onDisk();
    await withSettings({ 'files.autoSave': 'onFocusChange', 'files.refactoring.autoSave': false }, async () => {
      assert.deepEqual([await fixAll(), onDisk()], [[4], ['++ok ok\n', '++ok\r\nok\r\n']]);
      await vscode.commands.executeCommand('markers.undoFix');
      await markers.whenIdle();
    });
    assert.deepEqual(onDisk(), before);
  });

  it('that throw or hang cost only their own problems', async () => {
    await start((word, replacing) => {
      if (word === 'badB') throw new Error('broken');
      return word === 'badC' ? new Promise(() => undefined) : mend(word, replacing);
    });
    assert.deepEqual(await withSettings({ 'markers.fixes.timeout': 2 }, fixAll), [
      2,
      'badB: It does not have this fix.',
      'badC: Its extension did not answer in time.',
    ]);
    assert.equal(await texts(), 'ok badB |badC ok ');
  });

  it('are not taken for missing while their extension has yet to report on a file', async () => {
    await start(mend);
    const [resolution] = await markers.getResolutions([named('badA')]);
    disposables.pop().dispose();
    await eventually(async () => assert.deepEqual(await messages(), ['badC', 'badD']));
    assert.deepEqual(await resolution.findOtherMarkers('workspace'), []);
    const { skipped } = await resolution.apply([named('badC')]);
    assert.deepEqual(
      skipped.map(({ reason }) => reason),
      ['No answer from its extension yet.'],
    );

    disposables.push(startLinter(vscode, mend));
    assert.equal((await resolution.apply([named('badC'), named('badD')])).fixed, 2);
    await markers.whenIdle();
  });

  it('leave a borrowed tab open if the user turns to it', async () => {
    let reading;
    await start(async (word, replacing) => {
      if (word === 'badC') await (reading ??= vscode.window.showTextDocument(closed, { preview: false }));
      return mend(word, replacing);
    });
    await markers.getResolutions(markers.findMarkers());
    await eventually(() => assert.deepEqual(tabs(), ['open.lint', 'closed.lint*']));
  });

  it('that create, rename or delete files or insert snippets are made, and undone with the rest', async () => {
    const path = (name) => uriOf(`${root}/${name}`);
    await start((word, replacing) => {
      const action = mend(word, replacing);
      if (word === 'badA') action.edit.deleteFile(path('old.txt'));
      if (word === 'badB') action.edit.createFile(path('new.txt'));
      if (word === 'badB') action.edit.insert(path('new.txt'), new vscode.Position(0, 0), 'new');
      if (word === 'badC') action.edit.renameFile(path('from.txt'), path('to.txt'));
      if (word === 'badC') action.edit.insert(path('to.txt'), new vscode.Position(0, 0), 'moved ');
      if (word === 'badD') {
        action.edit = new vscode.WorkspaceEdit();
        action.edit.set(closed, [
          vscode.SnippetTextEdit.replace(new vscode.Range(1, 0, 1, 4), new vscode.SnippetString('f(${1:x})$0')),
        ]);
      }
      return action;
    });
    await Promise.all(['old', 'from'].map((name) => write(`${root}/${name}.txt`, name)));
    const others = () =>
      ['old', 'new', 'from', 'to']
        .map((name) => path(`${name}.txt`).fsPath)
        .map((file) => existsSync(file) && readFileSync(file, 'utf8'));
    assert.deepEqual(
      [await fixAll(), await texts(), others()],
      [[4], 'ok ok |ok f(x) ', [false, 'new', false, 'moved from']],
    );
    await vscode.commands.executeCommand('markers.undoFix');
    assert.deepEqual([await texts(), others()], ['badA badB |badC badD ', ['old', false, 'from', false]]);
  });

  const asCommand = (word, replacing) => ({
    title: `Mend '${word}'`,
    command: 'linter.mend',
    arguments: [replacing('ok')],
  });
  for (const [kind, fixesFor] of Object.entries({ edits: mend, commands: asCommand })) {
    it(`that are ${kind} skip a read-only file, and name it`, async () => {
      await start(fixesFor);
      disposables.push(vscode.commands.registerCommand('linter.mend', (edit) => vscode.workspace.applyEdit(edit)));
      chmodSync(closed.fsPath, 0o444);
      const skipped = ['badC', 'badD'].map((word) => `${word}: ${root}/closed.lint is read-only.`);
      assert.deepEqual([await fixAll(), await texts()], [[2, ...skipped], 'ok ok |badC badD ']);
    });
  }

  it('are skipped whole if another file that they edit is read-only', async () => {
    await start((word, replacing) => {
      const action = mend(word, replacing);
      if (word === 'badB') action.edit.insert(uriOf(`${root}/locked.txt`), new vscode.Position(0, 0), 'new');
      return action;
    });
    const locked = await write(`${root}/locked.txt`, '');
    chmodSync(locked.fsPath, 0o444);
    assert.deepEqual(
      [await fixAll(), await texts(), await textOf(locked)],
      [[3, `badB: ${root}/locked.txt is read-only.`], 'ok badB |ok ok ', ''],
    );
  });

  it('are made in a file that the user has opened from outside the workspace', async () => {
    markers = await api();
    disposables = [startLinter(vscode, mend)];
    ({ document } = await open(vscode.Uri.file(`${folderWith({ 'loose.lint': 'badA' })}/loose.lint`)));
    await until(() => named('badA'));
    assert.deepEqual([await fixAll(), document.getText()], [[1], 'ok']);
  });

  it('get one entry on the light bulb, which asks no provider', async () => {
    let asked = 0;
    await start((word, replacing, { triggerKind }) => {
      // The editor's own light bulb asks too, whenever it likes.
      if (triggerKind === vscode.CodeActionTriggerKind.Invoke) asked++;
      return mend(word, replacing);
    });
    const actions = await vscode.commands.executeCommand(
      'vscode.executeCodeActionProvider',
      document.uri,
      new vscode.Range(0, 6, 0, 6),
    );
    assert.deepEqual([actions.map(({ title }) => title).sort(), asked], [['Fix all like this…', "Mend 'badB'"], 1]);
  });
});
