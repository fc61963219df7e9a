import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { everydayRepository } from '../../support/everydayRepository';
import { branchedIn } from '../../support/repository';
import { eventually, launch } from '../../support/workbench';

/** More seeds, such as `1,2,3`, make a longer search for faults. */
const SEEDS = (process.env.MARKERS_TEST_SEEDS ?? '24').split(',').map(Number);

describe('Bookmarks in a repository', function () {
  this.timeout(300_000);
  let code, name;
  const at = (...path) => join(code.folder, name, ...path);
  before(async () => (code = await launch({ files: { 'first/.keep': '' }, folders: ['first'] })));

  /** Makes these the workspace's folders after the first. One that leaves keeps nothing but what is stored. */
  const openOnly = (...names) =>
    code.run(async ({ vscode, api, uriOf }, names) => {
      const changed = new Promise((resolve) => vscode.workspace.onDidChangeWorkspaceFolders(resolve));
      const folders = names.map((name) => ({ uri: uriOf(name) }));
      await api.whenIdle();
      while (!vscode.workspace.updateWorkspaceFolders(1, vscode.workspace.workspaceFolders.length - 1, ...folders))
        await vscode.commands.executeCommand('noop');
      await changed;
      await api.whenIdle();
    }, names);

  /** Each bookmark's label, file and line, once the watcher has told of all that has happened. */
  const places = () =>
    code.run(async ({ vscode, api, uriOf, require }, name) => {
      const watcher = vscode.workspace.createFileSystemWatcher('**/last-change');
      const write = () => require('node:fs').writeFileSync(uriOf(`${name}/last-change`).fsPath, '');
      // A new folder is not watched at once.
      const writing = setInterval(write, 500);
      await new Promise((resolve) => [watcher.onDidCreate(resolve), watcher.onDidChange(resolve), write()]);
      clearInterval(writing);
      watcher.dispose();
      await api.whenIdle();
      const placeOf = ({ attributes, resource, range, unplaced }) => [
        attributes.message,
        `${resource.path.slice(uriOf(name).path.length + 1)}:${unplaced ? 'unplaced' : range.start.line}`,
      ];
      return Object.fromEntries(api.findMarkers({ type: 'bookmark', resource: uriOf(name) }).map(placeOf));
    }, name);
  const areAt = (expected) => eventually(async () => assert.deepEqual(await places(), expected));

  const mark = (message, path, line) =>
    code.run(
      async ({ api, vscode, uriOf }, { message, path, line }) => {
        const range = new vscode.Range(line, 0, line, 12);
        return (await api.createMarker({ type: 'bookmark', resource: uriOf(path), range, attributes: { message } })).id;
      },
      { message, path: `${name}/${path}`, line },
    );

  describe('whose branches add files that look alike', () => {
    let git, commit;
    const tool = (id, more = '') =>
      `import { declare, run } from './tool';\nconst options = { cache: true, quiet: true };\n${more}export const ${id} = declare(run, options);\n`;
    const SHARED = 'export const isCompiled = true;\n';

    before(async () => {
      name = 'tools';
      mkdirSync(at());
      ({ git, commit } = branchedIn(at()));
      commit({ '.gitignore': 'last-change\n', 'zig.txt': tool('zig', SHARED) });
      git('checkout', '-q', 'main');
      commit({ '.gitignore': 'last-change\n', 'rust.txt': tool('rust', SHARED), 'cargo.txt': tool('cargo') });
      await openOnly(name);
      await mark('rust', 'rust.txt', 3);
      await mark('cargo', 'cargo.txt', 2);
    });
    const HOME = { rust: 'rust.txt:3', cargo: 'cargo.txt:2' };
    const AWAY = { rust: 'zig.txt:3', cargo: 'cargo.txt:unplaced' };

    it('never fold into one file, and are each in their own after the way back', async () => {
      git('checkout', '-q', 'topic');
      await areAt(AWAY);
      git('checkout', '-q', 'main');
      await areAt(HOME);
    });

    it('know their own files when their folder is opened again, and stay apart from the look-alike’s', async () => {
      git('checkout', '-q', 'topic');
      await areAt(AWAY);
      await openOnly();
      await openOnly(name);
      await areAt(AWAY);
      await mark('zig', 'zig.txt', 0);
      await openOnly();
      git('checkout', '-q', 'main');
      await openOnly(name);
      await areAt({ ...HOME, zig: 'rust.txt:0' });
    });

    it('are not taken by a new file that only has the old name', async () => {
      git('checkout', '-qb', 'other', 'topic');
      await areAt({ ...AWAY, zig: 'zig.txt:0' });
      commit({ 'rust.txt': 'Nothing like it\n' });
      await areAt({ ...AWAY, zig: 'zig.txt:0' });
      git('checkout', '-q', 'topic');
    });

    it('go back when a merge brings their files beside the look-alike, and do not go there again', async () => {
      git('merge', '-q', '--no-edit', 'main');
      await areAt({ ...HOME, zig: 'zig.txt:0' });
      await code.run(({ api, uriOf }) => api.deleteMarkers({ resource: uriOf('tools/zig.txt') }));
      rmSync(at('rust.txt'));
      await areAt({ ...HOME, rust: 'rust.txt:unplaced' });
    });

    it('leave a guess out of the team’s file', async () => {
      git('checkout', '-qf', 'main');
      await areAt(HOME);
      const id = await mark('shared', 'rust.txt', 2);
      await code.command('markers.share', { markerIds: [id] });
      const stored = () => JSON.parse(readFileSync(at('.vscode/shared-markers.json'), 'utf8')).markers[0];
      const before = stored();
      git('checkout', '-q', 'other~');
      await areAt({ ...AWAY, shared: 'zig.txt:2' });
      await code.run(async ({ api }, id) => void (await api.updateMarker(id, { message: 'ours' })), id);
      git('checkout', '-q', 'main');
      await areAt({ ...HOME, ours: 'rust.txt:2' });
      assert.deepEqual(stored(), { ...before, attributes: { message: 'ours' } });
    });
  });

  for (const seed of SEEDS) {
    it(`are on their own lines whenever those are there, whatever is done (seed ${seed})`, async () => {
      name = `random${seed}`;
      const { pick, files, linesOf, ownLinesOf, deeds } = everydayRepository(at(), seed);
      const bookmarks = [];
      const done = [];
      await openOnly(name);

      const act = (deed) => {
        const result = deeds[deed]();
        for (const bookmark of bookmarks) if (bookmark.path === result?.from) bookmark.path = result.to;
        return result;
      };
      const whileClosed = () => pick(['switch', 'merge', 'stash', 'pop', 'rename', 'replace']);
      const steps = {
        async bookmark() {
          const path = pick(files());
          const bookmark = { label: `b${bookmarks.length}`, path, text: pick(ownLinesOf(path)) };
          bookmarks.push(bookmark);
          await mark(bookmark.label, path, linesOf(path).indexOf(bookmark.text));
          return bookmark;
        },
        async type() {
          const path = pick(files());
          await code.run(async ({ vscode, uriOf }, path) => {
            // Unlike `showTextDocument`, this lets go of the document when its tab closes.
            await vscode.commands.executeCommand('vscode.open', uriOf(path), { preview: false });
            await vscode.commands.executeCommand('workbench.action.files.revert');
            const editor = vscode.window.activeTextEditor;
            await editor.edit((edit) => edit.insert(new vscode.Position(2, 0), '// typed\n'));
            await editor.document.save();
          }, `${name}/${path}`);
          return path;
        },
        async reopen(deed = whileClosed()) {
          await code.command('workbench.action.closeAllEditors');
          await openOnly();
          const result = act(deed);
          await openOnly(name);
          return [deed, result];
        },
        async restart(deed = whileClosed()) {
          let result;
          await code.restart(() => (result = act(deed)));
          return [deed, result];
        },
      };
      const usual = [...Object.keys(deeds), ...'switch switch switch replace bookmark bookmark type reopen'.split(' ')];

      let checks = 0;
      for (let step = 0; step < 50; step++) {
        const kind = step < 3 ? 'bookmark' : step === 30 && seed === SEEDS[0] ? 'restart' : pick(usual);
        done.push(`${kind} ${JSON.stringify(kind in steps ? await steps[kind]() : act(kind)) ?? ''}`);
        const due = bookmarks.filter(({ path, text }) => linesOf(path).includes(text));
        checks += due.length;
        await eventually(async () => {
          const found = await places();
          const lineAt = (place) => linesOf(place.split(':')[0])[place.split(':')[1]];
          assert.equal(Object.keys(found).length, bookmarks.length);
          assert.deepEqual(
            due.map(({ label }) => [label, found[label].split(':')[0], lineAt(found[label])]),
            due.map(({ label, path, text }) => [label, path, text]),
            `After:\n${done.join('\n')}\n${JSON.stringify({ found, due })}`,
          );
        });
      }
      assert.ok(checks > 50, `Only ${checks} bookmarks were checked.`);
    });
  }
});
