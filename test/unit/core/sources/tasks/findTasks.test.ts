import assert from 'node:assert/strict';
import { taskPrefilterOf } from '../../../../../src/core/sources/tasks/findTasks';
import { messagesIn, planWith, tasksIn } from './notation';

const CASES: [extension: string, text: string, ...messages: string[]][] = [
  ['py', 'TODO_LIST = 1 # DEBUG, TODO_LIST, todo, ÉTODO'],
  ['c', 'BUG(); // TODOS'],
  ['js', '// https://example.com/a#TODO www.example.com/BUG me@todo.org'],
  ['js', '// <https://example.com> TODO x', 'TODO x'],
  ['js', '/*\n * TODO x\n * y\n */', 'TODO x'],
  ['js', '// see below, TODO x', 'TODO x'],
  ['js', '/** @todo x **/', '@todo x'],
  ['js', '/*\n * TODO x   *\n */', 'TODO x'],
  ['c', '// TODO free char*', 'TODO free char*'],
  ['js', '// TODO', 'TODO'],
  ['js', '// TODO修复', 'TODO修复'],
  ['js', '// TODO at 12:30:45: retry', 'TODO at 12:30:45: retry'],
  ['js', '// TODO a FIXME b', 'TODO a', 'FIXME b'],
  ['js', '// TODO FIXME b', 'TODO b', 'FIXME b'],
  ['js', '// XXX/HACK: b', 'XXX: b', 'HACK: b'],
  ['js', '// TODO a\n//   b\n//   c\n// d\n//   e', 'TODO a b c'],
  ['js', '/// TODO a\n///  b\n///\n///  c', 'TODO a b'],
  ['js', '/**\n * TODO a\n *   b */', 'TODO a b'],
  ['js', '/* TODO a\n     b\n   c */', 'TODO a b'],
  ['js', '/* TODO a */\n//   b', 'TODO a'],
  ['js', '// TODO a\n//   BUG b', 'TODO a', 'BUG b'],
  ['js', '{ // TODO a\n      // b', 'TODO a'],
  ['py', 'x # TODO a\n  #   b\n  y #   c', 'TODO a b'],
  ['py', '\t# TODO a\n\t#\tb', 'TODO a b'],
  ['md', '- [ ] a\n* [ ] b\n+ [x] c\n1. [ ] d\n  > - [X] e <!-- TODO f -->', 'a', 'b', 'c', 'd', 'e', 'TODO f'],
  ['md', '[ ] a\n- [] b\n- [x](c)\n- [ ]\n```\n- [ ] d\n```\n<!--\n- [ ] e\n-->'],
  ['js', '// - [ ] a'],
];

for (const [extension, text, ...messages] of CASES) {
  it(`${extension}: ${JSON.stringify(text)}`, () => assert.deepEqual(messagesIn(`a.${extension}`, text), messages));
}

it('gives a task its attributes, and the range from its tag to the end of its message', () => {
  assert.deepEqual(tasksIn('a.ts', '\n"😀"; /* FIXME(@ops): a\n            b */'), [
    {
      type: 'task',
      range: { startLine: 1, startColumn: 9, endLine: 2, endColumn: 13 },
      attributes: {
        message: 'FIXME(@ops): a b',
        tag: 'FIXME',
        priority: 'high',
        done: false,
        owner: 'ops',
        userEditable: false,
      },
    },
  ]);
});

it('tells which checkboxes are done, and starts each at its box', () => {
  const found = tasksIn('a.md', '- [ ] a\n1. [X] b').map((task) => [task.attributes.done, task.range?.startColumn]);
  assert.deepEqual(found, [
    [false, 2],
    [true, 3],
  ]);
});

it('cuts a long message short', () => {
  assert.match(String(messagesIn('a.c', `// TODO ${'x'.repeat(5000)}`)[0]), /^TODO x{994}…$/);
});

it('uses the configured tags in place of the defaults, the longest first', () => {
  const plan = planWith({
    tags: [{ name: 'Note', ignoreCase: true }, { name: '!!' }, { name: '!!!', priority: 'high' }],
  });
  const found = tasksIn('a.c', '// TODO @todo\n// nOTE a\n//!!!b\n// notes', plan).map(({ attributes }) => attributes);
  assert.deepEqual(
    found.map(({ tag, message }) => `${tag}|${message}`),
    ['Note|nOTE a', '!!!|!!!b'],
  );
});

it('honours "files", "checkboxes" and "enabled"', () => {
  const text = '- [ ] a\n<!-- TODO b -->';
  assert.deepEqual(messagesIn('docs/a.md', text, planWith({ files: '!docs' })), []);
  assert.deepEqual(messagesIn('a.md', text, planWith({ files: '!docs', checkboxes: false })), ['TODO b']);
  assert.deepEqual(messagesIn('a.md', text, planWith({ tags: [] })), ['a']);
  assert.deepEqual(messagesIn('a.md', text, planWith({ enabled: false })), []);
});

it('reads a declared content type by its own comments, or by those of its base', () => {
  const plan = planWith({}, [
    { id: 'own', extensions: 'own', comments: { line: '~', block: ['~(', ')~'], nested: true, strings: ['|'] } },
    { id: 'child', extensions: '.kid', base: 'own' },
    { id: 'notes', fileNames: 'NOTES', base: 'markdown' },
  ]);
  const text = '|~ TODO no| ~( ~( )~ TODO a )~ // TODO no ~ TODO b';
  assert.deepEqual(messagesIn('a.own', text, plan), ['TODO a', 'TODO b']);
  assert.deepEqual(messagesIn('a.kid', text, plan), ['TODO a', 'TODO b']);
  assert.deepEqual(messagesIn('notes', '- [ ] a', plan), ['a']);
});

it('names the strings without which a file has no task', () => {
  const plan = planWith({ tags: [{ name: 'TODO' }] });
  assert.deepEqual(taskPrefilterOf(plan, 'a.c'), { needles: ['@todo', '\\todo', 'TODO'], ignoreCase: false });
  assert.deepEqual(taskPrefilterOf(plan, 'a.md').needles, ['@todo', '\\todo', 'TODO', '[ ]', '[x]', '[X]']);
  assert.deepEqual(taskPrefilterOf(plan).needles, [...taskPrefilterOf(plan, 'a.md').needles, 'todo::', 'Todo::']);
  assert.equal(taskPrefilterOf(planWith({ tags: [{ name: 'a', ignoreCase: true }] })).ignoreCase, true);
});
