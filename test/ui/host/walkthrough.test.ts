import assert from 'node:assert/strict';
import { eventually, launch } from '../../support/workbench';

describe('A new user', () => {
  let code;
  before(async () => {
    code = await launch({ files: { 'a.js': '// TODO zebra\n// TODO apple\n' } });
    await code.page.getByRole('tab', { name: /^Markers/ }).click();
  });
  const step = (id) => code.page.locator(`.getting-started-step[data-step-id$="#${id}"]`);
  const shows = (title, labels) => eventually(async () => assert.deepEqual(await code.view(title).labels(), labels));

  it('is offered no button that needs an editor while there is none', async () => {
    const { welcome } = code.view('Bookmarks');
    await welcome.getByText('No bookmarks so far').waitFor();
    assert.equal(await welcome.getByText('Toggle Bookmark').count(), 0);
  });

  it('reaches the walkthrough from the empty Problems view, and sees a picture for each step', async () => {
    await code.view('Problems').welcome.getByText('Take the tour').click();
    const pictures = {
      problems: 'Warnings',
      fixes: '3 of 4',
      tasks: 'release.md',
      bookmarks: 'taxRate',
      rules: 'no-var',
    };
    for (const [id, text] of Object.entries(pictures)) {
      await step(id).locator('.step-title').click();
      await code.page.frameLocator('iframe.webview').frameLocator('#active-frame').getByText(text).waitFor();
    }
  });

  it('regroups the tasks from a step, which ticks the step', async () => {
    await shows('Tasks', ['TODO zebra', 'TODO apple']);
    await step('tasks').locator('.step-title').click();
    await step('tasks').getByText('by tag').click();
    await shows('Tasks', ['TODO', 'TODO apple', 'TODO zebra']);
    await step('tasks').locator('.codicon.complete').waitFor();
    for (const theme of ['light', 'highContrast', 'dark']) {
      await code.setTheme(theme);
      await code.screenshot(`walkthrough-${theme}`);
    }
  });

  it('sets a bookmark with a chord where the Ctrl+Alt keys are off', async () => {
    await code.run(({ vscode }) => vscode.workspace.getConfiguration('markers').update('ctrlAltKeys', 'off', true));
    await code.open('a.js', 0);
    await code.view('Bookmarks').welcome.getByText('Toggle Bookmark').waitFor();
    for (const key of ['Control+Alt+k', 'ArrowDown', 'Control+k', 'k']) await code.page.keyboard.press(key);
    await shows('Bookmarks', ['// TODO apple']);
  });

  it('deletes the row that the arrow keys reached, not the one that was selected before', async () => {
    await code.open('a.js', 0);
    await code.command('markers.toggleBookmark');
    await shows('Bookmarks', ['// TODO zebra', '// TODO apple']);
    await code.view('Bookmarks').row('// TODO zebra').click();
    await code.command('markers.bookmarks.focus');
    await code.view('Bookmarks').pane.locator('.monaco-list:focus').waitFor();
    for (const key of ['End', 'Delete']) await code.page.keyboard.press(key);
    await shows('Bookmarks', ['// TODO zebra']);
  });
});
