import assert from 'node:assert/strict';
import {
  changesOf,
  describeImport,
  importTodoTree,
} from '../../../../../src/core/sources/tasks/todoTree/importSettings';
import { scopeOf } from '../../../../support/todoTree';

const imported = (...scopes) =>
  importTodoTree(
    scopes.map((flat) => scopeOf(flat)),
    ['/home/me/shop'],
  );

it('carries tags and their looks over, and names every key and part that it does not', () => {
  const result = imported({
    'general.tags': ['FIXME', 'NOTE ', 'IDEA', 7],
    'general.statusBar': 'total',
    'tree.buttons.export': true,
    'highlights.defaultHighlight': { background: 'rgb(255, 0, 16)', opacity: 50 },
    'highlights.customHighlight': {
      'NOTE ': { icon: '$(note)', iconColour: 'Green' },
      IDEA: { icon: 'nothing', background: 'teal' },
      api: {},
    },
    'filtering.includeGlobs': ['*.c'],
    'filtering.excludeGlobs': ['**/env/*'],
    'filtering.includeHiddenFiles': 'yes',
    'regex.regex': '[[:alpha:]]($TAGS)',
    'regex.subTagRegex': '^:',
    'ripgrep.ripgrepArgs': '--max-columns=1000 --no-ignore',
  });
  assert.deepEqual(result.values['tasks.tags'], [
    { name: 'FIXME', priority: 'high', color: '#ff0010' },
    { name: 'NOTE', icon: 'note', gutterIcon: false, color: 'charts.green' },
    { name: 'IDEA' },
  ]);
  assert.deepEqual(result.leftOut.toSorted(), [
    '"api" in todo-tree.highlights.customHighlight',
    '--no-ignore in todo-tree.ripgrep.ripgrepArgs',
    'opacity in todo-tree.highlights.defaultHighlight',
    'the colour "teal" in todo-tree.highlights.customHighlight',
    'the icon "nothing" in todo-tree.highlights.customHighlight',
    'todo-tree.filtering.includeHiddenFiles',
    'todo-tree.general.statusBar',
    'todo-tree.regex.regex',
    'todo-tree.regex.subTagRegex',
    'todo-tree.tree.buttons.export',
  ]);
  assert.match(
    describeImport([result]),
    /^Imported 3 tags \(FIXME, NOTE, IDEA\), 2 highlights and 2 globs .* Not carried over: .*statusBar/,
  );
});

it('merges scopes as VS Code does, and prefers the keys of Better Todo Tree', () => {
  const user = { 'general.tags': ['A'], 'highlights.customHighlight': { A: { icon: 'bug' } } };
  const workspace = { 'general.tags': ['A', 'B'], 'highlights.customHighlight': { A: { foreground: 'red' } } };
  assert.deepEqual(imported(user, workspace).values['tasks.tags'], [
    { name: 'A', icon: 'bug', gutterIcon: false, color: 'charts.red' },
    { name: 'B' },
  ]);
  const better = scopeOf({ 'general.tags': ['C'], 'tree.flat': true }, 'better-todo-tree');
  const { values, leftOut } = importTodoTree([better, scopeOf({ 'general.tags': ['D'] })]);
  assert.deepEqual([values['tasks.tags'], leftOut], [[{ name: 'C' }], ['better-todo-tree.tree.flat']]);
  assert.deepEqual(imported({ tags: ['OLD'] }).values['tasks.tags'], [{ name: 'OLD' }]);
});

it('reads a glob that names the workspace folder', () => {
  const files = imported({ 'filtering.excludeGlobs': ['/home/me/shop/out/**', '**/shop/gen/**'] }).values[
    'tasks.files'
  ];
  assert.ok(files.includes('!out/**') && files.includes('!gen/**'));
});

it("writes only what a scope adds, keeps the user's own entries, and changes nothing the second time", () => {
  const [user, workspace] = [{ 'general.tags': ['A'] }, { 'filtering.ignoreGitSubmodules': true }];
  assert.deepEqual(
    changesOf(imported(user, workspace).values, imported(user).values, () => undefined),
    [['build.excludeSubmodules', true]],
  );
  const present = new Map([['tasks.tags', [{ name: 'A', icon: 'bug' }, { name: 'MINE' }]]]);
  const once = new Map(changesOf(imported(user).values, undefined, (key) => present.get(key)));
  assert.deepEqual(once.get('tasks.tags'), [{ name: 'A' }, { name: 'MINE' }]);
  assert.deepEqual(new Map(changesOf(imported(user).values, undefined, (key) => once.get(key))), once);
});

it("keeps the user's own tags when a workspace's list hides theirs", () => {
  const [user, workspace] = [{ 'general.tags': ['A'] }, { 'general.tags': ['B'] }];
  const hidden = () => [{ name: 'A' }, { name: 'MINE' }];
  assert.deepEqual(
    changesOf(imported(user, workspace).values, imported(user).values, () => undefined, hidden),
    [['tasks.tags', [{ name: 'B' }, { name: 'MINE' }]]],
  );
});
