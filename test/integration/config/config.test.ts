import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { api, eventually, open, until, uriOf, write } from '../../support/editor';
import { withSettings } from '../../support/fixing';
import { configure, freshFolder, messages, resetAll } from '../../support/markers';

const rule = (id) => ({ id, pattern: id, files: '*.txt' });

describe('markers.json', () => {
  beforeEach(() => write('a.txt', 'first second\n'));
  afterEach(resetAll);
  const matches = () => messages({ resource: uriOf('a.txt') });

  it('is reloaded when it changes on disk, also from .vscode', async () => {
    await write('.vscode/markers.json', JSON.stringify({ rules: [rule('first')] }));
    await eventually(async () => assert.deepEqual(await matches(), ['first']));
    await write('.vscode/markers.json', JSON.stringify({ rules: [rule('second')] }));
    await eventually(async () => assert.deepEqual(await matches(), ['second']));
    await vscode.workspace.fs.delete(uriOf('.vscode'), { recursive: true });
    await eventually(async () => assert.deepEqual(await matches(), []));
  });

  for (const [name, encode] of [
    ['a BOM and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ]) {
    it(`is read when saved with ${name}`, async () => {
      await write('markers.json', encode(JSON.stringify({ rules: [{ ...rule('first'), message: 'größe' }] }, null, 2)));
      await eventually(async () => assert.deepEqual(await messages(), ['größe']));
    });
  }

  const western = Buffer.from(JSON.stringify({ rules: [{ ...rule('first'), message: 'größe' }] }), 'latin1');

  it('is read when saved with Windows-1252, if files.encoding says so', () =>
    withSettings({ 'files.encoding': 'windows1252' }, async () => {
      await write('markers.json', western);
      await eventually(async () => assert.deepEqual(await messages(), ['größe']));
    }));

  it('says so when it is not valid in its encoding', async () => {
    const resource = await write('markers.json', western);
    await eventually(async () =>
      assert.match((await messages({ resource })).join(), /Save it as UTF-8, or set files\.encoding/),
    );
  });

  it('has each mistake as a diagnostic at its place, while the rest applies', async () => {
    const config = {
      markerTypes: [{ id: 'a', super: ['nowhere'] }],
      rules: [
        { ...rule('first'), severty: 'error' },
        { id: 'bad', pattern: '(' },
      ],
    };
    const uri = await configure(config);
    const lines = JSON.stringify(config, null, 2).split('\n');
    const marked = vscode.languages
      .getDiagnostics(uri)
      .map(({ range: { start, end } }) => lines[start.line].slice(start.character, end.character));
    assert.deepEqual(marked, ['"nowhere"', '"severty"', '"("']);
    assert.deepEqual(await matches(), ['first']);
  });

  it('keeps the last good configuration after a syntax error', async () => {
    await configure({ rules: [rule('first')] });
    const resource = await configure('{ "rules": [ { "id" "x" } ] }');
    assert.deepEqual(await messages({ resource }), ['Syntax error: colon expected.']);
    assert.deepEqual(await matches(), ['first']);
  });

  it('adds groupings that map attributes', async () => {
    await configure({
      rules: [rule('first'), rule('second')],
      groupings: [
        {
          id: 'area',
          entries: [
            { id: 'low', label: 'Low', priority: 1 },
            { id: 'high', label: 'High', priority: 2 },
          ],
          attributeGroupings: [{ type: 'problem', attribute: 'code', mappings: { second: 'high' }, default: 'low' }],
        },
      ],
    });
    const groups = (await api()).queryView('problems', { grouping: 'area' });
    assert.deepEqual(
      groups.map(({ label, markers }) => `${label}: ${markers[0].attributes.code}`),
      ['High: second', 'Low: first'],
    );
  });

  it('starts from a commented file that has no mistakes', async () => {
    await vscode.commands.executeCommand('markers.openConfiguration');
    const { document } = await until(() => vscode.window.activeTextEditor);
    await (await api()).whenIdle();
    assert.equal(document.uri.path, uriOf('markers.json').path);
    await until(() => document.languageId === 'jsonc');
    assert.match(document.getText(), /^\/\/ Marker Workbench/);
    assert.deepEqual(await messages(), []);
  });

  it('has completion and hover help', async () => {
    const { document } = await open('.vscode/markers.json', '{ "rules": [{ "pattern": "x",  }] }');
    const ask = (command, column) =>
      vscode.commands.executeCommand(command, document.uri, new vscode.Position(0, column));
    await eventually(async () => {
      const { items } = await ask('vscode.executeCompletionItemProvider', 30);
      assert.ok(items.some(({ label }) => (label.label ?? label) === 'severity'));
    });
    // The rule has no id, so the hover of that mistake can come first.
    const hovers = await ask('vscode.executeHoverProvider', 17);
    const help = hovers.flatMap(({ contents }) => contents.map(({ value }) => value)).join('\n');
    assert.match(help.replaceAll('&nbsp;', ' '), /regular expression/);
  });

  for (const [what, text] of [
    ['a list', '[{ "lat": 1 }]'],
    ['an object', '{ "version": 2, "places": [] }'],
    ['huge', `{ "markers": [${'1,'.repeat(3_000_000)}1] }`],
  ]) {
    it(`is in .vscode if the one at the top is someone else’s, and ${what}`, async () => {
      const { fsPath } = await configure(text);
      await vscode.commands.executeCommand('markers.openConfiguration');
      await until(() => vscode.window.activeTextEditor?.document.uri.path === uriOf('.vscode/markers.json').path);
      await write('.vscode/markers.json', JSON.stringify({ rules: [rule('first')] }));
      await eventually(async () => assert.deepEqual(await messages(), ['first']));
      assert.ok(readFileSync(fsPath, 'utf8') === text);
    });
  }

  it('lays its schema and language on no file of someone else’s', async () => {
    const show = async (text) => (await open(`${freshFolder()}/markers.json`, text)).document;
    const offered = async ({ uri }) => {
      const start = new vscode.Position(0, 1);
      const { items } = await vscode.commands.executeCommand('vscode.executeCompletionItemProvider', uri, start);
      return items.some(({ label }) => (label.label ?? label) === 'markerTypes');
    };
    for (const text of ['{  }', '{  "version": 1 }', '{"ru" }', '{  "rules": [], "rulez": [] }']) {
      const document = await show(text);
      await until(() => offered(document), `completions in ${text}`);
    }
    const foreign = [];
    for (const text of ['[1]', '{  "version": 2, "places": [] }', '{  "categories": [1], "markers": [] }']) {
      foreign.push(await show(text));
      assert.equal(await offered(foreign.at(-1)), false);
    }
    const { uri } = await show('{ "rules": 1 }');
    await until(() => vscode.languages.getDiagnostics(uri).length > 0, 'the schema’s complaint');
    for (const document of foreign)
      assert.deepEqual([document.languageId, vscode.languages.getDiagnostics(document.uri)], ['json', []]);
  });
});
