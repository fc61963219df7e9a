import assert from 'node:assert/strict';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { startLinter } from '../../support/fakeLinter';
import { isUnderWine } from '../../support/wine';
import { eventually, launch } from '../../support/workbench';

const textOf = (folder) => `// TODO task\nvar report; // in ${folder}\nvar check;\nrule\npersonal\nshared\n`;
const MESSAGES = ['TODO task', 'report', 'check', 'rule', 'personal', 'shared'];

/** What is renamed, and the file that is marked. */
const CHANGES = {
  'a file’s letter case': { from: 'button.c', to: 'Button.c', rest: '' },
  'a folder’s letter case': { from: 'src', to: 'Src', rest: '/a.c' },
  'a file’s normal form': { from: 'caf\u00e9.c', to: 'cafe\u0301.c', rest: '' },
};
const WAYS = ['F2 closed', 'F2 open', 'outside closed', 'outside open', 'checkout', 'stopped'];

const cases = WAYS.flatMap((way) =>
  Object.entries(CHANGES).map(([change, { from, to, rest }], index) => {
    const folder = `${way.replace(' ', '-')}-${index}`;
    const [before, after] = [from, to].map((name) => `${folder}/${name}${rest}`);
    return { way, change, folder, from, to, before, after };
  }),
);

function sarif(name, startLine) {
  const region = { startLine, startColumn: 1, endColumn: 4 };
  const results = cases.map(({ before }) => {
    const artifactLocation = { uri: encodeURI(before) };
    const replacements = [{ deletedRegion: region, insertedContent: { text: 'let' } }];
    return {
      ruleId: name,
      message: { text: name },
      locations: [{ physicalLocation: { artifactLocation, region } }],
      fixes: [{ description: { text: 'Use let' }, artifactChanges: [{ artifactLocation, replacements }] }],
    };
  });
  return JSON.stringify({ version: '2.1.0', runs: [{ tool: { driver: { name } }, results }] });
}

describe('A name that changes only in spelling', () => {
  let code, ids;
  const path = (...parts) => join(code.folder, ...parts);
  const renameOnDisk = ({ folder, from, to }) => renameSync(path(folder, from), path(folder, to));
  const teamPaths = () =>
    JSON.parse(readFileSync(path('.vscode/shared-markers.json'), 'utf8')).markers.map((one) => one.path);

  /** Every marker under a file or folder, as "path:line message". */
  const listed = (under) =>
    code.run(({ api, uriOf, vscode }, under) => {
      const lineOf = ({ range, unplaced }) => (unplaced ? 'unplaced' : range?.start.line);
      return api
        .findMarkers({ resource: uriOf(under) })
        .map((one) => `${vscode.workspace.asRelativePath(one.resource)}:${lineOf(one)} ${one.attributes.message}`)
        .sort();
    }, under);
  const bookmarkIds = () =>
    code.run(({ api }) =>
      api
        .findMarkers({ type: 'bookmark' })
        .map(({ id }) => id)
        .sort(),
    );
  const whenIdle = () => code.run(({ api }) => api.whenIdle());
  const mark = (file, message, line) =>
    code.run(
      async ({ api, uriOf, vscode }, { file, message, line }) => {
        const range = line === undefined ? undefined : new vscode.Range(line, 0, line, 3);
        return (await api.createMarker({ type: 'bookmark', resource: uriOf(file), range, attributes: { message } })).id;
      },
      { file, message, line },
    );

  async function hasFollowed({ folder, after }, shift = 0) {
    const expected = MESSAGES.map((message, line) => `${after}:${line + shift} ${message}`);
    await eventually(async () => assert.deepEqual(await listed(folder), expected));
    await whenIdle();
    assert.deepEqual([await listed(folder), await listed(after)], [expected, expected]);
  }

  /** The Explorer drops a name that is being typed when it redraws for an earlier change on the disk. */
  async function whenExplorerHasCaughtUp() {
    await code.command('workbench.files.action.collapseExplorerFolders');
    await code
      .view('workspace')
      .row(basename(mkdtempSync(path('0-'))))
      .waitFor();
  }

  async function pressF2({ folder, from, to }) {
    await whenExplorerHasCaughtUp();
    await code.run(
      ({ vscode, uriOf }, path) => vscode.commands.executeCommand('revealInExplorer', uriOf(path)),
      `${folder}/${from}`,
    );
    await code.page
      .locator('.explorer-folders-view .monaco-list:focus .monaco-list-row.focused', { hasText: from })
      .waitFor();
    await code.page.keyboard.press('F2');
    const input = code.page.locator('.explorer-folders-view input');
    await input.fill(to);
    await input.press('Enter');
  }

  /** As Git does it: the old file goes, and a new one is written. */
  function checkOut({ folder, from, before, after }) {
    const text = readFileSync(path(before));
    rmSync(path(folder, from), { recursive: true });
    mkdirSync(dirname(path(after)), { recursive: true });
    writeFileSync(path(after), text);
  }

  before(async () => {
    const config = {
      rules: [{ id: 'rule', pattern: '^rule', message: 'rule', files: '**/*.c' }],
      reports: [{ files: 'report.sarif' }],
      checks: [{ id: 'check', command: ['node', '-p', "fs.readFileSync('check.out','utf8')"] }],
    };
    code = await launch({
      files: {
        ...Object.fromEntries(cases.map(({ folder, before }) => [before, textOf(folder)])),
        'report.sarif': sarif('report', 2),
        'check.out': sarif('check', 3),
        'markers.json': JSON.stringify(config),
        'linted/old.lint': 'badword\n',
        'linted/kept.lint': 'badkept\n',
        'returning/gone.txt': 'one\n',
      },
      settings: { 'explorer.compactFolders': false, 'explorer.autoReveal': false },
    });
    const markerIds = [];
    for (const { before } of cases) {
      await mark(before, 'personal', 4);
      markerIds.push(await mark(before, 'shared', 5));
    }
    await code.command('markers.share', { markerIds });
    await code.command('markers.runCheck', 'check');
    await whenIdle();
    ids = await bookmarkIds();
  });

  for (const one of cases.filter(({ way }) => way !== 'stopped')) {
    const { way, change, folder, before, after } = one;
    it(`keeps every marker, once: ${change}, ${way}`, async () => {
      const isOpen = way.endsWith('open');
      await hasFollowed({ folder, after: before });
      if (isOpen) await code.open(before);
      await (way === 'checkout' ? checkOut : way.startsWith('F2') ? pressF2 : renameOnDisk)(one);
      await hasFollowed(one);
      // What a checkout does must leave the working tree clean.
      assert.ok(teamPaths().includes(way === 'checkout' ? before : after));
      if (!isOpen) return;

      await code.open(after);
      await code.run(({ vscode }) =>
        vscode.window.activeTextEditor.edit((edit) => edit.insert(new vscode.Position(0, 0), '\n')),
      );
      await hasFollowed(one, 1);
      const squiggles = await code.run(({ vscode }) =>
        vscode.languages.getDiagnostics(vscode.window.activeTextEditor.document.uri).map(({ message }) => message),
      );
      assert.deepEqual(squiggles.sort(), ['check', 'report', 'rule']);
      await code.command('workbench.action.files.revert');
      await code.command('workbench.action.closeAllEditors');
    });
  }

  it('keeps them when it is changed back', async () => {
    const one = cases.find(({ way }) => way === 'outside open');
    await code.open(one.after);
    renameOnDisk({ ...one, from: one.to, to: one.from });
    await hasFollowed({ ...one, after: one.before });
    renameOnDisk(one);
    await hasFollowed(one);
    await code.command('workbench.action.closeAllEditors');
  });

  it('keeps a marker on a whole file that is deleted, and returns in another spelling', async () => {
    ids = [...ids, await mark('returning/gone.txt', 'whole')].sort();
    rmSync(path('returning/gone.txt'));
    await eventually(async () => assert.deepEqual(await listed('returning'), ['returning/gone.txt:unplaced whole']));
    writeFileSync(path('returning/GONE.txt'), 'one\n');
    await eventually(async () => assert.deepEqual(await listed('returning'), ['returning/GONE.txt:undefined whole']));
  });

  it('keeps an extension’s problems, live or from Check Files', async () => {
    await code.run(
      ({ vscode }, source) => void new Function('__name', `return (${source})`)((named) => named)(vscode, () => []),
      String(startLinter),
    );
    await code.run(({ vscode, uriOf }) =>
      vscode.commands.executeCommand('markers.checkFiles', uriOf('linted/kept.lint')),
    );
    await code.open('linted/old.lint');
    const are = (expected) => eventually(async () => assert.deepEqual(await listed('linted'), expected));
    await are(['linted/kept.lint:0 badkept', 'linted/old.lint:0 badword']);
    await pressF2({ folder: 'linted', from: 'old.lint', to: 'Old.lint' });
    renameOnDisk({ folder: 'linted', from: 'kept.lint', to: 'Kept.lint' });
    await are(['linted/Kept.lint:0 badkept', 'linted/Old.lint:0 badword']);
    await code.command('workbench.action.closeAllEditors');
  });

  it('is another file where the disk holds both', async () => {
    // Windows takes two cases for one name, but not two normal forms.
    const [one, other] = isUnderWine ? ['twins/\u00e9.c', 'twins/e\u0301.c'] : ['twins/a.c', 'twins/A.c'];
    mkdirSync(path('twins'));
    for (const file of [one, other]) writeFileSync(path(file), `${file === one ? 'first' : 'second'}\n// TODO task\n`);
    await eventually(async () => assert.equal((await listed('twins')).length, 2));
    ids = [...ids, await mark(one, 'line', 0), await mark(one, 'whole')].sort();
    assert.deepEqual(await listed(other), [`${other}:1 TODO task`]);
    rmSync(path(one));
    const expected = [`${other}:1 TODO task`, `${one}:unplaced line`, `${one}:unplaced whole`].sort();
    await eventually(async () => assert.deepEqual(await listed('twins'), expected));
    await whenIdle();
    assert.deepEqual(await listed('twins'), expected);
  });

  describe('after a restart', () => {
    before(async () => {
      await whenIdle();
      await code.restart(() => {
        cases.filter(({ way }) => way === 'stopped').forEach(renameOnDisk);
        renameOnDisk({ folder: 'linted', from: 'Kept.lint', to: 'KEPT.lint' });
      });
      await whenIdle();
    });

    for (const way of WAYS) {
      it(`still has them: ${way}`, async () => {
        for (const one of cases.filter((other) => other.way === way)) {
          await hasFollowed(one);
          assert.ok(teamPaths().includes(way === 'checkout' ? one.before : one.after), one.change);
        }
      });
    }

    it('has the same bookmarks, and the problems of Check Files', async () => {
      assert.deepEqual(await bookmarkIds(), ids);
      assert.deepEqual(await listed('linted'), ['linted/KEPT.lint:0 badkept']);
    });

    it('has the fixes of a check', async () => {
      const fixed = await code.run(async ({ api }) => {
        const found = api.findMarkers().filter(({ attributes }) => attributes.code === 'check');
        const [resolution] = await api.getResolutions(found);
        return (await resolution.apply(found)).fixed;
      });
      assert.equal(fixed, cases.length);
      for (const { before, after } of cases) {
        assert.match(readFileSync(path(after), 'utf8'), /^let check;/m);
        assert.equal(existsSync(path(before)), false);
      }
    });
  });
});
