import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { api, eventually, open, until, uriOf, whenWatcherHasCaughtUp, write } from '../../support/editor';
import { configure, freshFolder, messages, replace, resetAll, textOf } from '../../support/markers';

const run = (name, ...args) => vscode.commands.executeCommand(`markers.${name}`, ...args);
const SOURCE = 'var first = 1;\nvar second = 2;\n';

function sarif(uri, ...lines) {
  const results = lines.map((line) => {
    const region = { startLine: line, startColumn: 1, endColumn: 4 };
    const replacements = [{ deletedRegion: region, insertedContent: { text: 'let' } }];
    return {
      ruleId: 'no-var',
      message: { text: `var ${line}` },
      locations: [{ physicalLocation: { artifactLocation: { uri }, region } }],
      fixes: [{ description: { text: 'Use let' }, artifactChanges: [{ artifactLocation: { uri }, replacements }] }],
    };
  });
  return JSON.stringify({ version: '2.1.0', runs: [{ tool: { driver: { name: 'Lint' } }, results }] });
}

describe('Reports', () => {
  let markers, root, source, report;
  beforeEach(async () => {
    markers = await api();
    root = freshFolder();
    await write('.git/HEAD', '');
    await write('.gitignore', 'build/\n');
    source = await write(`${root}/a.txt`, SOURCE);
    report = await write('build/lint.sarif', sarif(`${root}/a.txt`, 1, 2));
    await configure({ reports: [{ files: 'build/*.sarif' }] });
  });
  afterEach(resetAll);
  const shown = () =>
    markers.queryView('problems').flatMap((group) => group.markers.map(({ attributes }) => attributes.message));
  const hold = (expected) => eventually(async () => assert.deepEqual(await messages({ resource: source }), expected));

  it('are read from ignored folders, again when rewritten, and keep their findings while half-written', async () => {
    await hold(['var 1', 'var 2']);
    const next = sarif(`${root}/a.txt`, 2);
    await write('build/lint.sarif', next.slice(0, 90));
    await eventually(async () =>
      assert.match((await messages({ resource: report })).join(), /^Cannot read the report build\/lint.sarif/),
    );
    await hold(['var 1', 'var 2']);
    await write('build/lint.sarif', next);
    await eventually(async () => assert.deepEqual(await messages(), ['var 2']));
    await vscode.workspace.fs.delete(uriOf('build'), { recursive: true });
    await hold([]);
  });

  it('are read in their "encoding", as checks are, and name that key where it is missing', async () => {
    const log = await write('build/a.log', Buffer.from(`${root}/a.txt:2:5: warning: ung\x81ltig\n`, 'latin1'));
    const command = ['node', '-e', "fs.writeSync(1, fs.readFileSync('build/a.log'))"];
    for (const encoding of [undefined, 'cp850']) {
      for (const [config, resource] of [
        [{ reports: [{ files: 'build/a.log', encoding }] }, log],
        [{ checks: [{ id: 'cc', command, encoding }] }, uriOf('markers.json')],
      ]) {
        await configure(config);
        if (config.checks) await run('runCheck', 'cc');
        await hold([encoding ? 'ungültig' : 'ung\ufffdltig']);
        const { line, character } = markers.findMarkers({ resource: source })[0].range.start;
        assert.deepEqual([line, character], [1, 4]);
        assert.match((await messages({ resource })).join(), encoding ? /^$/ : /Name its "encoding"/);
      }
    }
  });

  it('have findings that follow edits, go when their text is fixed or deleted, and return on undo', async () => {
    const { document } = await open(source);
    await replace(document, 'var first', '\nlet first');
    await hold(['var 2']);
    assert.equal(markers.findMarkers({ resource: source })[0].range.start.line, 2);
    await replace(document, 'var second = 2;\n', '');
    await hold([]);
    await vscode.commands.executeCommand('workbench.action.files.revert');
    await hold(['var 1', 'var 2']);
  });

  it('have fixes that apply only where the text is still what the tool saw', async () => {
    const found = markers.findMarkers({ resource: source });
    const [resolution] = await markers.getResolutions(found);
    writeFileSync(source.fsPath, `// new\n${SOURCE.replace('= 2', '= 22')}`);
    const { fixed, skipped } = await resolution.apply(found);
    assert.deepEqual([fixed, skipped.map(({ reason }) => reason)], [1, ['The text is no longer what the tool saw.']]);
    assert.equal(await textOf(source), '// new\nlet first = 1;\nvar second = 22;\n');
  });

  it('show a finding once while an extension reports it too', async () => {
    const collection = vscode.languages.createDiagnosticCollection();
    collection.set(source, [
      Object.assign(new vscode.Diagnostic(new vscode.Range(0, 0, 0, 3), 'live', 1), { code: 'no-var' }),
    ]);
    await eventually(() => assert.deepEqual(shown(), ['live', 'var 2']));
    await eventually(() => assert.equal(vscode.languages.getDiagnostics(source).length, 2));
    collection.dispose();
    await eventually(() => assert.deepEqual(shown(), ['var 1', 'var 2']));
  });

  it('lose a finding when its extension says that an edit elsewhere has fixed it, until that is undone', async () => {
    const { document } = await open(source);
    const collection = vscode.languages.createDiagnosticCollection();
    const live = Object.assign(new vscode.Diagnostic(new vscode.Range(0, 0, 0, 3), 'live', 1), { code: 'no-var' });
    const shows = (expected) =>
      eventually(async () => {
        await markers.whenIdle();
        assert.deepEqual(shown(), expected);
      });
    async function fix() {
      collection.set(source, [live]);
      await shows(['live', 'var 2']);
      await replace(document, 'second', 'other');
      collection.clear();
      await shows(['var 2']);
    }
    await fix();
    // A late event for the unchanged report must not bring the finding back.
    await whenWatcherHasCaughtUp();
    await shows(['var 2']);
    await vscode.commands.executeCommand('undo');
    await shows(['var 1', 'var 2']);

    await fix();
    await document.save();
    writeFileSync(report.fsPath, sarif(`${root}/a.txt`, 1));
    await shows(['var 1']);
  });

  it('list a finding on a line that another program has just added to an open file', async () => {
    await open(source);
    await whenWatcherHasCaughtUp();
    writeFileSync(source.fsPath, `${SOURCE}var third = 3;\n`);
    const other = await write('other.sarif', sarif(`${root}/a.txt`, 3));
    await run('importReport', other);
    await markers.whenIdle();
    const listed = shown().sort();
    await run('removeReport', other);
    assert.deepEqual(listed, ['var 1', 'var 2', 'var 3']);
  });

  it('can be imported by hand, and an ambiguous path is settled by a saved mapping', async () => {
    const twins = await Promise.all(['one', 'two'].map((name) => write(`${root}/${name}/src/twin.txt`, SOURCE)));
    const other = await write('other.sarif', sarif('/ci/src/twin.txt', 1));
    await run('importReport', other);
    const [unresolved] = markers.findMarkers({ resource: other });
    assert.deepEqual([unresolved.attributes.path, unresolved.range], ['/ci/src/twin.txt', undefined]);
    await run('locateFile', { markerIds: [unresolved.id] }, twins[1]);
    await until(() => markers.findMarkers({ resource: twins[1] }).length === 1);
    await run('removeReport', other);
    assert.deepEqual(await messages(), ['var 1', 'var 2']);
    await assert.rejects(run('importReport', await write('notes.xml', '<notes/>')), /Cannot read the report notes.xml/);
  });

  it('go into a baseline, after which only new problems show', async () => {
    await run('recordBaseline');
    await markers.whenIdle();
    assert.deepEqual(shown(), []);
    await write(`${root}/a.txt`, `var zero = 0;\n${SOURCE}`);
    await write('build/lint.sarif', sarif(`${root}/a.txt`, 1, 2, 3));
    await eventually(() =>
      assert.deepEqual([shown(), markers.findMarkers({ resource: source }).length], [['var 1'], 3]),
    );
    await vscode.workspace.fs.delete(uriOf('markers-baseline.json'));
    await eventually(() => assert.equal(shown().length, 3));
  });

  it('leave the baseline when fixed, and stay out of it while an edit may have fixed them', async () => {
    const recorded = async () => {
      await run('recordBaseline');
      const { problems } = JSON.parse(readFileSync(uriOf('markers-baseline.json').fsPath, 'utf8'));
      return problems.map(({ message }) => message);
    };
    assert.deepEqual(await recorded(), ['var 1', 'var 2']);
    await write('build/lint.sarif', sarif(`${root}/a.txt`));
    await hold([]);
    assert.deepEqual(await recorded(), []);

    await write('build/lint.sarif', sarif(`${root}/a.txt`, 2));
    await hold(['var 2']);
    await replace((await open(source)).document, 'var first', '// lint: off\nvar first');
    assert.deepEqual([await recorded(), shown()], [[], ['var 2']]);
  });
});

describe('Checks', () => {
  const allow = (value) => vscode.workspace.getConfiguration('markers.checks').update('runAutomatically', value, true);
  before(() => allow('always'));
  after(() => allow(undefined));
  afterEach(resetAll);

  it('run on saving, for that file alone, and keep their findings when they fail', async () => {
    const script = `const text = require('fs').readFileSync(process.argv[2], 'utf8');
      if (text.includes('crash')) { require('fs').writeFileSync('crashed', ''); throw new Error('no'); }
      console.log(process.argv[2] + ':1:1: warning: ' + text.length);`;
    await write('check.cjs', script);
    await configure({ checks: [{ id: 'size', command: 'node check.cjs ${file}', runOn: 'save', files: '**/*.txt' }] });
    const root = freshFolder();
    const save = async (name, text) => {
      const { document } = await open(`${root}/${name}`, 'word ');
      await replace(document, ' ', ` ${text}`);
      await document.save();
      await (await api()).whenIdle();
    };
    await save('a $(b).txt', '1');
    await save('c.txt', '12');
    await save('ignored.md', '123');
    assert.deepEqual(await messages(), ['6', '7']);
    const { document } = await open(`${root}/c.txt`);
    await replace(document, '12', 'crash');
    await document.save();
    await (await api()).whenIdle();
    await vscode.workspace.fs.stat(uriOf('crashed'));
    assert.deepEqual(await messages({ resource: uriOf(root) }), ['6', '7']);
    assert.match((await messages({ resource: uriOf('markers.json') })).join(), /^The check "size" failed/);
    await replace(document, 'crash', '123');
    await document.save();
    await (await api()).whenIdle();
    assert.deepEqual(await messages(), ['6', '8']);
  });

  it('clear what an earlier run on the same file found in other files', async () => {
    const script = `const text = require('fs').readFileSync(process.argv[2], 'utf8');
      if (text.includes('include')) console.log(process.argv[2] + '.h:1:1: warning: ' + text.split(' ')[0]);`;
    await write('check.cjs', script);
    await configure({ checks: [{ id: 'cc', command: 'node check.cjs ${file}', runOn: 'save', files: '**/*.txt' }] });
    const root = freshFolder();
    const save = async (name, from, to) => {
      const { document } = await open(`${root}/${name}.txt`);
      await replace(document, from, to);
      await document.save();
      await (await api()).whenIdle();
    };
    for (const name of ['a', 'b']) {
      await write(`${root}/${name}.txt.h`, 'header');
      await write(`${root}/${name}.txt`, `${name} nothing`);
      await save(name, 'nothing', 'include');
    }
    assert.deepEqual(await messages(), ['a', 'b']);
    await save('a', 'include', 'nothing');
    assert.deepEqual(await messages(), ['b']);
  });
});
