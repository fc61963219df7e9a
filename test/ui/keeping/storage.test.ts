import assert from 'node:assert/strict';
import { appendFileSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { eventually, launch } from '../../support/workbench';

const TEXT = 'first line\nsecond line\nthird line\n';

describe('Stored markers', () => {
  let code;
  before(async () => {
    const files = {
      'a.txt': TEXT,
      'src/b.txt': TEXT,
      'src/long.txt': Array.from({ length: 50 }, (_, n) => `line ${n}\n`).join(''),
      'src2/b.txt': TEXT,
      'markers.json': '{ "markerTypes": [{ "id": "review", "persistent": true }] }',
    };
    code = await launch({ files });
  });
  const clear = () => code.run(({ api }) => api.deleteMarkers({}));
  afterEach(() => code.command('notifications.clearAll'));

  const add = (message, { path = 'a.txt', line = 1, type = 'bookmark', window = code } = {}) =>
    window.run(
      async ({ api, vscode, uriOf }, { message, path, line, type }) => {
        await api.createMarker({
          type,
          resource: uriOf(path),
          range: new vscode.Range(line, 0, line, 5),
          attributes: { message },
        });
      },
      { message, path, line, type },
    );
  const list = (window = code) =>
    window.run(async ({ api, vscode }) => {
      await api.whenIdle();
      const placeOf = (marker) =>
        marker.unplaced ? 'unplaced' : `${vscode.workspace.asRelativePath(marker.resource)}:${marker.range.start.line}`;
      return api
        .findMarkers()
        .map((marker) => `${marker.attributes.message} ${placeOf(marker)}`)
        .sort();
    });
  const holds = (expected, window = code) => eventually(async () => assert.deepEqual(await list(window), expected));
  const says = (pattern) =>
    eventually(async () => assert.match((await code.notifications.messages()).join('\n'), pattern));
  const journal = () => {
    const folders = join(code.userData, 'User/globalStorage/marker-workbench.marker-workbench/folders');
    return join(folders, readdirSync(folders)[0], 'markers.jsonl');
  };

  it('lose nothing that was acknowledged when the extension host is killed in mid-write', async () => {
    const receipts = join(code.userData, 'receipts');
    await code.run(({ api, uriOf, require }, receipts) => {
      const write = async (lane) => {
        for (let n = 0; n < 100_000; n++) {
          const { id } = await api.createMarker({ type: 'task', resource: uriOf('a.txt'), attributes: { lane, n } });
          require('node:fs').appendFileSync(receipts, `${id}\n`);
        }
      };
      [1, 2, 3].forEach((lane) => void write(lane));
    }, receipts);
    await eventually(() => assert.ok(readFileSync(receipts, 'utf8').split('\n').length > 100));
    await code.killExtensionHost();

    const survivors = new Set(await code.run(({ api }) => api.findMarkers().map(({ id }) => id)));
    assert.deepEqual(
      readFileSync(receipts, 'utf8')
        .trim()
        .split('\n')
        .filter((id) => !survivors.has(id)),
      [],
    );
    await clear();
  });

  it('of two windows on one folder both survive, and each sees the other’s', async () => {
    const other = await code.newWindow();
    await Promise.all([add('mine'), add('theirs', { line: 2, window: other })]);
    for (const window of [code, other]) await holds(['mine a.txt:1', 'theirs a.txt:2'], window);
    await other.close();
    await code.killExtensionHost();
    await holds(['mine a.txt:1', 'theirs a.txt:2']);
    await clear();
  });

  it('are reported when they cannot be written, and written once they can', async () => {
    await add('before');
    const folder = dirname(journal());
    renameSync(folder, `${folder}.away`);
    writeFileSync(folder, 'in the way');
    await assert.rejects(add('during', { line: 0 }), /cannot be saved/);
    await says(/Markers cannot be saved to .*markers.jsonl/);
    rmSync(folder);
    renameSync(`${folder}.away`, folder);
    await eventually(() => assert.match(readFileSync(journal(), 'utf8'), /during/));
    await clear();
  });

  it('find their place after all that can happen while VS Code is not running', async () => {
    await add('edited');
    await add('renamed', { path: 'src/b.txt' });
    await add('shared', { path: 'src/long.txt' });
    await code.run(async ({ api, vscode, uriOf }) => {
      const markerIds = api.findMarkers({ resource: uriOf('src/long.txt') }).map(({ id }) => id);
      await vscode.commands.executeCommand('markers.share', { markerIds });
      await api.whenIdle();
    });
    await add('undeclared', { type: 'review', path: 'src2/b.txt', line: 0 });
    await add('retyped', { path: 'src2/b.txt', line: 2 });
    await code.open('src2/b.txt');
    for (const [start, end, text] of [
      [6, 10, 'words'],
      [0, 5, 'other'],
    ]) {
      await code.run(
        ({ vscode }, { start, end, text }) =>
          vscode.window.activeTextEditor.edit((edit) => edit.replace(new vscode.Range(2, start, 2, end), text)),
        { start, end, text },
      );
    }
    await code.run(({ vscode }) =>
      vscode.window.activeTextEditor.edit((edit) =>
        edit.insert(new vscode.Position(0, 0), 'only in the unsaved text\n'),
      ),
    );
    await add('hot exit', { path: 'src2/b.txt', line: 0 });
    await list();
    await code.restart(() => {
      writeFileSync(join(code.folder, 'a.txt'), `new\nlines\n${TEXT}`);
      renameSync(join(code.folder, 'src'), join(code.folder, 'lib'));
      writeFileSync(join(code.folder, 'markers.json'), '{}');
    });
    await holds([
      'edited a.txt:3',
      'hot exit src2/b.txt:0',
      'renamed lib/b.txt:1',
      'retyped src2/b.txt:3',
      'shared lib/long.txt:1',
      'undeclared src2/b.txt:1',
    ]);

    await code.command('workbench.action.revertAndCloseActiveEditor');
    await holds([
      'edited a.txt:3',
      'hot exit unplaced',
      'renamed lib/b.txt:1',
      'retyped src2/b.txt:2',
      'shared lib/long.txt:1',
      'undeclared src2/b.txt:0',
    ]);
    await code.command('markers.bookmarks.focus');
    await code.command('markers.bookmarks.groupBy', 'none');
    await code.open('a.txt', 0);
    await code.view('Bookmarks').row('hot exit').hover();
    await code.screenshot('unplaced');
    await code.view('Bookmarks').clickRowAction('hot exit', 'Re-attach');
    await holds([
      'edited a.txt:3',
      'hot exit a.txt:0',
      'renamed lib/b.txt:1',
      'retyped src2/b.txt:2',
      'shared lib/long.txt:1',
      'undeclared src2/b.txt:0',
    ]);
    await clear();
  });

  it('take a handful of stored texts, however often their file is saved', async () => {
    await add('saved often', { path: 'src2/b.txt' });
    await code.open('src2/b.txt');
    await code.run(async ({ vscode, api }) => {
      const editor = vscode.window.activeTextEditor;
      for (let save = 0; save < 10; save++) {
        await editor.edit((edit) => edit.insert(new vscode.Position(3, 0), `save ${save}\n`));
        await editor.document.save();
        await api.whenIdle();
      }
    });
    const texts = readdirSync(join(code.userData, '..'), { recursive: true }).filter((path) =>
      /texts.\w+\.gz$/.test(path),
    );
    assert.equal(texts.length, 2);
    await clear();
  });

  it('come back from the safe copy if their file is cut short, which is set aside and reported', async () => {
    await add('first', { line: 2 });
    await add('second');
    let damaged;
    await code.restart(() => {
      damaged = readFileSync(journal(), 'utf8').split('"first"')[0];
      writeFileSync(journal(), damaged);
    });
    await holds(['first a.txt:2', 'second a.txt:1']);
    await says(/stored markers were damaged. They are restored from their safe copy/);
    const copies = readdirSync(dirname(journal())).filter((name) => name.includes('damaged'));
    assert.equal(readFileSync(join(dirname(journal()), copies.at(-1)), 'utf8'), damaged);
  });

  it('in a shared file with a merge conflict get a message that offers to keep both sides', async () => {
    const record = (id) =>
      JSON.stringify({ path: 'a.txt', id, type: 'task', attributes: {}, createdAt: '2026-01-01T00:00:00Z' });
    const file = join(code.folder, '.vscode/shared-markers.json');
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(
      file,
      `{ "version": 1, "markers": [\n<<<<<<< HEAD\n${record('a')}\n=======\n${record('b')}\n>>>>>>> x\n] }`,
    );
    await says(/shared-markers.json. It has a merge conflict at line 2/);
    await code.notifications.click('Keep Both Sides');
    await eventually(() =>
      assert.deepEqual(
        JSON.parse(readFileSync(file, 'utf8')).markers.map(({ id }) => id),
        ['a', 'b'],
      ),
    );
    await clear();
  });

  it('in a newer format are never overwritten', async () => {
    const newer = '{"format":"marker-workbench journal","version":99}\n';
    writeFileSync(journal(), newer);
    appendFileSync(journal(), 'whatever comes next\n');
    await assert.rejects(add('refused'), /written by a newer version/);
    await says(/newer version of Marker Workbench/);
    assert.equal(readFileSync(journal(), 'utf8'), `${newer}whatever comes next\n`);
  });
});
