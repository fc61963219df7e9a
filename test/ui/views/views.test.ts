import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { branchedIn } from '../../support/repository';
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
      // VS Code's own Git redraws the title bars at times of its own.
      settings: { 'workbench.view.alwaysShowHeaderActions': true, 'git.enabled': false },
    });
    await code.command('workbench.view.extension.markers');
    await code.whenStarted();
    problems = code.view('Problems');
    tasks = code.view('Tasks');
    await shows(problems, ALL);
  });
  const ALL = ['Errors', 'bad one', 'Warnings', 'odd three', 'odd two'];
  const shows = (view, labels) => eventually(async () => assert.deepEqual(await view.labels(), labels));
  const config = () => readFileSync(join(code.folder, 'markers.json'), 'utf8');
  const sumsUp = (view, text) => eventually(async () => assert.equal(await view.summary(), text));
  const counts = (text, ...narrowing) =>
    eventually(async () => {
      assert.equal(await problems.summary(), [text, ...narrowing].join(' · '));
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

  it('open by severity and file, with each row’s line', () =>
    eventually(async () =>
      assert.deepEqual(await problems.texts(), [
        'Errors',
        'a.txt',
        '1: bad one',
        'Warnings',
        'b.txt',
        '1: odd three',
        'a.txt',
        '2: odd two',
      ]),
    ));

  it('nest folders, hide one or all others with a way back, follow the active file, and head rules', async () => {
    const reads = async (texts, summary = '3') => {
      await eventually(async () => assert.deepEqual(await problems.texts(), texts));
      await sumsUp(problems, summary);
    };
    await code.command('markers.problems.groupBy', 'folderTree');
    await code.command('markers.problems.thenBy', 'none');
    const [lib, src] = [
      ['lib', 'b.txt', '1: odd three'],
      ['src', 'a.txt', '1: bad one', '2: odd two'],
    ];
    await reads([...lib, ...src]);
    await fromRow(problems, 'src', 'Hide');
    await reads(['Show All Files and Folders', ...lib], '1 of 3 · Without src');
    await problems.row('Show All Files and Folders').click();
    await reads([...lib, ...src]);
    await fromRow(problems, 'a.txt', 'Show Only This');
    await reads(['Show All Files and Folders', ...src], '2 of 3 · Only src/a.txt');
    await problems.row('Show All Files and Folders').click();
    await reads([...lib, ...src]);

    await code.open('src/a.txt');
    await code.command('markers.followActiveFile');
    await code.open('lib/b.txt');
    await problems.rows.and(code.page.locator('.selected')).filter({ hasText: 'b.txt' }).waitFor();
    await code.command('markers.stopFollowingActiveFile');

    await code.command('markers.problems.groupBy', 'code');
    await eventually(async () =>
      assert.match((await problems.texts()).join('|'), /^2 × odd · markers · odd \w+\|1 × bad · markers · bad one$/),
    );
    await problems
      .row(/2 × odd/)
      .locator('.monaco-tl-twistie')
      .click();
    await eventually(async () =>
      assert.deepEqual((await problems.texts()).slice(1, 3), ['b.txt:1 odd three', 'a.txt:2 odd two']),
    );
    await code.command('markers.problems.groupBy', 'severity');
    await code.command('markers.problems.thenBy', 'file');
    await code.command('workbench.action.closeAllEditors');
    await shows(problems, ALL);
  });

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
    await counts('1 of 3', 'All Errors on Workspace');
    await eventually(async () =>
      assert.equal(
        await code.page
          .getByRole('tab', { name: /^Markers/ })
          .locator('.badge-content')
          .innerText(),
        '1',
      ),
    );
    await clearFilters();
    await counts('3');
  });

  it('keep their rows in place as a filter comes and goes', async () => {
    const place = () => problems.row('bad one').boundingBox();
    const before = await place();
    await code.command('markers.problems.filters', ['errors']);
    await shows(problems, ['Errors', 'bad one']);
    await problems.pane.getByText('All Errors on Workspace').waitFor();
    const filtered = await place();
    await clearFilters();
    assert.deepEqual([filtered, await place()], [before, before]);
  });

  it('search as the user types, and offer a way out when nothing is left', async () => {
    await problems.clickAction('Search');
    await code.quickPick.type('odd !lib');
    await shows(problems, ['Warnings', 'odd two']);
    await answer('nothing');
    await sumsUp(problems, '0 of 3 · Search: nothing');
    await problems.welcome.getByText('Clear Filters').click();
    await shows(problems, ALL);
  });

  it('narrow to a folder from the Explorer', async () => {
    await code.command('workbench.view.explorer');
    await code.contextMenu.open(code.page.locator('.explorer-folders-view .monaco-list-row', { hasText: 'lib' }));
    await code.contextMenu.pick('Markers', 'Show Markers Here');
    await shows(problems, ['Warnings', 'odd three']);
    await sumsUp(problems, '1 of 3 · In lib');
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

  it('take a tool’s finding and its extension’s as one problem, to count fixes and to suppress', async () => {
    const region = { startLine: 1, startColumn: 1, endColumn: 4 };
    const resultOn = (uri) => ({
      ruleId: 'TS2304',
      level: 'error',
      message: { text: `No name in ${uri}` },
      locations: [{ physicalLocation: { artifactLocation: { uri }, region } }],
      fixes: [{ artifactChanges: [{ artifactLocation: { uri }, replacements: [{ deletedRegion: region }] }] }],
    });
    const report = (...files) =>
      writeFileSync(
        join(code.folder, 'tsc.sarif'),
        JSON.stringify({
          version: '2.1.0',
          runs: [{ tool: { driver: { name: 'tsc' } }, results: files.map(resultOn) }],
        }),
      );
    const heads = (text) => eventually(async () => assert.match((await problems.texts()).join('|'), text));
    const before = config();
    report('src/a.txt', 'lib/b.txt');
    writeFileSync(
      join(code.folder, 'markers.json'),
      before.replace('"rules"', '"reports": [{ "files": "tsc.sarif" }], "rules"'),
    );
    await problems.row('No name in src/a.txt').waitFor();
    await code.run(({ vscode, uriOf }) => {
      const diagnostic = new vscode.Diagnostic(new vscode.Range(0, 0, 0, 3), 'Worded otherwise');
      globalThis.twins = vscode.languages.createDiagnosticCollection();
      globalThis.twins.set(uriOf('src/a.txt'), [Object.assign(diagnostic, { source: 'ts', code: 2304 })]);
    });
    await code.command('markers.problems.filters', ['fixable']);
    await shows(problems, ['Errors', 'No name in lib/b.txt', 'Worded otherwise']);
    await code.command('markers.problems.clearFilters');
    await code.command('markers.problems.thenBy', 'none');
    await code.command('markers.problems.groupBy', 'code');
    await heads(/2 × ts 2304 · 2 unsafe fixes/);

    await fromRow(problems, /2 × ts 2304/, 'Suppress…');
    await code.quickPick.pick('ts(2304) everywhere');
    await asks('It is written to markers.json');
    await answer('');
    await sumsUp(problems, '3');
    await code.command('notifications.clearAll');
    assert.deepEqual(config().match(/{[^{]*2304.*?}/g), ['{ "source": "ts", "code": "2304" }']);
    await code.command('markers.problems.groupBy', 'severity');
    await code.command('markers.problems.thenBy', 'file');
    await code.command('markers.problems.showSuppressed');
    await fromRow(problems, 'Worded otherwise', 'Stop Suppressing');
    await eventually(() => assert.doesNotMatch(config(), /2304/));
    await code.command('markers.problems.hideSuppressed');

    report('lib/b.txt');
    await code.command('markers.problems.filters', ['fixable']);
    await shows(problems, ['Errors', 'No name in lib/b.txt']);
    await sumsUp(problems, '1 of 5 · Fixable');

    await code.run(() => globalThis.twins.dispose());
    writeFileSync(join(code.folder, 'markers.json'), before);
    await code.command('markers.problems.clearFilters');
    await shows(problems, ALL);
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
    await eventually(async () => assert.ok((await tooltip.innerText()).includes(message)));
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
    await code.command('markers.problems.thenBy', 'none');
    await problems.clickAction('Group By');
    await code.quickPick.pick('Source');
    await fromMore(problems, 'Then Group By…');
    await code.quickPick.pick('File');
    await eventually(async () =>
      assert.deepEqual(await problems.texts(), [
        'markers',
        'b.txt',
        '1: odd three',
        'a.txt',
        '1: bad one',
        '2: odd two',
      ]),
    );
    await code.screenshot('two-levels');

    await code.command('markers.problems.thenBy', 'none');
    await fromMore(problems, 'Sort By…');
    await code.quickPick.pick('File');
    await code.command('markers.problems.filters', ['errorsAndWarningsInFolder']);
    const arranged = ['markers', 'bad one', 'odd two', 'odd three'];
    await shows(problems, arranged);

    await code.restart();
    await code.whenStarted();
    await code.open('src/a.txt');
    await code.command('workbench.view.extension.markers');
    await shows(code.view('Problems'), arranged);
    await sumsUp(code.view('Problems'), '3 · Errors/Warnings on Project');
    await code.view('Reviews').header.waitFor();
  });

  it('offer On This Branch once there is a repository, and say when its base is not known', async () => {
    const view = code.view('Problems');
    await code.command('markers.problems.clearFilters');
    await code.command('markers.problems.groupBy', 'none');
    const { git, commit } = branchedIn(code.folder);
    git('branch', '-m', 'main', 'stable');
    commit({ 'lib/b.txt': 'odd three\nbad four\n' });
    await code.run(({ api }) => api.whenIdle());
    await code.command('markers.problems.filters', ['branch']);
    const doubt = /^Not known, so more may show: No default branch.*--since\)\.$/;
    await eventually(async () => {
      const [first, ...others] = await view.labels();
      assert.match(first, doubt);
      assert.equal(others.length, 4);
    });
    await sumsUp(view, '4 · On This Branch');
    await view.header.getByLabel('Clear Filters').waitFor({ state: 'attached' });
    await code.screenshot('base-not-known');

    // The note is no marker, alone or among others, and does not leave the command to the markers at the cursor.
    const copied = async () => {
      await code.run(({ vscode }) => vscode.env.clipboard.writeText('nothing'));
      await code.command('markers.copyMessage', { pane: 'problems' });
      return code.run(({ vscode }) => vscode.env.clipboard.readText());
    };
    await view.row('bad one').click();
    await eventually(async () => assert.equal(await copied(), 'bad one'));
    await view.row(doubt).click({ modifiers: ['Control'] });
    await eventually(async () => assert.equal(await view.rows.and(code.page.locator('.selected')).count(), 2));
    assert.equal(await copied(), 'bad one');
    await view.row(doubt).click();
    await eventually(async () => assert.equal(await copied(), 'nothing'));

    // After a click, a row has no tooltip until the pointer has left it.
    await view.header.hover();
    await view.row(doubt).locator('.codicon-info').hover();
    await code.page.locator('.monaco-hover:visible').getByText(doubt).waitFor();

    await fromMore(view, 'Choose Base of This Branch…');
    await code.quickPick.pick('stable');
    await shows(view, ['bad four']);
    await sumsUp(view, '1 of 4 · On This Branch');
    writeFileSync(join(code.folder, 'lib/b.txt'), 'odd three\n');
    await shows(view, []);
  });

  describe('with a SARIF report', () => {
    const place = (startLine, text) => ({
      physicalLocation: { artifactLocation: { uri: 'src/a.txt' }, region: { startLine } },
      message: { text },
    });
    const flow = (...steps) => ({ threadFlows: [{ locations: steps.map((location) => ({ location })) }] });
    const help = [
      '## Recommendation\nUse **parameters**, as [the guide](https://example.invalid/guide) says.',
      '```js\ndb.query("SELECT ?", [id]);\n```',
      '[run](command:markers.showTable) <img src="https://example.invalid/a.png"><script>document.title = 1</script>',
    ];
    const rule = {
      id: 'sql',
      shortDescription: { text: 'Query built from input' },
      fullDescription: { text: '![picture](https://example.invalid/b.png) [run](command:markers.showTable)' },
      help: { text: 'Use parameters.', markdown: help.join('\n\n') },
      properties: { tags: ['security'], 'security-severity': '8.8' },
    };
    const result = {
      ruleId: 'sql',
      message: { text: 'tainted' },
      locations: [place(2, '')],
      relatedLocations: [place(1, 'nearby')],
      codeFlows: [flow(place(1, 'source'), place(2, 'sink')), flow(place(2, 'other'))],
    };
    const log = { version: '2.1.0', runs: [{ tool: { driver: { name: 'Scan', rules: [rule] } }, results: [result] }] };
    // A restart has brought a new page.
    before(async () => {
      [problems, tasks] = [code.view('Problems'), code.view('Tasks')];
      await code.command('markers.problems.clearFilters');
    });
    const settle = () => code.run(({ api }) => api.whenIdle());
    const offers = async () => (await code.notifications.messages()).filter((text) => text.startsWith('Import the'));
    const isOffered = (name) =>
      eventually(async () => assert.deepEqual(await offers(), [`Import the findings of ${name} as problems?`]));
    const inPalette = async (text) => {
      await code.command('workbench.action.quickOpen', `>${text}`);
      await eventually(async () => assert.equal(await code.quickPick.input().inputValue(), `>${text}`));
    };

    it('offer to import it once, unless it is declared or behind another tab', async () => {
      const empty = JSON.stringify({ ...log, runs: [] });
      for (const name of ['declared.sarif', 'behind.sarif', 'no.sarif']) writeFileSync(join(code.folder, name), empty);
      writeFileSync(join(code.folder, 'scan.SARIF.json'), JSON.stringify(log));
      writeFileSync(join(code.folder, 'markers.json'), '{ "reports": [{ "files": "declared.sarif" }] }');
      await code.command('markers.reloadConfiguration');
      await code.command('notifications.clearAll');
      await code.open('declared.sarif');
      await settle();
      await code.run(({ vscode, uriOf }) =>
        vscode.commands.executeCommand('markers.checkFiles', uriOf('behind.sarif')),
      );
      await code.open('no.sarif');
      await isOffered('no.sarif');
      await code.notifications.click('Not This File');
      for (const name of ['src/a.txt', 'no.sarif', 'scan.SARIF.json']) {
        await code.open(name);
        await settle();
      }
      await isOffered('scan.SARIF.json');
      await code.command('markers.problems.groupBy', 'none');
      await code.notifications.click('Import');
      await problems.row('tainted').waitFor();
      await code.command('notifications.clearAll');
    });

    it('list each flow as steps to click through', async () => {
      await problems.row('tainted').locator('.monaco-tl-twistie').click();
      await eventually(async () => {
        const texts = await problems.texts();
        const rows = texts.slice(texts.indexOf('a.txt:2 tainted') + 1).slice(0, 5);
        assert.deepEqual(rows, ['nearby', 'Code flow 1', '1. a.txt:1 source', '2. a.txt:2 sink', 'Code flow 2']);
      });
      const line = () => code.run(({ vscode }) => vscode.window.activeTextEditor?.selection.start.line);
      for (const [index, label] of [/source/, /sink/].entries()) {
        await problems.row(label).click();
        await eventually(async () => assert.equal(await line(), index));
      }
    });

    it('show its rule from the palette, with no image and no link to a command', async () => {
      await settle();
      await inPalette('Markers: Show Rule');
      await code.quickPick.pick('Markers: Show Rule Description');
      const page = code.page.frameLocator('iframe.webview').last().frameLocator('#active-frame');
      await page.getByRole('heading', { name: 'Recommendation' }).waitFor();
      assert.equal(await page.locator('body img, body script, a:not([href^="https:"])').count(), 0);
      await problems.row('tainted').hover();
      const tooltip = code.page.locator('.monaco-hover:visible', { hasText: 'Query built from input' });
      await tooltip.waitFor();
      assert.equal(await tooltip.locator('img, a[data-href^="command"]').count(), 0);
    });

    it('are sorted by the one entry in the palette, which acts on the pane last used', async () => {
      await problems.row('tainted').click();
      await inPalette('Markers Sort By');
      const entries = async () => (await code.quickPick.items()).filter((item) => /^Markers.*Sort By/.test(item));
      await eventually(async () => assert.deepEqual(await entries(), ['Markers: Sort By…']));
      await code.quickPick.pick('Markers: Sort By…');
      await eventually(async () =>
        assert.match(await code.quickPick.input().getAttribute('placeholder'), /^Sort Problems by/),
      );
      await code.page.keyboard.press('Escape');

      await code.closeSideBar();
      const sorting = code.command('markers.sortBy');
      await code.quickPick.pick('Tasks');
      await code.quickPick.pick('Default Order');
      await sorting;
      await tasks.header.waitFor();
    });
  });
});
