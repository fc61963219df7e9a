import assert from 'node:assert/strict';
import { programsOf } from '../../../../../src/core/sources/tools/shellCommands';
import { folderWith } from '../../../../support/disk';
import { slowLogLines } from '../../../../support/slowLines';
import { flat } from '../../../node/tools/checking';
import { importPrinted, outline } from './printed';

const NAMES =
  'a.py a.go a_test.go a.rb a.lua a.swift a.php a.dart a.md a.js a.ts a.c a.sql a.tf a.rs a.zig A.java A.kt A.cs';
let root;
before(() => {
  const names = [
    ...NAMES.split(' '),
    ...'a.ipynb A.hs a.ex a.ml a.f90 a.svelte'.split(' '),
    'my docs/b (1).txt',
    'Dockerfile',
    '.github/workflows/ci.yml',
    'web/b.js',
    'api/b.js',
    'node_modules/x/i.js',
  ];
  root = folderWith(Object.fromEntries(names.map((name) => [name, 'one two three\n'.repeat(9)])));
});
const reads = (text, ...expected) =>
  it(JSON.stringify(text.slice(0, 90)), async () =>
    assert.deepEqual(outline(root, await importPrinted(root, text)), expected),
  );

// prettier-ignore
describe('Text that tools print', () => {
  describe('on one line', () => {
    reads('a.py:1:5: F401 [*] `os` imported but unused\nFound 1 error.\n[*] 1 fixable with the `--fix` option.', 'a.py:1:5 warning ruff F401: `os` imported but unused');
    reads('a.py:2:4: C0103: Bad name (invalid-name)', 'a.py:2:5 info pylint C0103: Bad name');
    reads('a.rb:1:5: C: [Correctable] Style/StringLiterals: Prefer single quotes.', 'a.rb:1:5 info rubocop Style/StringLiterals: Prefer single quotes.');
    reads('a.go:3:5: Error return value is not checked (errcheck)\n\tf()\n\t^', 'a.go:3:5 warning golangci-lint errcheck: Error return value is not checked');
    reads('a.go:3:5: error strings should not be capitalized (ST1005)', 'a.go:3:5 warning staticcheck ST1005: error strings should not be capitalized');
    reads('# shop\n./a.go:4:5: f redeclared\n\t./a.go:3:5: other declaration of f', 'a.go:4:5 error go -: f redeclared', '  note: other declaration of f');
    reads('Dockerfile:3 DL3008 warning: Pin versions\nDockerfile:4 SC2086 info: Quote', 'Dockerfile:3:1 warning hadolint DL3008: Pin versions', 'Dockerfile:4:1 info hadolint SC2086: Quote');
    reads('.github/workflows/ci.yml:3:5: unexpected key "x" [syntax-check]\n  |\n3 |     x: 1\n  |     ^~', '.github/workflows/ci.yml:3:5 warning actionlint syntax-check: unexpected key "x"');
    reads('a.md:3:5:Vale.Spelling:Did you mean it?', 'a.md:3:5 warning check Vale.Spelling: Did you mean it?');
    reads('    a.lua:1:5: (W211) unused variable x', 'a.lua:1:5 warning luacheck W211: unused variable x');
    reads('a.swift:1:5: warning: Colon Violation: Too far (colon)', 'a.swift:1:5 warning swiftlint colon: Colon Violation: Too far');
    reads('a.php:3:Undefined variable: $x [identifier=variable.undefined]', 'a.php:3:1 warning check variable.undefined: Undefined variable: $x');
    reads('a.php:3:5: error - No doc comment (PEAR.Commenting.Missing)', 'a.php:3:5 error check PEAR.Commenting.Missing: No doc comment');
    reads('   info - a.dart:3:5 - Use const. - prefer_const\n1 issue found.', 'a.dart:3:5 info dart prefer_const: Use const.');
    reads('warning • Unused import • a.dart:3:5 • unused_import', 'a.dart:3:5 warning check unused_import: Unused import');
    reads('a.md:3 MD040/fenced-code-language No language', 'a.md:3:1 warning markdownlint MD040: No language');
    reads('my docs/b (1).txt(2,5): style X12: Too long', 'my docs/b (1).txt:2:5 info check X12: Too long');
    reads('a.zig:2:5: error: no such field\na.zig:1:1: note: declared here\na.zig:4:1: note: alone', 'a.zig:2:5 error check -: no such field', '  note: declared here', 'a.zig:4:1 info check -: alone');
    reads('a.md:2: parser error : Tag mismatch\na.md:3: element b: validity error : No declaration', 'a.md:2:1 error check -: parser error : Tag mismatch', 'a.md:3:1 error check -: element b: validity error : No declaration');
    reads('a.c:2:5: runtime error: division by zero\na.py:3:1: IndentationError: unexpected indent\na.go:3:5: unchecked error: f()', 'a.c:2:5 error check -: runtime error: division by zero', 'a.py:3:1 error check -: IndentationError: unexpected indent', 'a.go:3:5 warning check -: unchecked error: f()');
    reads('a.js(2,5): error no-undef : Not defined.\na.js(3,1): warning semi : Missing.', 'a.js:2:5 error check no-undef: Not defined.', 'a.js:3:1 warning check semi: Missing.');
    for (const [said, code] of [['error myRule:', 'myRule'], ['Error @ts/no-x:', '@ts/no-x'], ['error my_rule:', 'my_rule'], ['my-rule (error):', 'my-rule'], ['[E]', '-'], ['err:', '-'], ['[high]', '-'], ['X602[tidy]: HIGH:', 'X602']])
      reads(`a.md:2:5: ${said} Bad`, `a.md:2:5 error check ${code}: Bad`);
    reads('a.md:2:5: error loading: gone\na.md:3:1: Low contrast\na.md:4:1: [low] Odd', 'a.md:2:5 warning check -: error loading: gone', 'a.md:3:1 warning check -: Low contrast', 'a.md:4:1 info check -: Odd');
    reads('✖ a.md:2:5 Bad\n⚠ a.md:3:1 Odd\n  - a.md:4:1: error: Listed', 'a.md:2:5 error check -: Bad', 'a.md:3:1 warning check -: Odd', 'a.md:4:1 error check -: Listed');
    reads('a.md:2: (ERROR/3) Unknown target', 'a.md:2:1 error check -: Unknown target');
    reads("a.md: line 2: syntax error near unexpected token `fi'", "a.md:2:1 error check -: syntax error near unexpected token `fi'");
    reads('a.rs:2:5: error[E0308]: mismatched types', 'a.rs:2:5 error rustc E0308: mismatched types');
    reads('a.py: error: Duplicate module named "a"', 'a.py error check -: Duplicate module named "a"');
    reads('e: file:///ci/A.kt:2:5 Unresolved reference: x\nw: /ci/A.kt: (3, 5): Never used', 'A.kt:2:5 error kotlin -: Unresolved reference: x', 'A.kt:3:5 warning kotlin -: Never used');
    reads('[ERROR] /ci/A.kt: (3, 5) Unresolved reference', 'A.kt:3:5 error kotlin -: Unresolved reference');
    reads('[WARN] /ci/A.java:3:5: No Javadoc. [JavadocMethod]', 'A.java:3:5 warning checkstyle JavadocMethod: No Javadoc.');
    reads('[ERROR] A.java:[3,5] (javadoc) JavadocMethod: No Javadoc.\n[ERROR] Failed to execute goal x', 'A.java:3:5 error checkstyle JavadocMethod: No Javadoc.');
    reads('::error title=Ruff (F401),file=a.py,line=1,col=5::a.py:1:5: F401 50%25 unused%0Amore', 'a.py:1:5 error ruff F401: 50% unused\nmore');
    reads('::notice file=a.md::Read me\n::warning::No file', 'a.md info check -: Read me');
    reads('would reformat a.py\nOh no!', 'a.py warning black -: The file is not formatted.');
    reads('Changed a.dart\nFormatted 2 files (1 changed) in 0.01 seconds.', 'a.dart warning dart -: The file is not formatted.');

    it('is a bare path only from a formatter that lists what it would change', async () => {
      const from = async (command) => outline(root, await importPrinted(root, 'a.go\n', { command, exitCode: 0 }));
      assert.deepEqual(await from('gofmt -l .'), ['a.go warning gofmt -: The file is not formatted.']);
      assert.deepEqual([await from('gofmt -l -w .'), await from('go generate -v')], [[], []]);
    });
  });

  describe('on several lines', () => {
    reads("---- a::t stdout ----\n\nthread 'a::t' (71) panicked at a.rs:3:5:\nnot equal\n  left: 1\nnote: run with `RUST_BACKTRACE=1`\n\ntest result: FAILED. 0 passed; 1 failed\nerror: test failed, to rerun pass `--lib`", 'a.rs:3:5 error cargo test a::t: not equal\n  left: 1');
    reads('Diff in a.rs:3:\n-a\n+b\nDiff in a.rs at line 7:\nERROR: a.py Imports are incorrectly sorted and/or formatted.', 'a.rs warning rustfmt -: The file is not formatted.', 'a.py warning isort -: The file is not formatted.');
    reads('A.hs:4:5: error: [GHC-88464]\n    Not in scope: x\n    Suggested fix: y\n  |\n4 | one x\n  |     ^', 'A.hs:4:5 error ghc GHC-88464: Not in scope: x\nSuggested fix: y');
    reads('A.hs:(6,1)-(7,3): warning: [GHC-62161] [-Wincomplete-patterns]\n    Not exhaustive\nA.hs:2:1-3: warning: [-Wtabs] A tab', 'A.hs:6:1 warning ghc -Wincomplete-patterns: Not exhaustive', 'A.hs:2:1 warning ghc -Wtabs: A tab');
    reads('    warning: x is unused\n    │\n  3 │ one x\n    │     ~\n    │\n    └─ a.ex:3:5: A.f/1\n\nwarning: unused alias B\n  a.ex:2', 'a.ex:3:5 warning check -: x is unused', 'a.ex:2:1 warning check -: unused alias B');
    reads('File "a.ml", line 3, characters 4-7:\n3 | one two\n        ^^^\nWarning 26 [unused-var]: unused variable two.', 'a.ml:3:5 warning check unused-var: unused variable two.');
    reads('a.f90:4:5:\n\n    4 | one two\n      |     1\nWarning: Unused variable at (1) [-Wunused-variable]', 'a.f90:4:5 warning check -Wunused-variable: Unused variable at (1)');
    reads('a.svelte:3:5\nWarn: Unused CSS selector', 'a.svelte:3:5 warning check -: Unused CSS selector');
    reads('╷\n│ Warning: Deprecated attribute\n│ \n│   on a.tf line 4, in resource "x" "y":\n│    4:   acl = 1\n╵', 'a.tf:4:1 warning check -: Deprecated attribute');
    reads(' ------ -------\n  Line   a.php  \n ------ -------\n  2      No such method.  \n         🪪  method.notFound\n  :5     Expects int,\n         string given.\n ------ -------', 'a.php:2:1 error phpstan method.notFound: No such method.', 'a.php:5:1 error phpstan -: Expects int, string given.');
    reads('a.py:4 in public function `f`:\n        D103: Missing docstring', 'a.py:4:1 warning flake8 D103: Missing docstring');
    reads('a.swift:4:5: error: cannot find x\nerror: emit-module command failed with exit code 1\nerror: fatalError', 'a.swift:4:5 error check -: cannot find x');
    const warning = String.raw`C:\ci\A.cs(3,5): warning CS0168: Never used [C:\ci\A.csproj]`;
    reads(`  1>${warning}\n  A -> A.dll\n\nBuild succeeded.\n\n${warning}\n    1 Warning(s)`, 'A.cs:3:5 warning msbuild CS0168: Never used');
    reads(`${warning}\nCSC : error CS5001: No Main [A.csproj]`, 'A.cs:3:5 warning msbuild CS0168: Never used', 'failed: CSC : error CS5001: No Main [A.csproj]');
    reads('F401 [*] `os` unused\n --> a.py:1:5\n  |\n1 | import os\n  |     ^^\n  |\nhelp: Remove it\n\ninvalid-syntax: Expected `)`\n --> a.py:2:1', 'a.py:1:5 warning ruff F401: `os` unused', 'a.py:2:1 error ruff invalid-syntax: Expected `)`');
    reads('error[E0061]: too few\n --> a.rs:5:5\n  |\nnote: defined here\n --> a.rs:1:1\n  |\nerror[E0425]: unknown\n --> a.rs:6:5', 'a.rs:5:5 error rustc E0061: too few', '  note: defined here', 'a.rs:6:5 error rustc E0425: unknown');
    reads(' WARN Unused name [unused]\n --> a.py:2:5\n\nToo long\n  ┌─ a.lua:3:1', 'a.py:2:5 warning check unused: Unused name', 'a.lua:3:1 warning check -: Too long');
    reads('[ERROR] /ci/A.kt: (3, 5) Unresolved\n[ERROR] Failed to execute goal x\n[ERROR] /ci/A.kt:[3,5] Unresolved\n[ERROR] /ci/A.java:[2,1] New', 'A.kt:3:5 error kotlin -: Unresolved', 'A.java:2:1 error javac -: New');
    reads('  × eslint(eqeqeq): Use ===\n   ╭─[a.js:2:5]\n 2 │ a == b\n   ╰────', 'a.js:2:5 error oxlint eslint(eqeqeq): Use ===');
    reads('✘ [ERROR] Could not resolve "x"\n\n    a.js:1:4:\n      1 │ import "x"', 'a.js:1:5 error check -: Could not resolve "x"');
    reads('Warning: No version (terraform_required_version)\n\n  on a.tf line 2:\n   2: x', 'a.tf:2:1 warning check terraform_required_version: No version');
    reads('== [a.sql] FAIL\nL:   1 | P:   5 | LT01 | Expected one\n                       | space.', 'a.sql:1:5 warning sqlfluff LT01: Expected one space.');
    reads(' a.md\n 3:5  suggestion  Try to avoid  Google.We\n                  "we".', 'a.md:3:5 info check Google.We: Try to avoid "we".');
    reads('a.js\n  2:5  error  Parsing error: Unexpected token\n\n✖ 1 problem (1 error, 0 warnings)', 'a.js:2:5 error eslint -: Parsing error: Unexpected token');
    reads('./a.ts\n2:5  Warning: Unused.  no-unused-vars', 'a.ts:2:5 warning check no-unused-vars: Unused.');
    reads('web lint$ eslint\nweb lint: b.js\nweb lint:   2:5  error  Bad  semi', 'web/b.js:2:5 error check semi: Bad');
    reads('=== RUN   TestA\n    a_test.go:3: set up\n--- PASS: TestA (0s)\n--- FAIL: TestB (0s)\n    a_test.go:7: got 1\nFAIL', 'a_test.go:7:1 error go test TestB: got 1');
  });

  describe('is clean with', () => {
    for (const text of [
      '12:30:45 Listening on localhost:3000 and http://example.com:8080/a.js:1:2 now',
      'db.example.com:5432: connection refused\n10.0.0.1:80 warning slow\n2024-01-02T03:04:05Z ready',
      '2024/01/02 03:04:05 a.go:12: started\n03:04:05 a.go:12: started\n[INFO] a.go:3: started',
      'Error: expected\n    at f (a.js:1:2)\n    at a.js:3:4\n\n  3 passing (5ms)',
      'Traceback (most recent call last):\n  File "a.py", line 3, in f\nKeyError: 1\n.\nRan 1 test in 0.1s\n\nOK',
      'Checked a.js\nLines: 80%\nBranches: 3', 'File: gone.py\nLine: 3',
      'Unknown option --x\nSyntaxError: expected\n  2 passing (5ms)',
      "a.rb:3:in `f': expected (RuntimeError)\n\tfrom a.rb:5:in `g'\n\t/ci/a.go:3 +0x1d",
      '  a.py:3: DeprecationWarning: old\n    f()\nSKIPPED [1] a.py:3: missing tool\n== 2 passed, 1 warning in 0.1s ==',
      '  ✓  1 a.ts:3:1 › shows an error (1s)\n[1/2] a.ts:3:1 › fails well\na.c:3:test_sum:PASS',
      'a.go:3:\tSum\t100.0%\na.py   10   2   80%   3-4\n a.js | 80 | 50 | 3,4\n1/2 a.md 46.83ms',
      'a.c: In function ‘f’:\na.c:3:5:   required from here\na.c:1:1: note: #pragma message: hello',
      'node_modules/x/i.js:1:2: deprecated call\n/usr/lib/python3/x.py:3: UserWarning: old',
      '{"level":"error","msg":"a.js:1:2: error: quoted"}\nDone',
      'Using a.js version 3 of the rules\nWrote a.md (12 lines) with 0 errors\na.js: 3 tests have passed\nI0102 03:04:05.6 a.go:12] server has started',
    ]) reads(text);
  });

  describe('has failed, whatever a linter found, with', () => {
    for (const line of [
      '3 examples, 1 failure', '1 doctest, 2 tests, 2 failures', '1 runs, 1 assertions, 0 failures, 1 errors, 0 skips', 'FAILURES!',
      'test result: FAILED. 0 passed; 1 failed', 'Failed! - Failed: 1, Passed: 0', '50% tests passed, 1 tests failed out of 2',
      'a.md: line 3: tidy: command not found', 'a.md: line 3: ./tidy: Permission denied', 'a.md:3: command not found: tidy',
      'my docs/b (1).txt: line 3: 4242 Killed tidy', 'a.md: line 3: 4242 Segmentation fault (core dumped) tidy',
      "Invalid option '--fix-all' - perhaps you meant '--fix'?", 'tidy: unrecognized option -q', 'Error: No test files found: "t.js"',
      'Error: Could not find or load main class Tidy', 'SyntaxError: invalid syntax', "python3: can't open file 'tidy.py': [Errno 2] No such file or directory",
      '(Use `node --trace-uncaught ...` to show where the exception was thrown)',
      'level=error msg="Running error: no go files"', 'Could not open input file: phpstan', "x.rb:1:in `f': no gem (Gem::GemNotFoundException)",
    ]) reads(`a.py:1:1: E225 Tight\n${line}`, 'a.py:1:1 error flake8 E225: Tight', `failed: ${line}`);
    reads('a.py:1:1: E225 Tight\n3 examples, 0 failures\n100% tests passed, 0 tests failed out of 2', 'a.py:1:1 error flake8 E225: Tight');
    it('a file that a program could not read, if the command failed', async () => {
      const failures = async (line, exitCode) => (await importPrinted(root, `a.py:1:1: E225 Tight\n${line}`, { command: 'make lint', exitCode })).doubts?.failures ?? [];
      for (const line of ['cat: list.txt: No such file or directory', 'Error reading a.scss: no such file or directory.'])
        assert.deepEqual([await failures(line, 1), await failures(line, 0)], [[line], []]);
      assert.deepEqual(await failures("rm: cannot remove 'a.o': No such file or directory", 1), []);
    });
    reads('a.swift:1:1: warning: Idle\n** BUILD FAILED **', 'a.swift:1:1 warning check -: Idle', 'failed: ** BUILD FAILED **');
  });

  describe('is counted when it is not understood', () => {
    reads('BAD >> a.js @ line 3 >> no good at all\n[high] a.py#4 weak hash', 'unread: 2');
    reads('Useless use of a constant at a.php line 3.', 'unread: 1');
    reads('lint >> a.js:3 >> something odd\nWARN|a.js|3|odd\nfile=a.js line=3 rule=X12\na.js -> 3: something odd', 'unread: 4');
    reads('┃ [R] ↗ Modules should have a tag.\n┃       a.ex:1:5 #(A)', 'unread: 1');
    reads('W2001 Parameter not used.\na.tf:3:3\n\na.ipynb:cell_2:1:1: E402 import not at top', 'unread: 2');
    reads('a.c:1:1: warning: m\n\n  a.ts:1:5', 'a.c:1:1 warning gcc -: m');
    reads('Too long\n\n  --> a.py:2:5', 'unread: 1');
    reads('ok 1 - a.js\n  ---\n  message: Unexpected var\n  data:\n    line: 2\n  messages:\n    - message: Again\n      line: 4', 'unread: 2');
    reads('File: a.py\nLine: 3\nIssue: weak hash', 'unread: 1');
    reads('a.js|3 col 5| no good', 'unread: 1');
    reads('ERROR in ./a.ts 3:5\nERROR in ./a.ts:3:5', 'unread: 2');
    reads('a.js\n  3: no good\n  4: nor this', 'unread: 2');
    reads('gone.py:1:1: F401 unused', 'unread: 1');
    reads('a.c:1:1: warning: m\n{"issues":[{"file":"a.js","line":3,"text":"a.js:3: no good"}]}', 'a.c:1:1 warning gcc -: m', 'unread: 1');
  });

  it('keeps the name that a line had in version 0.1', async () => {
    const log = [
      'a.py:1: error: Bad  [assignment]',
      'a.c:1:1: warning: Odd [-Wodd]',
      'a.c:2:1: error: Leak [memleak]',
      'a.c:3:1: style: Idle [unusedVariable]',
      'A.cs(3,5): warning CS0168: Idle [A.csproj]',
      '  A -> A.dll',
    ];
    const formers = flat(root, await importPrinted(root, log.join('\n'))).map(({ formerly }) => formerly);
    assert.deepEqual(formers, [
      { source: 'gcc', message: 'Bad  [assignment]' },
      undefined,
      { source: 'gcc', message: 'Leak [memleak]' },
      undefined,
      { source: 'compiler', code: 'CS0168', message: 'Idle [A.csproj]\n  A -> A.dll' },
    ]);
  });

  it('is named for the tool of the command that fits the file', async () => {
    const sources = async (command, text) => flat(root, await importPrinted(root, text, { command })).map(({ source }) => source).join();
    assert.equal(await sources('ruff check; mypy .; npx tidy', 'a.py:1:1: E501 Long\na.py:1: error: Bad  [misc]\na.md:1: error: Odd'), 'ruff,mypy,tidy');
    assert.equal(await sources('./tidy', 'a.c:1:1: warning: Odd'), 'tidy');
    assert.equal(await sources('./build', 'a.c:1:1: warning: Odd [-Wodd]\na.c:2:1: error: Bad'), 'gcc,gcc');
    assert.equal(await sources('make', 'a.c:2:1: error: Bad\na.md:1: error: Odd'), 'gcc,check');
  });

  it('is still read after lines that are made to be slow', async () => {
    const found = outline(root, await importPrinted(root, [...slowLogLines, '', 'a.py:1:1: E225 Tight'].join('\n')));
    assert.ok(found.includes('a.py:1:1 error flake8 E225: Tight'));
  });
});

describe('The programs of a command', () => {
  for (const [command, expected] of [
    ['npx --yes -p a@1 tidy@2 .', 'tidy'],
    ['CI=1 npm exec -- eslint . 2>&1 | tee log', 'eslint'],
    ['cd "my app" && pnpm --filter web exec tsc; yarn stylelint x', 'tsc,stylelint'],
    ['uv run --with x python3.12 -m mypy . || true', 'mypy'],
    [['C:\\Program Files\\Tidy.EXE', 'a'], 'tidy'],
    ['node_modules/.bin/oxlint.cmd', 'oxlint'],
    [['sh', '-ec', 'go vet ./...; bundle exec rubocop'], 'go vet,rubocop'],
    ['npm run lint; npm test; yarn lint; make all; ./check.sh; node -e "x()"; cat log; exit 1', ''],
  ]) {
    it(`${command} are ${expected || 'unknown'}`, () => assert.equal(programsOf(command).join(), expected));
  }
});
