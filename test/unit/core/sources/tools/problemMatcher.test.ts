import assert from 'node:assert/strict';
import { join } from 'node:path';
import { inFolders } from '../../../../../src/core/sources/tools/logs/matchers/matcher';
import { layoutOfMatchers } from '../../../../../src/core/sources/tools/logs/matchers/runMatchers';
import { load, ROOT } from '../../../../support/core';
import { folderWith } from '../../../../support/disk';
import { laidOut } from './laidOut';

/** "path line:column:endLine:endColumn severity source(code) message" */
const matched = (matchers, log) =>
  layoutOfMatchers(
    matchers,
    'tool',
  )(log.split('\n'))
    .flatMap(({ findings }) => findings)
    .map(({ place: { file, span = {} }, severity, source, code = '', message }) => {
      const numbers = [span.line, span.column, span.endLine, span.endColumn].join(':').replace(/:+$/, '');
      return `${file.written} ${numbers} ${severity} ${source}(${code}) ${message}`;
    });

const PLAIN = { regexp: '^(\\S+)@(\\d+) (.*)$', message: 3 };

describe('A problem matcher', () => {
  for (const [matchers, log, ...expected] of [
    ['$tsc', 'app/(a)/b.ts(3,7): error TS2322: No.', 'app/(a)/b.ts 3:7 error tsc(TS2322) No.'],
    ['$tsc-watch', 'C:\\a.ts:3:7 - warning TS6133: No.', 'C:\\a.ts 3:7 warning tsc(TS6133) No.'],
    [
      '$gulp-tsc',
      'a.ts(3,7): 2322 No.\nb.ts(1,2): error TS1: So.',
      'a.ts 3:7 error tsc(2322) No.',
      'b.ts 1:2 error tsc(1) So.',
    ],
    [
      '$eslint-stylish',
      '\n/a.js\n  1:2  error    Two words  semi\n  3:4  warning  Parsing error\n\n  5:6  error  Stray  x',
      '/a.js 1:2 error eslint(semi) Two words',
      '/a.js 3:4 warning eslint() Parsing error',
    ],
    ['$eslint-compact', '/a.js: line 1, col 2, Warning - No (a b). (semi)', '/a.js 1:2 warning eslint(semi) No (a b).'],
    ['$jshint', 'a.js: line 1, col 2, No. (W033)', 'a.js 1:2 warning jshint(W033) No.'],
    ['$jshint-stylish', 'a.js\n  line 1  col 2  No.  (I003)', 'a.js 1:2 info jshint(I003) No.'],
    ['$msCompile', '  1>A.cs(1,2,3,4): fatal error CS1: No [a] [C:\\a.csproj]', 'A.cs 1:2:3:4 error tool(CS1) No [a]'],
    ['$lessc', 'NameError: no in it in /a.less on line 1, column 2:', '/a.less 1:2 error less() NameError: no in it'],
    ['$lessCompile', 'No in file a.less line no. 3', 'a.less 3 error less() No'],
    [
      '$node-sass',
      '{\n  "status": 1,\n  "file": "/a.scss",\n  "line": 1,\n  "column": 2,\n  "message": "No",\n}',
      '/a.scss 1:2 error node-sass() No',
    ],
    ['$go', 'vet: ./a.go:1:2: no: x\nb.go:3: so', './a.go 1:2 error go() no: x', 'b.go 3 error go() so'],
    ['$gcc', 'a.c:1:2: warning: no [-Wunused]\na.c:1:2: note: so', 'a.c 1:2 warning gcc(-Wunused) no'],
    ['$rustc', 'error[E0308]: no\n --> a.rs:1:2\nerror: could not compile', 'a.rs 1:2 error rustc(E0308) no'],
    [{ base: '$go', source: 'vet', severity: 'warning' }, 'a.go:1: m', 'a.go 1 warning vet() m'],
    [{ owner: 'own', pattern: '$go' }, 'a.go:1: m', 'a.go 1 error own() m'],
    [{ pattern: { regexp: '(\\S+) (\\d+) (\\d+)' } }, 'a 1 2', 'a 1:2 error tool() a 1 2'],
    [{ pattern: PLAIN }, 'a@1 80 is too many', 'a 1 error tool() 80 is too many'],
    [{ pattern: { regexp: '^bad (.*)', kind: 'file' } }, 'bad a', 'a  error tool() bad a'],
    [
      {
        pattern: { regexp: '(a) (1) (2) (3) (4) (\\w+)', endLine: 4, endColumn: 5, severity: 6, message: 6 },
        severity: 'warning',
      },
      'a 1 2 3 4 NOTE\na 1 2 3 4 odd',
      'a 1:2:3:4 info tool() NOTE',
      'a 1:2:3:4 warning tool() odd',
    ],
    [
      {
        pattern: [
          { regexp: '^(\\w+): (.*)', file: 1, message: 2 },
          { regexp: '^ (\\d+) (.*)', line: 1, message: 2 },
        ],
      },
      'a: x\nb: y\n 1 z\n 2 not looped',
      'b 1 error tool() y\nz',
    ],
    [
      [{ source: 'first', pattern: PLAIN }, { source: 'second', pattern: PLAIN }, '$go'],
      'a@1 m\nb:2: n',
      'a 1 error first() m',
      'b 2 error go() n',
    ],
  ]) {
    it(`${JSON.stringify(matchers).slice(0, 70)} reads its lines`, () => {
      assert.deepEqual(load({ reports: [{ files: 'a', problemMatcher: matchers }] }).mistakes, []);
      assert.deepEqual(matched(matchers, log), expected);
    });
  }

  it('claims the lines that it has read, and no others', () => {
    const passages = layoutOfMatchers('$eslint-stylish', 'tool')(['/b', '/a', ' 1:1 error m', ' 2:1 error m', 'x']);
    assert.deepEqual(
      passages.map(({ start, end }) => [start, end]),
      [[1, 4]],
    );
  });

  const root = folderWith({ 'a.c': 'x', 'web/a.c': 'x', 'web/deep/b.c': 'x', 'old/b.c': 'x' });
  for (const [fileLocation, written, expected] of [
    [undefined, 'a.c', 'web/a.c'],
    ['absolute', join(root, 'a.c'), 'a.c'],
    [['relative', '${workspaceFolder}'], 'a.c', 'a.c'],
    [['relative', '${cwd}${/}deep'], 'b.c', 'web/deep/b.c'],
    [['autoDetect', '${workspaceFolder}/old'], 'b.c', 'old/b.c'],
    [['autoDetect', '${workspaceFolder}/old'], join(root, 'a.c'), 'a.c'],
    [['search', { include: ['${workspaceFolder}/web', '${workspaceFolder}'] }], 'b.c', 'web/deep/b.c'],
    [['search', { exclude: '${workspaceFolder}/web' }], 'b.c', 'old/b.c'],
    ['search', 'deep/b.c', 'web/deep/b.c'],
  ]) {
    it(`finds ${expected} by ${JSON.stringify(fileLocation)}, for a tool that ran in web`, () => {
      const [problemMatcher, base] = [{ fileLocation, pattern: PLAIN }, join(root, 'web')];
      assert.deepEqual(load({ reports: [{ files: 'a', problemMatcher }] }).mistakes, []);
      const layout = layoutOfMatchers(inFolders(problemMatcher, root, base), 'tool');
      assert.deepEqual(laidOut(layout, `${written}@1 m`, root, { base }), [`${expected}:1 m`]);
    });
  }

  it('may have the keys that only tasks need', () => {
    const problemMatcher = { base: '$tsc', applyTo: 'closedDocuments', background: { activeOnStart: true } };
    const { mistakes, registry } = load({ checks: [{ id: 'a', command: 'a', problemMatcher }] });
    assert.deepEqual([mistakes, registry.tools.get(ROOT).checks.length], [[], 1]);
  });

  for (const [problemMatcher, place, message] of [
    ['$tcs', '"$tcs"', /Unknown problem matcher "\$tcs"\. Did you mean "\$tsc"/],
    [['$go', { base: '$nothing-like-it' }], '"$nothing', /Choose from: \$tsc, /],
    [{ pattern: '$x' }, '"$x"', /Unknown problem matcher/],
    [{ owner: 'a' }, '{', /needs a "pattern" or a "base"/],
    [{ pattern: { regexp: '(' } }, '"("', /Invalid regular expression/],
    [{ pattern: { regexp: '(a)' } }, '"(a)"', /no group 2 for "line"/],
    [{ pattern: { regexp: '(a)', line: '1' } }, '"1"', /Wrong value for "line"/],
    [{ pattern: [{ regexp: '(a)', line: 1 }] }, '[', /need a "file" and a "message"/],
    [{ pattern: [{ regexp: '(a)', file: 1, message: 1 }] }, '[', /need a "line" or a "location"/],
    [
      { pattern: [{ regexp: '(a)', file: 1, message: 1, line: 1, loop: true }, { regexp: 'b' }] },
      'true',
      /Only the last/,
    ],
    [{ base: '$go', fileLocation: ['relative', '${fileDirname}'] }, '[', /\$\{fileDirname\} is not known/],
  ]) {
    it(`is a mistake at its place: ${message.source}`, () => {
      for (const config of [
        { checks: [{ id: 'a', command: 'a', problemMatcher }] },
        { reports: [{ files: 'a', problemMatcher }] },
      ]) {
        const { mistakes, registry } = load(config);
        assert.equal(mistakes.length, 1);
        assert.match(mistakes[0].message, message);
        assert.ok(JSON.stringify(config).startsWith(place, mistakes[0].range.startColumn));
        const { checks, reports } = registry.tools.get(ROOT);
        assert.deepEqual([...checks, ...reports], []);
      }
    });
  }
});
