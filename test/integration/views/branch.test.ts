import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import * as vscode from 'vscode';
import { api, eventually, open, uriOf, write } from '../../support/editor';
import { freshFolder, resetAll } from '../../support/markers';
import { ipynb } from '../../support/notebooks';
import { branchedIn } from '../../support/repository';
import { skipUnderWine } from '../../support/wine';

const run = (name, ...args) => vscode.commands.executeCommand(`markers.${name}`, ...args);
const todos = (...names) => names.map((name) => `// TODO ${name}\n`).join('');

describe('On This Branch', () => {
  before(function () {
    skipUnderWine(this, 'git');
  });

  let markers, root, repository;
  const namesOf = (group) => group.markers.map(({ attributes }) => attributes.message.replace('TODO ', ''));
  const rows = (options?) => markers.queryView('tasks', options).flatMap(namesOf).sort().join(' ');
  const settled = async (expected, options?) => {
    await markers.whenIdle();
    assert.equal(rows(options), expected);
  };

  beforeEach(async () => {
    markers = await api();
    root = freshFolder();
    await write(`${root}/a.js`, todos('old'));
    await write(`${root}/n.ipynb`, ipynb('print(1)'));
    repository = branchedIn(uriOf(root).fsPath);
    repository.commit({ 'a.js': todos('committed', 'old') }, 'Bo');
    await vscode.commands.executeCommand('git.openRepository', repository.top);
    await eventually(() => settled('committed old'));
  });
  afterEach(async () => {
    await run('tasks.clearFilters');
    await vscode.commands.executeCommand('git.close', uriOf(root));
    await resetAll();
    await markers.whenIdle();
  });

  it('follows typing, commits and the chosen base', async () => {
    assert.equal(rows({ filters: ['branch'] }), 'committed');
    await run('tasks.filters', ['branch']);
    const editor = await open(`${root}/a.js`);
    await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), todos('typed')));
    assert.doesNotMatch(rows(), /old/);
    await eventually(() => assert.equal(rows(), 'committed typed'));
    await editor.document.save();
    repository.commit();
    await settled('committed typed');

    await run('chooseBase', 'HEAD~1');
    await settled('typed');
    await run('chooseBase', 'nope');
    await settled('committed old typed');
    await run('chooseBase', '');
    await settled('committed typed');
    repository.git('branch', '--force', 'main', 'HEAD');
    await eventually(() => assert.equal(rows(), ''));
  });

  it('follows the unsaved cells of a notebook', async () => {
    repository.git('checkout', '-q', 'main');
    repository.commit({ 'n.ipynb': ipynb('# TODO cell') });
    await eventually(() => settled('cell old'));
    await run('tasks.filters', ['branch']);
    const notebook = await vscode.workspace.openNotebookDocument(uriOf(`${root}/n.ipynb`));
    await vscode.window.showNotebookDocument(notebook);
    const edit = new vscode.WorkspaceEdit();
    const cell = new vscode.NotebookCellData(vscode.NotebookCellKind.Code, '# TODO added', 'python');
    edit.set(notebook.uri, [vscode.NotebookEdit.insertCells(0, [cell])]);
    await vscode.workspace.applyEdit(edit);
    await eventually(() => settled('added'));
    await notebook.save();
    await settled('added');
  });

  it('groups by author, and knows what is mine', async () => {
    await write(`${root}/b.js`, todos('untracked'));
    await run('tasks.filters', ['mine']);
    await eventually(() => settled('untracked'));
    await run('tasks.clearFilters');
    const groups = () =>
      markers.queryView('tasks', { grouping: 'author' }).map((one) => `${one.label}: ${namesOf(one)}`);
    assert.deepEqual(groups(), ['Ana: old', 'Bo: committed', 'Me: untracked']);
    repository.commit({}, 'Cy');
    await markers.whenIdle();
    assert.deepEqual(groups(), ['Ana: old', 'Bo: committed', 'Cy: untracked']);

    await run('tasks.sortBy', 'age');
    await run('tasks.sortBy', 'age');
    await run('tasks.export', 'json', uriOf(`${root}/out.json`));
    await run('tasks.sortBy', '');
    assert.match(JSON.parse(readFileSync(uriOf(`${root}/out.json`).fsPath, 'utf8'))[0].attributes.message, /old/);
  });
});
