import { launch } from '../../support/workbench';

// The workbench takes its keys from the browser's system.
const userAgent = 'Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/537.36 Chrome/147.0.0.0 Safari/537.36';

it('leaves Cmd+K to the Debug Console, and starts a chord with it elsewhere', async () => {
  const code = await launch({ userAgent, files: { 'a.txt': 'first\n' } });
  const { page } = code;
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await code.open('a.txt');
  await page.locator('.editor-instance .monaco-editor.focused').waitFor();
  await press('Meta+k', 'k');
  await code.command('markers.bookmarks.focus');
  await code.view('Bookmarks').row('first').waitFor();

  await code.command('workbench.debug.action.focusRepl');
  await page.locator('.repl-input-wrapper .view-lines').click();
  await page.locator('.repl-input-wrapper .monaco-editor.focused').waitFor();
  // As the second key of a chord, F1 would be swallowed.
  await press('Meta+k', 'F1');
  await page.getByPlaceholder('Type the name of a command').waitFor();
});
