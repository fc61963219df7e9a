import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { api, eventually, projectRoot, uriOf, write } from '../../support/editor';
import { configure, messages, resetAll } from '../../support/markers';

const PROBLEM = 'com.example.lang.core.problem';
const KIND = { grouping: 'com.example.lang.ui.kind' };
const BY_KIND = ['Fatal Errors: fatal', 'Réglages: setup', 'Café Style: style', 'Other: plain'];
const read = async (path) => new TextDecoder().decode(await vscode.workspace.fs.readFile(uriOf(path)));

async function shown(view, options?) {
  const groups = (await api()).queryView(view, options);
  return groups.map(({ label, markers }) => `${label}: ${markers.map((one) => one.attributes.message).join(' ')}`);
}

describe('Eclipse plug-ins', () => {
  beforeEach(async () => {
    cpSync(join(projectRoot, 'test/fixtures/eclipse'), uriOf('plugins').fsPath, { recursive: true });
    await configure({ eclipsePlugins: ['plugins/*/plugin.xml'] });
    const resource = await write('a.txt', 'text');
    for (const [type, attributes] of [
      [PROBLEM, { message: 'fatal', severity: 'error', categoryId: 20 }],
      [PROBLEM, { message: 'style', severity: 'warning', categoryId: 80 }],
      [`${PROBLEM}.setup`, { message: 'setup', severity: 'error' }],
      ['org.eclipse.core.resources.problemmarker', { message: 'plain', severity: 'info' }],
    ]) {
      await (await api()).createMarker({ type, resource, attributes });
    }
    await (await api()).whenIdle();
  });
  afterEach(resetAll);

  it('group, filter and list markers under their full ids', async () => {
    assert.deepEqual(await shown('problems', KIND), BY_KIND);
    assert.deepEqual(await shown('com.example.lang.ui.view'), ['Now: fatal setup', 'Later: style']);
    assert.deepEqual(await shown('problems', { filters: ['com.example.lang.ui.errors'] }), ['Errors: fatal']);
    const builtIn = { grouping: 'org.eclipse.ui.ide.type', filters: ['org.eclipse.ui.ide.errorsFilter'] };
    assert.deepEqual(await shown('org.eclipse.ui.ide.problemsGenerator', builtIn), [
      'Language: fatal',
      'Setup Problem: setup',
    ]);
  });

  it('bind a filter to the code that is registered under its class name', async () => {
    const mine = () => shown('com.example.lang.ui.view', { filters: ['com.example.lang.ui.mine'] });
    assert.deepEqual(await mine(), ['Now: fatal setup', 'Later: style']);
    const filter = (await api()).registerFilter({ id: 'com.example.Mine', accepts: ({ type }) => type !== PROBLEM });
    assert.deepEqual(await mine().finally(() => filter.dispose()), ['Now: setup']);
  });

  it('follow their files, and mark one that cannot be read', async () => {
    await write('plugins/ui/plugin.properties', 'fatal=Deadly');
    await eventually(async () => assert.equal((await shown('problems', KIND))[0], 'Deadly: fatal'));

    const resource = await write('plugins/new/plugin.xml', '<plugin/>');
    await eventually(async () => assert.match((await messages({ resource })).join(), /no META-INF\/MANIFEST\.MF/));
    await write('plugins/new/META-INF/MANIFEST.MF', 'Bundle-SymbolicName: n;singleton:=true');
    await (await api()).whenIdle();
    assert.deepEqual(await messages({ resource }), []);
  });

  it('have a list of what was not carried over, which stays true', async () => {
    await vscode.commands.executeCommand('markers.showNotCarriedOver');
    const { document } = vscode.window.activeTextEditor;
    await eventually(() => assert.match(document.getText(), /field com\.example\.OwnerField.*"lang\.missing"/s));
    const field = (await api()).registerField({ id: 'com.example.OwnerField', compute: () => 'me' });
    await eventually(() => assert.doesNotMatch(document.getText(), /OwnerField/));
    field.dispose();
    await eventually(() => assert.match(document.getText(), /OwnerField/));
    await configure({ eclipsePlugins: 'plugins/core' });
    await eventually(() => assert.equal(document.getText(), 'Everything was carried over.\n'));
  });

  it('give the same views once converted', async () => {
    await vscode.commands.executeCommand('markers.convertPluginXml');
    const { eclipsePlugins, ...converted } = JSON.parse(await read('markers.json'));
    assert.deepEqual(eclipsePlugins, ['plugins/*/plugin.xml']);
    await configure(converted);
    assert.deepEqual(await shown('problems', KIND), BY_KIND);
    assert.deepEqual(await shown('com.example.lang.ui.view'), ['Now: fatal setup', 'Later: style']);
  });
});
