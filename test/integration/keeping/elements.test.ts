import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { api, eventually, open, until, write } from '../../support/editor';
import { configure, current, freshFolder, lineOf, replace, resetAll } from '../../support/markers';

const TOTAL = '  total() {\n    const sum = HERE;\n    return sum;\n  }\n';
const CART = `declare const HERE: number;\nexport class Cart {\n${TOTAL}  clear() {\n    return [1].map(() => HERE);\n  }\n}\n`;

describe('Elements', () => {
  let markers, folder;
  const run = (name, ...args) => vscode.commands.executeCommand(`markers.${name}`, ...args);
  const groups = () => markers.queryView('problems', { grouping: 'element' });
  const elements = () => groups().map(({ label }) => label);
  async function settlesOn(expected) {
    await markers.whenIdle();
    assert.deepEqual(elements(), expected);
  }
  async function bookmarkTotal() {
    const editor = await open(`${folder}/cart.ts`, CART);
    await markers.whenIdle();
    editor.selection = new vscode.Selection(3, 12, 3, 12);
    await run('bookmarkSymbol');
    return { editor, document: editor.document, bookmark: markers.findMarkers({ type: 'bookmark' })[0] };
  }

  beforeEach(async () => {
    markers = await api();
    folder = freshFolder();
    await configure({ rules: [{ id: 'here', files: '**/*.{ts,txt}', pattern: 'HERE(?!:)', message: 'here' }] });
  });
  afterEach(async () => {
    await run('problems.groupBy', 'severity');
    await resetAll();
  });

  it('group the problems of an open file, and follow unsaved edits', async () => {
    const { document } = await open(`${folder}/cart.ts`, CART);
    await settlesOn(['Cart.clear', 'Cart.total']);
    await replace(document, 'Cart', 'Basket');
    await settlesOn(['Basket.clear', 'Basket.total']);
  });

  it('are revealed by their name', async () => {
    const editor = await open(`${folder}/cart.ts`, CART);
    await settlesOn(['Cart.clear', 'Cart.total']);
    await replace(editor.document, 'export', '\n\nexport');
    await run('revealElement', { markerIds: [groups()[1].markers[0].id] });
    await eventually(() => assert.equal(editor.document.getText(editor.selection), 'total'));
  });

  it('come late from a server with flat symbols, and never from an overtaken answer', async () => {
    const { document } = await open(`${folder}/a.txt`, 'outer\n  old HERE\n');
    await settlesOn(['Other']);
    const answers = [];
    const provider = vscode.languages.registerDocumentSymbolProvider(
      { pattern: `**/${folder}/*` },
      {
        provideDocumentSymbols() {
          const symbol = (line, name) =>
            new vscode.SymbolInformation(
              name,
              vscode.SymbolKind.Class,
              '',
              new vscode.Location(document.uri, new vscode.Range(line, 0, 2, 0)),
            );
          const symbols = [symbol(0, 'outer'), symbol(1, document.lineAt(1).text.trim().split(' ')[0])];
          return new Promise((resolve) => answers.push(() => resolve(symbols)));
        },
      },
    );
    try {
      await until(() => answers.length > 0, 'the question to be asked again');
      await replace(document, 'old', 'new');
      await until(() => {
        assert.notDeepEqual(elements(), ['outer.old']);
        answers.shift()?.();
        return elements()[0] === 'outer.new';
      });
    } finally {
      provider.dispose();
    }
  });

  it('load closed files only for a view that shows them, and 30 at most', async () => {
    for (let n = 0; n < 35; n++) await write(`${folder}/f${n}.ts`, `export function f() {\n  // HERE\n}\n`);
    const loaded = () => vscode.workspace.textDocuments.filter(({ uri }) => uri.path.includes(`/${folder}/`)).length;
    await until(() => groups()[0]?.markers.length === 35);
    await settlesOn(['Other']);
    assert.equal(loaded(), 0);
    await run('problems.groupBy', 'element');
    await settlesOn(['f', 'Other']);
    assert.deepEqual([loaded(), groups()[0].markers.length], [30, 30]);
  });

  it('keep a bookmark on a symbol that is moved and rewritten', async () => {
    const { document, bookmark } = await bookmarkTotal();
    assert.deepEqual(
      [bookmark.attributes.symbol, document.getText(bookmark.range)],
      ['class:Cart/method:total', 'total'],
    );
    await replace(document, TOTAL, '');
    await markers.whenIdle();
    assert.equal(await lineOf(bookmark), 'unplaced');
    const rewritten = 'public async total<T>(rebate: T, currency = "EUR"): Promise<void> {}';
    await replace(document, '  }\n}', `  }\n  ${rewritten}\n}`);
    await markers.whenIdle();
    assert.equal(await lineOf(bookmark), rewritten);
    assert.equal(document.getText((await current(bookmark)).range), 'total');
  });

  it('keep it through a rename, and let it be toggled off', async () => {
    const { document, bookmark } = await bookmarkTotal();
    await replace(document, 'total', 'amount');
    await markers.whenIdle();
    assert.equal((await current(bookmark)).attributes.symbol, 'class:Cart/method:amount');
    await run('bookmarkSymbol');
    assert.deepEqual(markers.findMarkers({ type: 'bookmark' }), []);
  });

  it('leave the symbol’s bookmark of another list alone', async () => {
    await bookmarkTotal();
    await run('chooseBookmarkList', 'review');
    const lists = () => markers.findMarkers({ type: 'bookmark' }).map(({ attributes }) => attributes.list ?? '');
    try {
      await run('bookmarkSymbol');
      assert.deepEqual(lists().sort(), ['', 'review']);
      await run('bookmarkSymbol');
      assert.deepEqual(lists(), ['']);
    } finally {
      await run('chooseBookmarkList', '');
    }
  });

  it('leave it unplaced while its file is gone', async () => {
    const { document, bookmark } = await bookmarkTotal();
    await vscode.workspace.fs.delete(document.uri);
    await until(async () => (await current(bookmark)).unplaced);
    await markers.whenIdle();
    assert.equal(await lineOf(bookmark), 'unplaced');
  });

  it('let go of a bookmark that is moved by hand', async () => {
    const { bookmark } = await bookmarkTotal();
    await run('moveToCursor', { markerIds: [bookmark.id] });
    await markers.whenIdle();
    assert.equal(await lineOf(bookmark), 'const sum = HERE;');
  });
});
