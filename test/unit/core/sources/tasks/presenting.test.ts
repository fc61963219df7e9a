import assert from 'node:assert/strict';
import { annotate, lineDecorations } from '../../../../../src/core/presentation/annotations/layout';
import { menuTraitsOf } from '../../../../../src/core/presentation/listings/menuTraits';
import { rowIconOf } from '../../../../../src/core/presentation/listings/rowIcon';
import { boxOf } from '../../../../../src/core/sources/tasks/checkboxes';
import { marker, registryOf } from '../../presentation/annotations/fixtures';
import { tasksIn } from './notation';

const markersIn = (path, text) =>
  tasksIn(path, text).map(({ attributes, range }) => marker('task', attributes, { range }));

function inkIn(text: string, config = {}) {
  return lineDecorations(annotate(markersIn('a.c', text), registryOf(config)))
    .filter(({ part }) => part === 'text')
    .map(({ range, style }) => `${text.slice(range.startColumn, range.endColumn)} ${style.textStyle} ${style.color}`);
}

it('tints just the tag, in its colour', () => {
  assert.deepEqual(inkIn('// @todo a FIXME b'), [
    '@todo highlight markers.task',
    'FIXME highlight problemsErrorIcon.foreground',
  ]);
  assert.deepEqual(inkIn('// TODO a', { tasks: { tags: [{ name: 'TODO', color: '#f00' }] } }), ['TODO highlight #f00']);
});

it('lets an annotation replace the tint', () => {
  assert.deepEqual(inkIn('// TODO a', { annotations: [{ type: 'task', textStyle: 'none' }] }), []);
  assert.deepEqual(inkIn('// TODO a', { annotations: [{ type: 'task', textStyle: 'box' }] }), [
    'TODO a box markers.task',
  ]);
});

it("gives a row its tag's icon", () => {
  const registry = registryOf({
    tasks: { tags: [{ name: 'BUG', icon: 'bug', color: 'charts.red' }, { name: 'TODO' }] },
  });
  assert.deepEqual(
    markersIn('a.c', '// BUG a TODO b').map((task) => rowIconOf(task, registry)),
    [
      { icon: 'bug', color: 'charts.red' },
      { icon: 'tasklist', color: 'markers.task' },
    ],
  );
});

it('lets a checkbox be ticked, and not a comment', () => {
  const tasks = markersIn('a.md', '- [ ] a\n<!-- TODO b -->');
  assert.deepEqual(
    tasks.map((task) => menuTraitsOf(task, registryOf({})).includes('tickable')),
    [true, false],
  );
});

it('finds a box only while its line says the same', () => {
  const [task] = markersIn('a.md', '- [ ] a');
  assert.deepEqual(
    boxOf(task, () => '- [X] a'),
    { line: 0, column: 2, done: true },
  );
  for (const line of ['- [ ] b', ' - [ ] a', 'x [ ] a', ''])
    assert.equal(
      boxOf(task, () => line),
      undefined,
    );
});
