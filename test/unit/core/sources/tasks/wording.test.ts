// What counts as a task outside comments, what only looks like one, and where its words end.
import assert from 'node:assert/strict';
import { taskPrefilterOf } from '../../../../../src/core/sources/tasks/findTasks';
import { needleOffsets } from '../../../../../src/node/scan/tagSearch';
import { messagesIn, planWith, tasksIn } from './notation';

type Case = [extension: string, text: string, ...messages: string[]];

const CASES: Record<string, Case[]> = {
  Markdown: [
    ['md', 'TODO: a\n\n- FIXME b\n  1. TODO(c): d\n\n> TODO: e', 'TODO: a', 'FIXME b', 'TODO(c): d', 'TODO: e'],
    ['md', '**TODO:** a\n\n**TODO**: b\n\n- *TODO: c*\n\n[TODO] d', 'TODO: a', 'TODO: b', 'TODO: c', 'TODO d'],
    ['md', '__TODO__: call __init__', 'TODO: call __init__'],
    ['md', '# TODO\n## TODO list\n## TODO: a\nTODO\n====', 'TODO: a'],
    ['md', 'A TODO: a\n\nIt lists each of the\nTODO comments.\n\nTODO.md is b\n\n[TODO](c)\n\n_TODO_LIST_'],
    ['md', 'Some words.\nTODO a\nTODO b', 'TODO a', 'TODO b'],
    ['md', '```\nTODO: a\n```\n\n    TODO: b\n\n\tTODO: c\n\n`TODO: d`\n\n`e\nTODO: f`\n\n<pre>\nTODO: g\n</pre>'],
    [
      'md',
      '- a\n\n    TODO: b\n\n      TODO: c\n  ~~~\n  TODO: d\n  ~~~\n> ```\n> TODO: e\n\nTODO: f',
      'TODO: b',
      'TODO: f',
    ],
    ['md', '---\nTODO: a\n---\n<!--\nTODO: b\n-->\nTODO: c <!-- BUG d -->', 'TODO: b', 'TODO: c', 'BUG d'],
    ['md', '- [ ] TODO: a', 'TODO: a'],
    [
      'md',
      '> TODO: say why the\n> cache is off. More.\n\n- TODO: b c\n- d',
      'TODO: say why the cache is off.',
      'TODO: b c',
    ],
    ['mdx', '<A>\n\n    TODO: a\n\n</A>', 'TODO: a'],
    ['qmd', 'TODO: a\n```{r}\nTODO: b\n```', 'TODO: a'],
  ],
  docstrings: [
    ['py', '"""TODO: a"""\ndef f():\n    r\'\'\'B.\n\n    - FIXME c\n    A TODO: d\n    \'\'\'', 'TODO: a', 'FIXME c'],
    ['py', 'class A: "TODO: a"\nb = 1\n"""TODO: c""" # BUG d', 'TODO: a', 'TODO: c', 'BUG d'],
    ['py', 'a = """\nTODO: a\n"""\nf(\n  """TODO: b"""\n)\nc = \\\n  "TODO: c"\n"TODO: d".e()\nf"TODO: f"\nb"TODO: g"'],
    ['py', '"""A::\n\n    TODO: a\n\n>>> b\nTODO: c\n\n```\nTODO: d\n```\nTODO: e\n"""', 'TODO: e'],
    ['py', 'def f():\n    """TODO: keep the\n    order.\n    More.\n    """', 'TODO: keep the order.'],
    ['py', '"""\nTODO:\n    * a\n    * b\nc\n"""', 'TODO: * a * b'],
    ['py', '"""A.\n\n.. todo:: b\n"""', 'todo: b'],
    ['py', '"""! A.\n@todo b\n\\todo c\n"""', '@todo b', '\\todo c'],
  ],
  POD: [
    [
      'pl',
      '=head1 TODO\n\nTODO: a\n\nA TODO: b\n\n  TODO: c\n\n=item * FIXME d\n\n=cut\n# BUG e',
      'TODO: a',
      'FIXME d',
      'BUG e',
    ],
    ['pm', '1;\n__END__\nTODO: a\n# TODO b\n\n=pod\n\nB<TODO:> c\n\n=cut\n\nTODO: d', 'TODO: c'],
  ],
  'other spellings': [
    ['c', '/** \\todo a */\n//! @todo b\n// C:\\todo\\c \\todos\n"\\todo d";', '\\todo a', '@todo b'],
    ['tex', 'a\\todo{b {c}\nd} e \\todo[inline]{f} % \\todo g', '\\todo b {c} d', '\\todo f', '\\todo g'],
    ['tex', '\\todo a b % c', '\\todo a b'],
    [
      'tex',
      '\\newcommand{\\todo}[1]{a} \\def\\todo{b} \\verb|\\todo{c}| \\todos{d} \\begin{verbatim}\\todo{e}\\end{verbatim}',
    ],
    ['rst', '.. todo:: a\n   b\n\nc\n\n  .. Todo::\n     :class: d\n\n     e\n\n  f', 'todo: a b', 'Todo: e'],
    ['rst', '.. TODO:: a', 'TODO: a'],
    ['rst', 'Use .. todo:: a\n\n::\n\n  .. todo:: b\n\n.. code-block:: rst\n\n  .. todo:: c'],
  ],
  mentions: [
    ['go', '// like XXX-XXX-XXXX, (XXX) XXX-XXXX, 555-XXX-1234, 10.0.XXX.XXX, XXX XXX XXXX XXX@example.com or tmp-XXX'],
    ['go', '// pass context.TODO() here, context.TODO, Kind::BUG, $TODO, BUG(), `TODO`, docs/TODO or TODO.md'],
    ['go', '// TODO pass context.TODO() here', 'TODO pass context.TODO() here'],
    [
      'go',
      '// a.TODO: b\n// TODO(): c\n// TODO-12 d\n// XXX - e\n// XXX 2 f',
      'TODO: b',
      'TODO(): c',
      'TODO-12 d',
      'XXX - e',
      'XXX 2 f',
    ],
  ],
  'wrapped sentences': [
    [
      'js',
      '// TODO: retry when the server\n// answers with 503, e.g. under\n// load. Other words.\n// More.',
      'TODO: retry when the server answers with 503, e.g. under load.',
    ],
    ['js', '/**\n * TODO: move to the new\n * API soon\n *\n * other words\n */', 'TODO: move to the new API soon'],
    ['c', '/* TODO: ask the\n Kernel team */', 'TODO: ask the Kernel team'],
    ['py', '# TODO:\n# Drop this.', 'TODO: Drop this.'],
    ['py', '# FIXME: handle the case where\n# None is passed', 'FIXME: handle the case where None is passed'],
    ['go', '// TODO: remove\n// after the move.', 'TODO: remove after the move.'],
    ['js', '// TODO: stop serving\n// Internet Explorer.', 'TODO: stop serving Internet Explorer.'],
    ['js', '// TODO: a b.\n// c d', 'TODO: a b.'],
    ['js', '// TODO: a b\n//\n// c d', 'TODO: a b'],
    ['js', '// TODO: a b\n// Returns the user', 'TODO: a b'],
    ['js', '// TODO: a b\n// FIXME: c d\ne(); // f g', 'TODO: a b', 'FIXME: c d'],
    [
      'js',
      '// TODO: use a queue\n// if the list is long; it may be\n// for now',
      'TODO: use a queue if the list is long; it may be for now',
    ],
    ['js', '// TODO: a b\n//   c();', 'TODO: a b'],
    ['js', '// TODO: write it as\n//   c();', 'TODO: write it as c();'],
    ...[
      'const a = 1',
      'a.b(c)',
      'if (a) {',
      'return a;',
      'await a("b",',
      'import os',
      'from a import b',
      'def a(b):',
      'for a in b:',
      'a, b = c',
      'return a',
      'rm -rf a',
      'name: a',
      'a.bc',
      'a++',
      'validates :a, b: true',
      'static unsigned long int a;',
      'export default a',
      'kubectl apply -f a.yml',
      'select * from a',
      'return nil, err',
      '<div>',
      '@param a b',
      '- a',
      'eslint-disable-next-line',
    ].map((code): Case => ['js', `// TODO: bring this back\n// ${code}`, 'TODO: bring this back']),
  ],
};

for (const [kind, cases] of Object.entries(CASES)) {
  describe(kind, () => {
    for (const [extension, text, ...messages] of cases) {
      it(`${extension}: ${JSON.stringify(text)}`, () => {
        const path = `a.${extension}`;
        assert.deepEqual(messagesIn(path, text), messages);
        assert.deepEqual(tasksIn(path, text.replaceAll('\n', '\r\n')), tasksIn(path, text));
        if (messages.length > 0) assert.ok(needleOffsets(Buffer.from(text), taskPrefilterOf(planWith(), path)).length);
      });
    }
  });
}

it('gives a task in prose its owner, and the range from its tag to the end of its sentence', () => {
  const [task] = tasksIn('a.md', '- **FIXME(ann):** ask the\n  team. More');
  assert.deepEqual(task?.range, { startLine: 0, startColumn: 4, endLine: 1, endColumn: 7 });
  assert.deepEqual([task.attributes.owner, task.attributes.priority], ['ann', 'high']);
});

it('leaves out prose, and only prose, when "prose" is false', () => {
  const plan = planWith({ prose: false });
  assert.deepEqual(messagesIn('a.md', 'TODO: a\n\n<!-- TODO b -->\n- [ ] c', plan), ['TODO b', 'c']);
  assert.deepEqual(messagesIn('a.py', '"""TODO: a\n\n.. todo:: b"""\n# TODO c', plan), ['TODO c']);
  assert.deepEqual(messagesIn('a.pl', '=pod\n\nTODO: a\n\n=cut\n# TODO b', plan), ['TODO b']);
  assert.deepEqual(messagesIn('a.rst', '.. todo:: a', plan), ['todo: a']);
});

it('knows no other spelling of TODO when that is not a tag', () => {
  const plan = planWith({ tags: [{ name: 'NOTE' }] });
  assert.deepEqual(messagesIn('a.tex', '\\todo{a} % NOTE b', plan), ['NOTE b']);
  assert.deepEqual(messagesIn('a.rst', '.. todo:: a', plan), []);
});

it('lists the checkboxes of pull request and issue templates only on request', () => {
  const text = '- [ ] a\n<!-- TODO b -->';
  for (const path of [
    'PULL_REQUEST_TEMPLATE.md',
    'docs/issue_template.md',
    '.github/pull_request_template.md',
    '.github/PULL_REQUEST_TEMPLATE/a.md',
    'app/.GitHub/Issue_Template/bug.MD',
    '.gitlab/issue_templates/a.md',
    '.gitlab/merge_request_templates/Default.md',
  ]) {
    assert.deepEqual(messagesIn(path, text), ['TODO b'], path);
    assert.deepEqual(messagesIn(path, text, planWith({ templateCheckboxes: true })), ['a', 'TODO b'], path);
  }
  for (const path of ['.github/plan.md', 'my_issue_template.md', 'issue_templates/a.md']) {
    assert.deepEqual(messagesIn(path, text), ['a', 'TODO b'], path);
  }
});
