import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, launch } from '../../support/workbench';

const CONFIG = `// The team's own words.
{
  "markerTypes": [{ "id": "review", "name": "Review note", "super": "text", "persistent": true }],
  "views": [{ "id": "reviews", "name": "Reviews", "types": ["review"] }],
  "rules": [
    { "id": "bad", "files": "**/*.txt", "pattern": "bad \\\\w+", "message": "$&", "severity": "error" }, // stays
    { "id": "odd", "files": "**/*.txt", "pattern": "odd \\\\w+", "message": "$&" }
  ]
}
`;

describe('The trees, by clicking', () => {
  let code, problems, tasks;
  before(async () => {
    const files = { 'markers.json': CONFIG, 'src/a.txt': 'bad one\nodd two\n', 'lib/b.txt': 'odd three\n' };
    code = await launch({
      files,
      viewport: { width: 1400, height: 1100 },
      settings: { 'workbench.view.alwaysShowHeaderActions': true },
    });
    await code.command('workbench.view.extension.markers');
    problems = code.view('Problems');
    tasks = code.view('Tasks');
    await shows(problems, ALL);
  });
  const ALL = ['Errors', 'bad one', 'Warnings', 'odd three', 'odd two'];
  const shows = (view, labels) => eventually(async () => assert.deepEqual(await view.labels(), labels));
  const config = () => readFileSync(join(code.folder, 'markers.json'), 'utf8');
  const counts = (text) =>
    eventually(async () => {
      assert.equal(await problems.header.locator('.description').textContent(), text);
      assert.equal(
        (await code.page.locator('.statusbar-item[id$="workbench.problems"]').innerText()).trim(),
        `${text} problems`,
      );
    });
  const answer = async (text) => {
    await code.quickPick.type(text);
    await code.quickPick.accept();
  };
  // An open menu closes when the title bar changes, so this waits until that is over.
  const clearFilters = async () => {
    await problems.clickAction('Clear Filters');
    await problems.header.getByLabel('Clear Filters').waitFor({ state: 'detached' });
    await shows(problems, ALL);
  };
  const fromMore = async (view, item) => {
    await view.clickAction('More Actions');
    await code.contextMenu.pick(item);
  };
  const fromRow = async (view, label, item) => {
    await code.contextMenu.open(view.row(label));
    await code.contextMenu.pick(item);
  };
  const asks = (title) => code.page.locator('.quick-input-widget').getByText(title).first().waitFor();

  it('are not redrawn while nothing that they show changes', async () => {
    const add = (type, attributes) =>
      code.run(({ api, uriOf }, fields) => api.createMarker({ ...fields, resource: uriOf('src/a.txt') }), {
        type,
        attributes,
      });
    await code.run(({ api }) => api.whenIdle());
    const problem = await add('problem', { message: 'ours', severity: 'info' });
    await problems.row('ours').waitFor();
    const redrawn = await problems.pane.evaluateHandle((pane) => {
      const parts = new Set();
      for (const part of ['.monaco-list-rows', '.pane-header .title', '.pane-header .description']) {
        new MutationObserver(() => parts.add(part)).observe(pane.querySelector(part), {
          childList: true,
          subtree: true,
        });
      }
      return parts;
    });

    await code.run(async ({ vscode, api, uriOf }, id) => {
      await api.updateMarker(id, { unseen: 1 });
      await api.whenIdle();
      const config = await vscode.workspace.fs.readFile(uriOf('markers.json'));
      for (const content of [Buffer.concat([config, Buffer.from('\n')]), config]) {
        await vscode.workspace.fs.writeFile(uriOf('markers.json'), content);
        await api.whenIdle();
      }
    }, problem.id);
    // A redraw of Problems would have reached the window before this one of Tasks.
    const task = await add('task', { message: 'last' });
    await shows(tasks, ['last']);
    assert.deepEqual(await redrawn.evaluate((parts) => [...parts]), []);

    await code.run(({ api }, ids) => api.deleteMarkers(ids), [problem.id, task.id]);
    await shows(problems, ALL);
  });

  it('filter, and say how many of all show', async () => {
    await problems.clickAction('Filters');
    await code.quickPick.pick('All Errors on Workspace');
    await shows(problems, ['Errors', 'bad one']);
    await code.screenshot('filters');
    await code.page.keyboard.press('Escape');
    await counts('1 of 3');
    assert.equal(
      await code.page
        .getByRole('tab', { name: /^Markers/ })
        .locator('.badge-content')
        .innerText(),
      '1',
    );
    await clearFilters();
    await counts('3');
  });

  it('search as the user types, and offer a way out when nothing is left', async () => {
    await problems.clickAction('Search');
    await code.quickPick.type('odd !lib');
    await shows(problems, ['Warnings', 'odd two']);
    await answer('nothing');
    await problems.welcome.getByText('Clear Filters').click();
    await shows(problems, ALL);
  });

  it('narrow to a folder from the Explorer', async () => {
    await code.command('workbench.view.explorer');
    await code.contextMenu.open(code.page.locator('.explorer-folders-view .monaco-list-row', { hasText: 'lib' }));
    await code.contextMenu.pick('Markers', 'Show Markers Here');
    await shows(problems, ['Warnings', 'odd three']);
    await problems.pane.getByText('In lib').waitFor();
    await clearFilters();
  });

  it('create a filter for oneself, then edit it and move it into markers.json', async () => {
    await fromMore(problems, 'New Filter…');
    await answer('Sources only');
    await code.quickPick.pick('Files');
    await asks('Globs, such as');
    await answer('src/**');
    await code.quickPick.pick(/Save for Me/);
    await shows(problems, ['Errors', 'bad one', 'Warnings', 'odd two']);
    assert.equal(config(), CONFIG);

    await problems.clickAction('Filters');
    const row = code.page.locator('.quick-input-list .monaco-list-row', { hasText: 'Sources only' });
    await row.hover();
    await row.getByLabel('Edit Filter…').click();
    await code.quickPick.pick('Severity');
    await code.quickPick.pick('warning');
    await code.quickPick.accept();
    await asks('Filter: Sources only');
    await code.screenshot('filter-form');
    await code.quickPick.pick(/Save for the Team/);
    await shows(problems, ['Warnings', 'odd two']);
    await eventually(() =>
      assert.match(
        config(),
        /^\/\/ The team's own words[^]*\/\/ stays[^]*"name": "Sources only".*"severity": \["warning"\]/,
      ),
    );
    await eventually(async () =>
      assert.deepEqual(await code.run(({ vscode }) => vscode.workspace.getConfiguration('markers').get('filters')), []),
    );
    await clearFilters();
  });

  it('suppress a problem with a reason, show it again, and stop suppressing', async () => {
    await fromRow(problems, 'odd two', 'Suppress…');
    await code.quickPick.pick('markers(odd) in a.txt');
    await asks('It is written to markers.json');
    await answer('on purpose');
    await shows(problems, ['Errors', 'bad one', 'Warnings', 'odd three']);
    await counts('2');
    assert.match(config(), /{ "source": "markers", "code": "odd", "files": "src\/a.txt", "reason": "on purpose" }/);

    await fromMore(problems, 'Show Suppressed');
    await fromRow(problems, 'odd two', 'Stop Suppressing');
    await eventually(() => assert.doesNotMatch(config(), /on purpose/));
    await fromMore(problems, 'Hide Suppressed');
    await shows(problems, ALL);
  });

  it('show related information, and say that another extension’s squiggle stays', async () => {
    await code.run(({ vscode, uriOf }) => {
      const diagnostic = new vscode.Diagnostic(
        new vscode.Range(0, 0, 0, 3),
        'foreign',
        vscode.DiagnosticSeverity.Information,
      );
      const location = new vscode.Location(uriOf('src/a.txt'), new vscode.Range(1, 4, 1, 7));
      Object.assign(diagnostic, {
        source: 'other',
        code: 1,
        relatedInformation: [{ location, message: 'declared here' }],
      });
      vscode.languages.createDiagnosticCollection().set(uriOf('lib/b.txt'), [diagnostic]);
    });
    await problems.row('foreign').locator('.monaco-tl-twistie').click();
    await problems.row('declared here').click();
    const selected = () =>
      code.run(({ vscode: { window } }) =>
        window.activeTextEditor?.document.getText(window.activeTextEditor.selection),
      );
    await eventually(async () => assert.equal(await selected(), 'two'));

    await fromRow(problems, 'foreign', 'Suppress…');
    await code.quickPick.pick('other(1) everywhere');
    await asks('It is written to markers.json');
    await answer('');
    await eventually(async () => assert.match((await code.notifications.messages()).join(), /The squiggle stays/));
    await code.command('notifications.clearAll');
  });

  it('copy a group', async () => {
    await fromRow(problems, 'Warnings', 'Copy');
    const expected = 'lib/b.txt:1:1: warning: odd three [markers(odd)]\nsrc/a.txt:2:1: warning: odd two [markers(odd)]';
    await eventually(async () =>
      assert.equal(await code.run(({ vscode }) => vscode.env.clipboard.readText()), expected),
    );
  });

  it('tick, edit, delete and restore a task, whose markup stays text', async () => {
    const message = '**[x](command:quit)** $(zap) <b>';
    await code.run(
      ({ api, uriOf }, message) => api.createMarker({ type: 'task', resource: uriOf('src'), attributes: { message } }),
      message,
    );
    const attributes = () => code.run(({ api }) => api.findMarkers({ type: 'task' })[0]?.attributes);
    await tasks.row(message).locator('.label-name').hover();
    const tooltip = code.page.locator('.monaco-hover:visible', { hasText: 'command:quit' });
    assert.ok((await tooltip.innerText()).includes(message));
    assert.equal(await tooltip.locator('a, b, .codicon-zap').count(), 0);

    await tasks.row(message).getByRole('checkbox').click();
    await fromRow(tasks, message, 'Set Priority…');
    await code.quickPick.pick('High');
    await fromRow(tasks, message, 'Edit Attributes…');
    await code.quickPick.pick(/New Attribute/);
    await asks('The attribute’s name');
    await answer('days');
    await asks('Leave it empty');
    await answer('3');
    await tasks.row(message).click();
    await code.command('markers.tasks.focus');
    await code.page.keyboard.press('F2');
    await answer('Renamed');
    await eventually(async () =>
      assert.deepEqual(await attributes(), { message: 'Renamed', done: true, priority: 'high', days: 3 }),
    );

    await tasks.clickRowAction('Renamed', 'Delete');
    await tasks.row('Renamed').waitFor({ state: 'detached' });
    await code.notifications.click('Undo');
    await shows(tasks, ['Renamed']);
  });

  it('add a marker of a declared type, switch All Markers to its view, and delete a group', async () => {
    await code.open('src/a.txt');
    const adding = code.command('markers.addMarker');
    await code.quickPick.pick('Review note');
    await asks('Add Review note');
    await answer('Look again');
    await adding;
    await code.view('All Markers').setExpanded(true);
    await code.view('All Markers').clickAction('Switch View');
    await code.quickPick.pick('Reviews');
    const reviews = code.view('Reviews');
    await shows(reviews, ['Look again']);
    await code.command('markers.all.groupBy', 'file');
    await fromRow(reviews, 'a.txt', 'Delete');
    await reviews.welcome.waitFor();
  });

  it('group by two levels and sort, and remember it all after a restart', async () => {
    await problems.clickAction('Group By');
    await code.quickPick.pick('Code or Rule');
    await fromMore(problems, 'Then Group By…');
    await code.quickPick.pick('File');
    await shows(problems, ['bad', 'a.txt', 'bad one', 'odd', 'b.txt', 'odd three', 'a.txt', 'odd two']);
    await code.screenshot('two-levels');

    await code.command('markers.problems.thenBy', 'none');
    await fromMore(problems, 'Sort By…');
    await code.quickPick.pick('File');
    await code.command('markers.problems.filters', ['errorsAndWarningsInFolder']);
    const arranged = ['bad', 'bad one', 'odd', 'odd two', 'odd three'];
    await shows(problems, arranged);

    await code.whenRemembered('errorsAndWarningsInFolder');
    await code.restart();
    await code.open('src/a.txt');
    await code.command('workbench.view.extension.markers');
    await shows(code.view('Problems'), arranged);
    await code.view('Problems').pane.getByText('Errors/Warnings on Project').waitFor();
    await code.view('Reviews').header.waitFor();
  });
});
