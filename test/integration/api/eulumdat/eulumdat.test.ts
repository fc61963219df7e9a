import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { api, eventually, open, until, write } from '../../../support/editor';
import { ldt, ZEROS } from '../../../support/eulumdat';
import { configure, freshFolder, replace, resetAll } from '../../../support/markers';

const LABEL = 'Fill in the direct ratios with an estimate';
const ESTIMATES = '0.159 0.233 0.271 0.335 0.386 0.460 0.516 0.562 0.629 0.677'.split(' ');

// Each character stands for a byte.
const STYLES = {
  'plain.ldt': (ratios) => ldt({ ratios }).join('\n'),
  'MARKED.LDT': (ratios) => `\xef\xbb\xbf${ldt({ ratios, name: 'Gr\xc3\xbcn' }).join('\r\n')}\r\n`,
  'wide.ldt': (ratios) =>
    Buffer.from(`\ufeff${ldt({ ratios, name: 'Grün' }).join('\r\n')}`, 'utf16le').toString('latin1'),
  'ansi.ldt': (ratios) =>
    ldt({ ratios, name: 'Gr\xfcn 30\xb0 \x80' })
      .join('\r\n')
      .replace(/(?<=\d)\./g, ','),
  'dos.ldt': (ratios) => ldt({ ratios, name: 'Gr\x81n' }).join('\r\n'),
};
const ansi = STYLES['ansi.ldt'];

let markers, root;
before(() => vscode.extensions.getExtension('marker-workbench.eulumdat')!.activate());
beforeEach(async () => {
  markers = await api();
  root = freshFolder();
});
afterEach(resetAll);

const put = (name, bytes) => write(`${root}/${name}`, Buffer.from(bytes, 'latin1'));
const bytesOf = ({ fsPath }) => readFileSync(fsPath, 'latin1');
async function found(count, type = 'problem') {
  await eventually(() => assert.equal(markers.findMarkers({ type }).length, count));
  return markers.findMarkers({ type });
}
async function fixAll(count) {
  const all = await found(count);
  const [resolution] = await markers.getResolutions(all.slice(0, 1));
  const { fixed, skipped } = await resolution.apply(all);
  return [fixed, ...new Set(skipped.map(({ reason }) => reason))];
}
async function fromLightBulb({ uri }, title) {
  const actions = await vscode.commands.executeCommand(
    'vscode.executeCodeActionProvider',
    uri,
    new vscode.Range(32, 0, 32, 0),
  );
  const { command } = actions.find((action) => action.title === title);
  await vscode.commands.executeCommand(command.command, ...command.arguments);
}

describe('The EULUMDAT example', () => {
  it('lists the problems of closed files by its own type and grouping', async () => {
    await put('sound.ldt', ldt().join('\n'));
    await put('other.txt', 'no photometry');
    await put('short.ldt', 'Maker');
    const broken = await put('broken.ldt', ldt({ ratios: ZEROS, planes: [[1, -1, 1]] }).join('\n'));
    await found(12, 'eulumdat.problem');
    const groups = markers.queryView('eulumdat');
    assert.deepEqual(
      groups.map(({ label, markers }) => `${label} ${markers.length}`),
      ['Structure 1', 'Values 1', 'Direct ratios 10'],
    );
    assert.deepEqual(
      groups[2].markers.map(({ attributes }) => attributes.roomIndex),
      [0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5],
    );
    assert.deepEqual(await markers.getResolutions(groups[2].markers), []);
    await eventually(() => assert.equal(vscode.languages.getDiagnostics(broken).length, 11));
  });

  it('fills all ten from one warning, and leaves other files alone', async () => {
    const other = await put('other.ldt', ansi(ZEROS));
    const { document } = await open(await put('a.ldt', ansi([])));
    await found(20);
    await fromLightBulb(document, LABEL);
    await document.save();
    assert.deepEqual([bytesOf(document.uri), bytesOf(other)], [ansi(ESTIMATES), ansi(ZEROS)]);
    await found(10);
  });

  it('fills the whole workspace and keeps every other byte, also after undo', async () => {
    const styles = [...Object.entries(STYLES), ['open.ldt', ansi]];
    const uris = await Promise.all(styles.map(([name, style]) => put(name, style(ZEROS))));
    const hold = (ratios) =>
      eventually(() =>
        assert.deepEqual(
          uris.map(bytesOf),
          styles.map(([, style]) => style(ratios)),
        ),
      );
    const { document } = await open(uris.at(-1));
    await found(60);
    await fromLightBulb(document, `${LABEL} (all in workspace)`);
    await hold(ESTIMATES);
    await found(0);

    await vscode.commands.executeCommand('undo');
    await found(60);
    await until(
      () => vscode.window.tabGroups.activeTabGroup.tabs.length === uris.length,
      'a tab for each unsaved file',
    );
    await vscode.workspace.saveAll();
    await hold(ZEROS);
  });
});

describe('A file that VS Code misreads', () => {
  it('is skipped while it has unsaved edits', async () => {
    const { document } = await open(await put('a.ldt', ansi(ZEROS)));
    await replace(document, 'Maker', 'Mine');
    const [fixed, reason] = await fixAll(10);
    assert.match(reason, /not valid utf8/);
    assert.deepEqual([fixed, document.lineAt(0).text, bytesOf(document.uri)], [0, 'Mine', ansi(ZEROS)]);
  });

  it('gets a rule’s fix in its declared charset, unless the fix follows other characters than ASCII', async () => {
    const xml = (body) => `<?xml version="1.0" encoding="ISO-8859-2"?>\n${body}`;
    const uri = await put('a.xml', xml('zl \xb3\n\xb3 zl\n'));
    await configure({
      rules: [{ id: 'zl', files: '**/*.xml', pattern: 'zl', fix: { label: 'Spell', replace: 'zł' } }],
    });
    const [fixed, reason] = await fixAll(2);
    assert.match(reason, /is iso88592, but VS Code opens it as utf8/);
    assert.deepEqual([fixed, bytesOf(uri)], [1, xml('z\xb3 \xb3\n\xb3 zl\n')]);
  });

  it('keeps its bytes when a task is ticked', async () => {
    const uri = await put('a.md', '# Caf\xe9\r\n- [ ] th\xe9\r\n');
    const [{ id }] = await found(1, 'task');
    await vscode.commands.executeCommand('markers.toggleDone', { markerIds: [id] });
    await eventually(() => assert.equal(bytesOf(uri), '# Caf\xe9\r\n- [x] th\xe9\r\n'));
  });

  it('keeps its bytes among more such files than VS Code holds open', async () => {
    const uris = await Promise.all(
      Array.from({ length: 70 }, (_, n) => put(`${n}.ldt`, ansi(ZEROS.map((_, i) => (i ? '0.5' : '0'))))),
    );
    assert.deepEqual(await fixAll(70), [70]);
    const expected = ansi(Array(10).fill('0.5').with(0, ESTIMATES[0]));
    await eventually(() => assert.deepEqual([...new Set(uris.map(bytesOf))], [expected]));
  });
});

it('completes contributes.markers in an extension’s package.json', async () => {
  const text = '{ "contributes": { "markers": {  } } }';
  const { document } = await open(`${root}/package.json`, text);
  const position = document.positionAt(text.indexOf('  ') + 1);
  await until(async () => {
    const { items } = await vscode.commands.executeCommand(
      'vscode.executeCompletionItemProvider',
      document.uri,
      position,
    );
    return items.some(({ label }) => label === 'markerTypes');
  }, 'the completion');
});
