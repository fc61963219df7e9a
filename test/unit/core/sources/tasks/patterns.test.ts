import assert from 'node:assert/strict';
import { parseConfigFile } from '../../../../../src/core/declarations/configFile';
import { Folders } from '../../../../../src/core/model/markers/folders';
import { isListable, makeMarker, Owner } from '../../../../../src/core/model/markers/marker';
import { styleOf } from '../../../../../src/core/presentation/annotations/style';
import { buildRegistry } from '../../../../../src/core/registry/registry';
import { isCheckbox, tagOf, tagRangeOf } from '../../../../../src/core/registry/taskMarkers';
import { patternNameAt, patternPlaceAt, planOf } from '../../../../../src/core/sources/scan/plan';
import { needsFullSearch, scan } from '../../../../../src/core/sources/scan/scan';
import { messagesIn, planWith, tasksIn } from './notation';

const ROOT = 'file:///w';
const MACRO = { pattern: String.raw`(?<tag>todo!)\((?:"(?<message>[^"]*)")?`, in: 'code' };
const FULL = { pattern: String.raw`(?<tag>$TAGS)\[(?<subTag>\w+)\] @(?<owner>\w+): (?<message>.*)`, in: 'comments' };

/** Each task as `tag|owner|subTag|message`. */
const found = (path, text, tasks) =>
  tasksIn(path, text, planWith(tasks)).map(({ attributes: a }) => [a.tag, a.owner, a.subTag, a.message].join('|'));

for (const [what, text, patterns, ...expected] of [
  ['a macro in code', 'fn a() { todo!("parse") }\nfn b() { todo!() }', [MACRO], 'todo!|||parse', 'todo!|||todo!() }'],
  ['code only', '// todo!("no")', [MACRO]],
  ['every group, and a task only once', '// TODO[db] @ann: retry', [FULL], 'TODO|ann|db|retry'],
  ['no closer in a message', '/* BUG[db] @ann: retry */ a();', [FULL], 'BUG|ann|db|retry'],
  ['comments only', 'let a = "TODO[db] @ann: retry";', [FULL]],
  ['a comment after a match in a string', '"NB: a"; // NB: b', [{ pattern: 'NB: .*', in: 'comments' }], 'TODO|||NB: b'],
  ['the first of two patterns', '// ask a', [{ pattern: 'ask', tag: 'Q' }, { pattern: 'ask' }], 'Q|||ask a'],
  ['a declared tag in another case', '// fixme a', [{ pattern: '(?<tag>fixme)' }], 'FIXME|||fixme a'],
  ["the tag's wording", '// TODO(ann) a\n//   b', [{ pattern: '// *$TAGS' }], 'TODO|ann||TODO(ann) a b'],
  ['@todo once', '/** @todo a */', [{ pattern: '(?<tag>todo) (?<message>.*)' }], 'TODO|||a'],
  ['another tag on the line', '// FIXME a TODO b', [{ pattern: '.*(?<tag>TODO)' }], 'FIXME|||FIXME a', 'TODO|||TODO b'],
  ['whole words for $TAGS', 'TODOS DEBUG', [{ pattern: '$TAGS' }]],
  ['nothing for an empty match', 'a b', [{ pattern: 'x*' }, { pattern: ' ' }]],
  [
    'only the chosen files',
    'todo!()',
    [
      { ...MACRO, files: '*.c' },
      { ...MACRO, contentType: 'python' },
    ],
  ],
]) {
  it(`a pattern finds ${what}`, () => {
    assert.deepEqual(found('a.rs', text, { patterns }), expected);
    assert.deepEqual(found('a.rs', text.replaceAll('\n', '\r\n'), { patterns }), expected);
  });
}

it('leaves a checkbox as it is, and stays out of the files that configure it', () => {
  assert.deepEqual(found('a.md', '- [x] a', { patterns: [{ pattern: '- \\[.\\]' }] }), ['[x]|||a']);
  for (const path of ['markers.json', '.vscode/settings.json'])
    assert.deepEqual(found(path, '"later"', { patterns: [{ pattern: 'later' }] }), []);
});

it('counts a tag where the position says', () => {
  const text = '// todo a bug\n\n// a bug\n/*\n * - BUG b\n */\n// c // HACK: d';
  const tags = ['TODO', 'BUG', 'HACK'].map((name) => ({ name, ignoreCase: true }));
  assert.deepEqual(messagesIn('a.c', text, planWith({ tags, position: 'start' })), ['todo a bug', 'BUG b', 'HACK: d']);
  const patterns = [{ pattern: '$TAGS:' }];
  assert.deepEqual(messagesIn('a.c', text, planWith({ tags, position: 'patterns', patterns })), ['HACK: d']);
});

it('takes a sub-tag from the words after a tag', () => {
  assert.deepEqual(
    found('a.c', '// TODO [db] a\n// @todo [ui] b\n// TODO c [no]', { subTagPattern: '^\\[(\\w+)\\]' }),
    ['TODO||db|TODO [db] a', 'TODO||ui|@todo [ui] b', 'TODO|||TODO c [no]'],
  );
});

it('reads a file with no tag only if a pattern is for it', () => {
  const plan = planWith({ patterns: [{ ...MACRO, files: '**/*.rs' }], files: '!gen' });
  assert.deepEqual(
    ['a.rs', 'a.c', 'gen/a.rs'].map((path) => needsFullSearch(plan, path)),
    [true, false, false],
  );
  assert.equal(needsFullSearch(planWith({ subTagPattern: '(a)' }), 'a.rs'), false);
});

it('gives up on a pattern that matches everything', () => {
  assert.throws(
    () => found('a.c', 'a\n'.repeat(100_001), { patterns: [{ pattern: '.' }] }),
    /more than 100,000 matches/,
  );
});

function load(config) {
  const file = parseConfigFile(JSON.stringify(config));
  const contribution = { origin: 'markers.json', folder: ROOT, declarations: file.declarations };
  const registry = buildRegistry([contribution], new Folders([{ resource: ROOT, name: 'w' }]));
  const markersIn = (path, text) =>
    scan(planOf(registry, ROOT), path, text).map((one) =>
      makeMarker({ ...one, owner: Owner.scan, resource: `${ROOT}/${path}` }),
    );
  return { registry, markersIn, mistakes: registry.mistakes.get(contribution) ?? [] };
}

it('reports each mistake at its place, and keeps the sound patterns', () => {
  const patterns = [
    { pattern: '(' },
    { pattern: 'a', flags: 'x' },
    { pattern: '(?<subtag>a)' },
    { pattern: 'a', contentType: 'rusty' },
    MACRO,
  ];
  const { registry, mistakes } = load({ tasks: { patterns, subTagPattern: 'a' } });
  assert.deepEqual(
    mistakes.map(({ path }) => path.slice(1).join('.')),
    ['patterns.0.pattern', 'patterns.1.flags', 'patterns.2.pattern', 'patterns.3.contentType', 'subTagPattern'],
  );
  assert.equal(mistakes[0].message, 'Invalid regular expression: Unterminated group.');
  assert.deepEqual(registry.tasks.get(ROOT).patterns, [MACRO]);
});

it('numbers its patterns after the rules for the guard, which can name, place and leave out each', () => {
  const { registry } = load({
    rules: [{ id: 'r', pattern: 'zzz' }],
    tasks: { patterns: [{ pattern: '(' }, { pattern: 'ask' }], subTagPattern: '(a)' },
  });
  const plan = planOf(registry, ROOT);
  assert.deepEqual(
    [0, 1, 2].map((index) => `${patternNameAt(plan, index)} ${patternPlaceAt(registry, ROOT, index).path.join('.')}`),
    [
      'The rule "r" rules.0.pattern',
      'The task pattern /ask/ tasks.patterns.1.pattern',
      'The sub-tag pattern /(a)/ tasks.subTagPattern',
    ],
  );
  const without = (stopped) =>
    scan(plan, 'a.c', '// TODO a\nask', { beforeRule: (index) => index !== stopped }).map(
      ({ attributes }) => attributes.subTag ?? '',
    );
  assert.deepEqual([0, 1, 2].map(without), [['a', ''], ['a'], ['', '']]);
});

it("lists a group's tags as one, tints each as it is written, and keeps unlisted ones out of lists", () => {
  const tags = [
    { name: 'FIXME', priority: 'high', color: 'charts.red' },
    { name: 'FIX', group: 'FIXME' },
    { name: 'NOTE', listed: false },
    { name: '[x]', listed: false },
  ];
  const { registry, markersIn } = load({ tasks: { tags, patterns: [MACRO] } });
  const [fix, note, macro, box] = markersIn('a.rs', '// FIX a\n// NOTE b\ntodo!()\n// [x] c\n// a[x]');
  assert.deepEqual(
    [fix.attributes.tag, fix.attributes.priority, tagOf(fix, registry).color],
    ['FIXME', 'high', 'charts.red'],
  );
  assert.deepEqual(
    [fix, note, macro].map((one) => tagRangeOf(one, one.range).endColumn),
    [6, 7, 5],
  );
  assert.deepEqual([fix, note, macro].map(isListable), [true, false, true]);
  assert.deepEqual(
    [note, macro].map((one) => tagOf(one, registry).name),
    ['NOTE', 'todo!'],
  );
  assert.equal(isCheckbox(box), false);
  assert.deepEqual(
    markersIn('a.md', '- [ ] a\n- [x] b').map((one) => [isCheckbox(one), isListable(one)]),
    [
      [true, true],
      [true, false],
    ],
  );
});

it('colours a tag that is not listed, and keeps an icon out of the gutter on request', () => {
  const tags = [{ name: 'NOTE', listed: false, color: '#123456', icon: 'note', gutterIcon: false }];
  const { registry, markersIn } = load({ tasks: { tags } });
  const { color, textStyle, icon, row } = styleOf(markersIn('a.c', '// NOTE a')[0], registry);
  assert.deepEqual([color, textStyle, icon, row.icon], ['#123456', 'highlight', undefined, 'note']);
});

it('tries a pattern on the cells of a notebook that are in its language', () => {
  const cells = ['markdown', 'code'].map((type) => ({ cell_type: type, source: `later ${type}` }));
  const text = JSON.stringify({ cells, metadata: { language_info: { name: 'python' } } });
  assert.deepEqual(found('a.ipynb', text, { patterns: [{ pattern: 'later', contentType: 'python' }] }), [
    'TODO|||later code',
  ]);
});

it('groups by owner and by sub-tag', () => {
  const { registry, markersIn } = load({ tasks: { patterns: [FULL] } });
  const markers = markersIn('a.c', '// TODO[db] @ann: a\n// TODO b');
  const labels = (id) => markers.map((marker) => registry.groupings.get(id).classify(marker).label);
  assert.deepEqual(
    [labels('owner'), labels('subTag')],
    [
      ['ann', 'Other'],
      ['db', 'Other'],
    ],
  );
});
