// Proves the test support against VS Code's own widgets, so that a new VS Code breaks here first.
import assert from 'node:assert/strict';
import { eventually, launch, type Workbench } from '../../support/workbench';

let bench: Workbench;
const pid = (window: Pick<Workbench, 'run'>) => window.run(() => process.pid);
const activeText = () => bench.run(({ vscode }) => vscode.window.activeTextEditor?.document.getText());

before(async () => {
  bench = await launch({ files: { 'a.txt': 'a', 'style.css': 'a {\n    colr: red;\n}\n', 'sub/b.txt': 'b' } });
});

it('runs functions in the extension host', async () => {
  const doubled = await bench.run((_, n) => {
    const double = (value: number) => value * 2;
    return double(n);
  }, 21);
  assert.equal(doubled, 42);
  await assert.rejects(bench.command('no.such.command'), /not found/);
});

it('reads and clicks a tree and its title bar', async () => {
  const explorer = bench.view('workspace');
  await explorer.row('sub').click();
  await eventually(async () => assert.deepEqual(await explorer.texts(), ['sub', 'b.txt', 'a.txt', 'style.css']));
  await explorer.clickAction('Collapse Folders');
  await eventually(async () => assert.deepEqual(await explorer.texts(), ['sub', 'a.txt', 'style.css']));
});

it('uses a context menu', async () => {
  await bench.contextMenu.open(bench.view('workspace').row('a.txt'));
  await eventually(async () => assert.ok((await bench.contextMenu.items()).includes('Open to the Side')));
  await bench.contextMenu.pick('Open to the Side');
  await eventually(async () => assert.equal(await activeText(), 'a'));
});

it('answers a quick pick and an input box', async () => {
  const picked = bench.run(({ vscode }) => vscode.window.showQuickPick(['one', 'two', 'twelve']));
  await bench.quickPick.type('tw');
  await eventually(async () => assert.deepEqual((await bench.quickPick.items()).sort(), ['twelve', 'two']));
  await bench.quickPick.pick('two');
  assert.equal(await picked, 'two');

  const typed = bench.run(({ vscode }) => vscode.window.showInputBox());
  await bench.quickPick.type('hello');
  await bench.quickPick.accept();
  assert.equal(await typed, 'hello');
});

it('answers a notification and a dialog', async () => {
  const notified = bench.run(({ vscode }) => vscode.window.showWarningMessage('Sure?', 'Yes', 'No'));
  await eventually(async () => assert.deepEqual(await bench.notifications.messages(), ['Sure?']));
  await bench.notifications.click('No');
  assert.equal(await notified, 'No');

  const asked = bench.run(({ vscode }) => vscode.window.showWarningMessage('Really?', { modal: true }, 'Go'));
  await eventually(async () => assert.match(await bench.dialog.message(), /Really\?/));
  await bench.dialog.click('Go');
  assert.equal(await asked, 'Go');
});

it('shows a message however quickly it follows others', async () => {
  await bench.run(async ({ vscode }) => {
    for (const text of ['one', 'two', 'three', 'four', 'five']) {
      await vscode.commands.executeCommand('notifications.clearAll');
      void vscode.window.showInformationMessage(text);
    }
  });
  await eventually(async () => assert.deepEqual(await bench.notifications.messages(), ['five']));
  await bench.command('notifications.clearAll');
});

it('applies a fix from the light bulb', async () => {
  await bench.open('style.css', 1, 6);
  await bench.lightBulb.open();
  await eventually(async () => assert.ok((await bench.lightBulb.items()).includes("Rename to 'color'")));
  await bench.lightBulb.pick("Rename to 'color'");
  await eventually(async () => assert.match((await activeText())!, /color: red/));
});

it('switches themes', async () => {
  const backgrounds = new Set();
  for (const theme of ['light', 'highContrast', 'dark'] as const) {
    await bench.setTheme(theme);
    const editor = bench.page.locator('.monaco-editor-background').first();
    backgrounds.add(await editor.evaluate((element) => getComputedStyle(element).backgroundColor));
    await bench.screenshot(`workbench-${theme}`);
  }
  assert.equal(backgrounds.size, 3);
});

it('keeps open editors and unsaved text over a restart', async () => {
  await bench.open('sub/b.txt');
  await bench.command('type', { text: 'unsaved ' });
  const before = await pid(bench);
  await bench.restart();
  assert.notEqual(await pid(bench), before);
  await eventually(async () => assert.equal(await activeText(), 'unsaved b'));
});

it('keeps what changed just before a restart', async () => {
  await bench.command('workbench.action.files.saveAll');
  await bench.command('workbench.action.closeAllEditors');
  // Each change of state puts off the writing of all of it.
  await bench.runBare(({ workspaceState }) => void setInterval(() => workspaceState.update('now', Date.now()), 20));
  await bench.restart();
  assert.equal(await bench.run(({ vscode }) => vscode.window.tabGroups.activeTabGroup.tabs.length), 0);
});

it('comes back after the extension host is killed', async () => {
  const before = await pid(bench);
  await bench.killExtensionHost();
  assert.notEqual(await pid(bench), before);
});

it('opens a second window with its own extension host', async () => {
  const second = await bench.newWindow();
  assert.notEqual(await pid(second), await pid(bench));
  assert.equal(await second.run(({ vscode }) => vscode.workspace.workspaceFolders?.[0]?.uri.fsPath), bench.folder);
  await second.close();
});
