// Long lines of one repeated piece, on which a careless regular expression backtracks. bench/output times them.

const linesOf = (starts: string[], pieces: string[], end: string): string[] =>
  starts.flatMap((start) => pieces.map((piece) => `${start}${piece.repeat(9000 / piece.length)}${end}`));

// prettier-ignore
export const slowLogLines = linesOf(
  ['', ' ', 'a.js:1: ', 'a.js\n  1:1  error  ', 'error: ', '::error file=a.js::', '[error] ', 'sh: ', 'a.sh: line 1: ', 'make: *** [', 'a.js:1:1 x '],
  [' ', 'a', 'a.', ':1', ' (a', ' [a', '━', 'A', '1', 'a-', 'a: ', ' • ', '/', 'Aa', '^', ',', '\t'],
  '!',
);

// prettier-ignore
export const slowTestLines = linesOf(
  ['', 'FAILED ', 'FAIL a', ' FAIL  a', '    at ', ' ❯ ', '✖ ', '1 failed', '= ', '_ ', '    SyntaxError: a: '],
  [' ', '_ ', '= ', '⎯', ':1', '[', '] - ', '(', ' (1', '/a', ', 1 a', 'E ', ' [ ', 'Timeout of 1ms exceeded. (/'],
  '\u2028x',
);

/** Each follows a file's name, for the matchers of several lines. */
export const slowMatcherLines = linesOf(
  ['', 'a:1:1: error: ', 'a(1): error C1: ', ' 1:1 error ', ' line 1 col 1 ', 'a: line 1, col 1, Error - '],
  [' ', '(1', '(1): ', ':1', ': ', ' in ', ' in file ', ' [proj', ' [-W', ' (', ' a', '1>'],
  'x',
).flatMap((line) => ['/a', line]);

/** One recording of each runner in test/fixtures/testRuns. */
export const TEST_RUNS = ['pytest-short', 'unittest', 'mocha', 'jest', 'vitest', 'node-spec', 'node-tap'];
