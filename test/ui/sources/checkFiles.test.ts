import assert from 'node:assert/strict';
import { eventually, launch } from '../../support/workbench';

it('lists the files that got no answer, or no tab, as not checked', async () => {
  const code = await launch({
    files: {
      'a.css': 'a { colr: red; }\n',
      'clean.css': 'a { color: red; }\n',
      'notes.txt': 'Our own problem here is no answer.\n',
    },
  });
  await code.run(({ vscode, api, uriOf }) => {
    const opening = vscode.workspace.onDidOpenTextDocument(({ uri }) => {
      if (uri.path !== uriOf('notes.txt').path) return;
      opening.dispose();
      void api.createMarker({ type: 'problem', resource: uri, attributes: { message: 'Ours', severity: 'error' } });
    });
  });
  await code.command('markers.checkFiles');
  await eventually(async () =>
    assert.match(
      (await code.notifications.messages()).join('\n'),
      /Checked 2 files and found 1 problem\. 1 file was not checked/,
    ),
  );
  await code.notifications.click('Show Not Checked');
  await eventually(async () => assert.deepEqual(await code.quickPick.items(), ['notes.txt']));
  await code.page.keyboard.press('Escape');

  // With no room for a tab, a clean answer does not count.
  await code.open('notes.txt');
  await code.run(async ({ vscode, uriOf }) => {
    const limit = vscode.workspace.getConfiguration('workbench.editor.limit');
    await limit.update('value', 1, true);
    await limit.update('enabled', true, true);
    await vscode.commands.executeCommand('markers.checkFiles', uriOf('clean.css'));
  });
  await eventually(async () => {
    const messages = (await code.notifications.messages()).join('\n');
    assert.match(messages, /1 file was not checked, for lack of room/);
    assert.match(messages, /workbench\.editor\.limit leaves no room.*Close a tab/);
  });
  await code.notifications.click('Open Setting');
  await code.page.locator('.settings-editor').waitFor();
});
