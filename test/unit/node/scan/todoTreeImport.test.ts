// Compares the tasks after an import with what ripgrep finds when it is called as Todo Tree calls it.
import { buildSync } from 'esbuild';
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { requireProgram } from '../../../../scripts/install/programs.mjs';
import { Folders } from '../../../../src/core/model/markers/folders';
import { escapePattern } from '../../../../src/core/model/text/escaping';
import { buildRegistry } from '../../../../src/core/registry/registry';
import { readTaskSettings } from '../../../../src/core/sources/tasks/editorSettings';
import { importTodoTree } from '../../../../src/core/sources/tasks/todoTree/importSettings';
import { scanSpecOf } from '../../../../src/node/pipeline';
import { Scanner } from '../../../../src/node/scan/scanner';
import { WorkerPool } from '../../../../src/node/scan/workerPool';
import { folderWith } from '../../../support/disk';
import { scopeOf } from '../../../support/todoTree';
import { skipUnderWine } from '../../../support/wine';

const THEIR_TAGS = ['BUG', 'HACK', 'FIXME', 'TODO', 'XXX', '[ ]', '[x]'];
const THEIR_REGEX = String.raw`(//|#|<!--|;|/\*|^|^[ \t]*(-|\d+.))\s*($TAGS)`;
const ELSEWHERE =
  'env/a.py env/lib/b.py src/env/deep/c.py src/envy.py out.min/a.py gen/a.py src/gen/a.py .hidden/a.py .a.py sub/a.py';

/** A line with "false hit" on it is one, if ripgrep finds it. */
const FILES = {
  'a.js': [
    '// TODO plain',
    '// TODO: with a colon',
    'a(); // FIXME(api) after code',
    '// FIXIT grouped',
    '// todo lower case, about a bug',
    '// Fixme: mixed case',
    '// this hack is in mid-sentence',
    '/* HACK block */',
    '// NOTE a note',
    '// [ ] a box in a comment',
    'const s = "// TODO false hit";',
    'const t = "// TODO(ann) false hit";',
    'TODO_LIST = 1; /* false hit */',
    'BUG(); /* false hit */',
    '// TODOS false hit',
    '//',
    'later();',
  ].join('\n'),
  'b.rs': 'fn a() {\n    todo!("parse")\n}\nfn b() { unimplemented!() }\n// todo! in a comment\n',
  'd.py': 'def a():\n    """Adds.\n\n    TODO in a docstring\n    """\n',
  'b.kt': 'fun a() {\n    TODO("write")\n}\n',
  'c.md':
    '- [ ] open\n- [x] done\n\n<!-- TODO in a comment -->\n\nThere is a TODO in this sentence.\n\nTODO in prose\n',
  'sub/.git': 'gitdir: ../.git/modules/sub',
  ...Object.fromEntries(ELSEWHERE.split(' ').map((path) => [path, '# TODO here\n'])),
};

let root, pool;

before(function () {
  this.timeout(300_000);
  skipUnderWine(this, 'debianTools');
  requireProgram('rg');
  const script = join(folderWith({}), 'worker.js');
  buildSync({ entryPoints: ['src/node/scan/worker.ts'], outfile: script, bundle: true, platform: 'node' });
  pool = new WorkerPool({ script, size: 1 });
});
beforeEach(() => (root = folderWith(FILES)));
after(() => pool?.dispose());

function theirs(set) {
  const tags = (set['general.tags'] ?? THEIR_TAGS).toSorted().reverse().map(escapePattern).join('|');
  const globs = [
    ...(set['filtering.includeGlobs'] ?? []),
    ...(set['filtering.excludeGlobs'] ?? []).map((glob) => `!${glob}`),
    ...(set['filtering.ignoreGitSubmodules'] ? ['!sub'] : []),
  ];
  const { stdout, stderr } = spawnSync(
    'rg',
    [
      ...'--no-messages --vimgrep -H --column --line-number --color never --max-columns=1000 --no-config'.split(' '),
      ...(set['filtering.includeHiddenFiles'] ? ['--hidden'] : []),
      ...(set['regex.regexCaseSensitive'] === false ? ['-i'] : []),
      ...['-e', (set['regex.regex'] ?? THEIR_REGEX).replaceAll('($TAGS)', () => `(${tags})`)],
      ...globs.flatMap((glob) => ['-g', glob]),
      '.',
    ],
    { cwd: root, encoding: 'utf8' },
  );
  assert.equal(stderr, '');
  const hidden = Object.entries(set['highlights.customHighlight'] ?? {}).flatMap(([tag, look]) =>
    look.hideFromTree ? tag : [],
  );
  return stdout
    .split('\n')
    .filter((line) => line && !['false hit', ...hidden].some((words) => line.includes(words)))
    .map((line) => line.slice(2).replaceAll('\\', '/').split(':', 2).join(':'))
    .sort();
}

async function ours(set, section?) {
  const { values } = importTodoTree([scopeOf(set, section)]);
  const { declarations, mistakes } = readTaskSettings((key) => values[`tasks.${key}`]);
  const folder = 'file:///w';
  const registry = buildRegistry(
    [{ origin: 'settings', declarations }],
    new Folders([{ resource: folder, name: 'w' }]),
  );
  assert.deepEqual([...mistakes, ...registry.mistakes.values()], []);
  const setting = (key) => values[key.replace('markers.', '')];
  const spec = scanSpecOf({ registry, folder, root, otherRoots: [], setting, encoding: 'utf8' });
  const tasks = new Array<[string, Record<string, unknown>]>();
  for await (const { found } of new Scanner(pool, spec).walk()) {
    for (const { path, findings } of found)
      for (const { range, attributes, details } of findings)
        if (!details?.isUnlisted) tasks.push([`${path}:${range.startLine + 1}`, attributes]);
  }
  return tasks;
}

for (const set of [
  {},
  { 'regex.regexCaseSensitive': false },
  { 'general.tags': ['TODO:', 'todo!', 'NOTE'] },
  { 'general.tags': ['fixme:', 'hack'], 'regex.regexCaseSensitive': false },
  { 'general.tags': ['FIXME', '[ ]'] },
  ...['**/env/*', '**/env/**', 'env', 'env/', '/gen', 'gen/*', '*.min', '*.{js,md}', '**/src/*.py'].map((glob) => ({
    'filtering.excludeGlobs': [glob],
  })),
  { 'filtering.includeGlobs': ['*.js', '**/src/**'], 'filtering.excludeGlobs': ['**/gen'] },
  { 'filtering.includeHiddenFiles': true },
  { 'filtering.ignoreGitSubmodules': true },
  { 'highlights.customHighlight': { HACK: { hideFromTree: true }, '[x]': { hideFromTree: true } } },
  { 'regex.regex': String.raw`(//|#)\s*($TAGS):` },
  { 'regex.regex': String.raw`((//|#|<!--|;|/\*|^)\s*($TAGS)|^\s*- \[ \])`, 'general.tags': ['TODO', 'BUG', 'todo!'] },
  { 'regex.regex': String.raw`//\s*($TAGS)|unimplemented!\(`, 'regex.regexCaseSensitive': false },
  { 'regex.regex': String.raw`//\s*(NOTE|later)` },
  { 'regex.regex': String.raw`(?P<mark>//) [^a-z]*($TAGS)\(` },
  { 'regex.regex': '($TAGS)', 'general.tags': ['todo!', 'unimplemented!', 'NOTE'] },
]) {
  it(`lists what ripgrep does for ${JSON.stringify(set)}`, async () => {
    const expected = theirs(set);
    assert.notDeepEqual(expected, []);
    for (const section of ['todo-tree', 'better-todo-tree'])
      assert.deepEqual((await ours(set, section)).map(([place]) => place).sort(), expected);
  });
}

it('lists groups and sub-tags as Todo Tree does', async () => {
  const tasks = await ours({
    'general.tags': ['FIXME', 'FIXIT'],
    'general.tagGroups': { FIX: ['FIXME', 'FIXIT'] },
    'regex.subTagRegex': String.raw`^\s*\((.*)\)`,
  });
  assert.deepEqual(
    tasks.map(([, { tag, subTag }]) => [tag, subTag]),
    [
      ['FIX', 'api'],
      ['FIX', undefined],
    ],
  );
});
