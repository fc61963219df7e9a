import assert from 'node:assert/strict';
import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { removeFolder } from '../../support/disk';
import { api, open, reset, until, uriOf, write } from '../../support/editor';
import { gitIn } from '../../support/repository';
import { expectFound, NO_VAR, ruleMarkers, writeAll, writeRules } from '../../support/rules';
import { skipUnderWine } from '../../support/wine';

const pathOf = (path) => uriOf(path).fsPath;
const insert = (editor, text) => editor.edit((edit) => edit.insert(new vscode.Position(0, 0), text));
const changedSettings = [];

function set(key, value, languageId?) {
  const settings = vscode.workspace.getConfiguration(undefined, languageId && { languageId });
  const update = (to) => settings.update(key, to, vscode.ConfigurationTarget.Global, Boolean(languageId));
  changedSettings.push(() => update(undefined));
  return update(value);
}

/** Writes the files and then the rule, so that a full build finds them. */
async function build(files) {
  await writeAll(files);
  await writeRules([NO_VAR]);
}

before(reset);
afterEach(async () => {
  await reset();
  for (const undo of changedSettings.splice(0)) await undo();
  await expectFound();
});

it('marks closed files, and publishes the markers as diagnostics', async () => {
  await build({ 'closed/a.txt': 'x\r\n  var a', 'node_modules/b.txt': 'var b', 'c.bin': 'var c\0\0' });
  await expectFound('closed/a.txt:2:3 a');
  const [{ type, attributes }] = await ruleMarkers();
  assert.equal(type, 'problem');
  assert.deepEqual({ ...attributes }, { message: 'a', severity: 'warning', code: 'no-var', source: 'markers' });
  await until(() => vscode.languages.getDiagnostics(uriOf('closed/a.txt')).length === 1, 'the diagnostic');
});

it('follows unsaved edits, keeps ids, and goes back to the disk when they are dropped', async () => {
  await build({ 'edited.txt': 'var a' });
  await expectFound('edited.txt:1:1 a');
  const [{ id }] = await ruleMarkers();
  const editor = await open('edited.txt');
  await insert(editor, 'var b\n');
  assert.equal((await ruleMarkers()).length, 2, 'whenIdle waits for the scan');
  await expectFound('edited.txt:1:1 b', 'edited.txt:2:1 a');
  assert.equal((await ruleMarkers()).find(({ attributes }) => attributes.message === 'a').id, id);

  await writeRules([{ ...NO_VAR, message: '$1!' }]);
  await expectFound('edited.txt:1:1 b!', 'edited.txt:2:1 a!');
  await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  await expectFound('edited.txt:1:1 a!');
});

it('follows files and folders that other programs create, change, rename and delete', async () => {
  await build({ 'disk/a.txt': 'var a' });
  await expectFound('disk/a.txt:1:1 a');
  writeFileSync(pathOf('disk/a.txt'), '\nvar b');
  await expectFound('disk/a.txt:2:1 b');
  mkdirSync(pathOf('disk/deep/er'), { recursive: true });
  writeFileSync(pathOf('disk/deep/er/é #1%.txt'), 'var c');
  await expectFound('disk/a.txt:2:1 b', 'disk/deep/er/é #1%.txt:1:1 c');
  renameSync(pathOf('disk'), pathOf('moved'));
  await expectFound('moved/a.txt:2:1 b', 'moved/deep/er/é #1%.txt:1:1 c');
  await removeFolder(pathOf('moved/deep'));
  await expectFound('moved/a.txt:2:1 b');
});

it('follows an open file that is renamed, and then deleted', async () => {
  await build({ 'old.txt': 'var a' });
  await open('old.txt');
  const edit = new vscode.WorkspaceEdit();
  edit.renameFile(uriOf('old.txt'), uriOf('new.txt'));
  await vscode.workspace.applyEdit(edit);
  await expectFound('new.txt:1:1 a');
  rmSync(pathOf('new.txt'));
  await expectFound();
});

it('drops the markers of a rule that is removed', async () => {
  await write('two.txt', 'var a; let b');
  const noLet = { id: 'no-let', pattern: 'let' };
  await writeRules([NO_VAR, noLet]);
  await expectFound('two.txt:1:1 a', 'two.txt:1:8 no-let');
  await writeRules([noLet]);
  await expectFound('two.txt:1:8 no-let');
  await writeRules([]);
  await expectFound();
});

it('honours .gitignore as it changes, for open files too', async () => {
  await build({ '.git/HEAD': '', '.gitignore': 'a.txt', 'git/a.txt': 'var a', 'git/b.txt': 'var b' });
  await open('git/a.txt');
  await expectFound('git/b.txt:1:1 b');
  await write('git/.gitignore', '!a.txt\nb.txt');
  await expectFound('git/a.txt:1:1 a');
  // On Windows, a folder that is watched may outlast its deletion.
  renameSync(pathOf('.git'), pathOf('former'));
  await expectFound('git/a.txt:1:1 a', 'git/b.txt:1:1 b');
});

it('scans what git tracks although it is ignored, and follows the index', async function () {
  skipUnderWine(this, 'git');
  // VS Code's Git extension would go on running Git in the repository after the test has removed it.
  await set('git.enabled', false);
  const { git } = gitIn(uriOf().fsPath);
  git('init', '--quiet', '--template=');
  await writeAll({ '.gitignore': 'made/', 'made/a.txt': 'var a', 'made/b.txt': 'var b', 'made/c.txt': 'var c' });
  git('add', '-f', 'made/a.txt');
  await writeRules([NO_VAR]);
  await expectFound('made/a.txt:1:1 a');
  await write('made/a.txt', 'var z');
  await expectFound('made/a.txt:1:1 z');
  await open('made/c.txt');
  git('add', '-f', 'made/b.txt', 'made/c.txt');
  await expectFound('made/a.txt:1:1 z', 'made/b.txt:1:1 b', 'made/c.txt:1:1 c');
  git('rm', '--quiet', '--cached', '-f', 'made/a.txt', 'made/c.txt');
  await expectFound('made/b.txt:1:1 b');
});

it('honours files.exclude and search.exclude as they change', async () => {
  await build({ 'gen/a.txt': 'var a', 'b.out': 'var b', 'c.out': 'var c' });
  await expectFound('gen/a.txt:1:1 a', 'b.out:1:1 b', 'c.out:1:1 c');
  await set('search.exclude', { gen: true });
  await expectFound('b.out:1:1 b', 'c.out:1:1 c');
  await set('files.exclude', { '**/*.out': { when: '$(basename).in' } });
  await write('b.in', '');
  await expectFound('c.out:1:1 c');
});

it('honours its own exclusions and size limit', async () => {
  await set('search.exclude', { kept: true });
  await set('markers.build.exclude', { kept: false, dropped: true });
  await build({ 'kept/a.txt': 'var a', 'dropped/b.txt': 'var b', 'large.txt': 'var c'.padEnd(2000) });
  await expectFound('kept/a.txt:1:1 a', 'large.txt:1:1 c');
  await set('markers.build.maxFileSize', 0.001);
  await expectFound('kept/a.txt:1:1 a');
});

it('marks a linked file once, under whichever name it is edited', async function () {
  skipUnderWine(this, 'links');
  await write('real/a.txt', 'var a');
  symlinkSync(pathOf('real'), pathOf('link'), 'junction');
  await writeRules([NO_VAR]);
  await expectFound('real/a.txt:1:1 a');
  await insert(await open('link/a.txt'), 'var b\n');
  await expectFound('real/a.txt:1:1 b', 'real/a.txt:2:1 a');
});

const utf16 = (text) => Buffer.from(text, 'utf16le');
const shiftJis = Buffer.concat([Buffer.from('82a082a2', 'hex'), Buffer.from(' var a')]);

for (const [name, bytes, column, ...setting] of [
  ['utf8-mark.txt', Buffer.from('\ufeff😀 var a'), 4],
  ['utf16le-mark.txt', utf16('\ufeff😀 var a'), 4],
  ['utf16be-mark.txt', utf16('\ufeff😀 var a').swap16(), 4],
  ['utf16le.txt', utf16('é var a'), 3],
  ['broken.txt', shiftJis, 6],
  ['shiftjis.txt', shiftJis, 4, 'files.encoding', 'shiftjis'],
  ['by-language.bat', shiftJis, 4, 'files.encoding', 'shiftjis', 'bat'],
]) {
  it(`gives closed ${name} the range that it has in the editor`, async () => {
    if (setting.length > 0) await set(...setting);
    await build({ [name]: bytes });
    await expectFound(`${name}:1:${column} a`);
    const [{ range }] = await ruleMarkers();
    assert.equal((await open(name)).document.getText(range), 'var a');
  });
}

it('stops a runaway rule, says so at its pattern, and keeps the others', async () => {
  const markers = await api();
  const errors = () => markers.findMarkers({ resource: uriOf('markers.json') });
  await writeAll({ 'runaway.txt': `${'a'.repeat(60)}! var b`, 'harmless.txt': 'aa' });
  const config = await writeRules([NO_VAR, { id: 'slow', pattern: '(a+)+$' }]);
  const [error] = await until(() => errors().length > 0 && errors(), 'the error');
  assert.equal(error.attributes.severity, 'error');
  assert.match(error.attributes.message, /"slow" was stopped.* runaway\.txt/);
  const text = Buffer.from(await vscode.workspace.fs.readFile(config)).toString();
  const { start, end } = error.range;
  assert.equal(text.split('\n')[start.line].slice(start.character, end.character), '"(a+)+$"');
  await expectFound('runaway.txt:1:63 b');

  // The rules are the same, so no new build tries the pattern again.
  await write('markers.json', `// A comment\n${text}`);
  await until(() => errors()[0]?.range.start.line === start.line + 1, 'the error to move');
  assert.equal(errors()[0].id, error.id);

  await writeRules([NO_VAR, { id: 'slow', pattern: 'a+$' }]);
  await expectFound('runaway.txt:1:63 b', 'harmless.txt:1:1 slow');
  assert.deepEqual(errors(), []);
});
