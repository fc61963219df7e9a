import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { splitLines } from '../../../../../src/core/model/text/lines';
import { failedTests } from '../../../../../src/core/sources/tools/logs/testRuns/allRunners';
import { folderWith } from '../../../../support/disk';
import { slowTestLines, TEST_RUNS } from '../../../../support/slowLines';
import { laidOut } from './laidOut';

const logOf = (name) => readFileSync(`test/fixtures/testRuns/${name}.log`, 'utf8');
const findingsIn = (log) => failedTests(splitLines(log)).flatMap(({ findings }) => findings);
const unclaimed = (log) => {
  const lines = splitLines(log);
  const passages = failedTests(lines);
  return lines.filter((_, index) => !passages.some(({ start, end }) => start <= index && index < end));
};

const PYTEST =
  'tests/test_cart.py:11 tests/test_cart.py:16 tests/test_cart.py:24 tests/test_cart.py:47 cart.py:5 cart.py:12';
const PYTEST_LINE = PYTEST.replace(/:11|:24/g, '');
const JEST = 'jest/cart.test.js:5 jest/cart.test.js:13 src/cart.js:2';
const VITEST = `vite/broken.test.js:1 ${JEST.replaceAll('jest', 'vite')} vite/same.test.js:3 vite/same.test.js:3 vite/same.test.js:5`;
const NODE = `node/broken.test.js:1 ${JEST.replaceAll('jest', 'node')}`;

/** Recorded from pytest 7 and 9, Python 3.11, mocha 12, Jest 30, Vitest 4, and Node 20 and 24. */
const RUNS = [
  ['pytest-long', PYTEST, 'test_total: assert 5 == 6\n +  where 5 = sum([2, 3])'],
  ['pytest-short', PYTEST, 'test_chained: RuntimeError: bad cart'],
  ['pytest-quiet', PYTEST, 'ERROR at setup of test_setup: OSError: no basket'],
  [
    'pytest-native',
    PYTEST,
    "TestNames.test_title[a - b.c]: AssertionError: assert 'a - b.c' == 'x'\n  - x\n  + a - b.c",
  ],
  ['pytest-line', PYTEST_LINE, "TestNames.test_title[a - b.c]: AssertionError: assert 'a - b.c' == 'x'"],
  ['pytest9-line', PYTEST_LINE, 'test_total: assert 5 == 6'],
  ['pytest-no', Array(6).fill('tests/test_cart.py').join(' '), 'test_total: assert 5 == 6'],
  [
    'pytest-collection',
    'test_import.py:1 test_syntax.py:2',
    'ERROR collecting test_syntax.py: SyntaxError: invalid syntax',
  ],
  ['pytest-conftest', 'conftest.py:1', "conftest.py: ModuleNotFoundError: No module named 'missing_module'"],
  [
    'unittest',
    'test_cart.py:16 test_cart.py:21 test_cart.py:10 cart.py:5 test_import.py:1',
    'test_cart.CartTest.test_each (n=2): AssertionError: 2 != 1',
  ],
  ['mocha', 'spec/cart.js:5 spec/cart.js src/cart.js:2', 'cart › sharing › needs people: RangeError: nobody to pay'],
  ['mocha-load', 'jest/syntax.test.js:2', "Exception during run: SyntaxError: Unexpected token '='"],
  [
    'jest',
    `${JEST} jest/syntax.test.js:2 jest/broken.test.js:1`,
    'cart › sharing › needs people: RangeError: nobody to pay',
  ],
  ['jest-verbose', JEST, 'cart › sharing › needs people: RangeError: nobody to pay'],
  ['vitest', VITEST, 'cart > sharing > needs people: RangeError: nobody to pay'],
  ['vitest-github', VITEST, 'same 2: Error: alike'],
  ['node-spec', NODE, 'needs people: RangeError [Error]: nobody to pay'],
  ['node24-spec', NODE, 'needs people: RangeError [Error]: nobody to pay'],
  ['node-tap', NODE, 'cart › sharing › needs people: RangeError: nobody to pay'],
];

describe('Failed tests', () => {
  const paths = RUNS.flatMap(([, places]) => places.split(' ').map((place) => place.split(':')[0]));
  const library = '.venv/lib/python3.11/json/decoder.py';
  const root = folderWith(Object.fromEntries([...paths, library].map((path) => [path, 'some text\n'.repeat(60)])));
  const placesIn = (log, folder = root) => laidOut(failedTests, log, folder).map((found) => found.split(' ')[0]);

  for (const [name, places, message] of RUNS) {
    it(`in ${name} are found once each, and leave no place to other layouts`, () => {
      const log = logOf(name);
      assert.equal(placesIn(log).join(' '), places);
      const findings = findingsIn(log);
      assert.ok(findings.some((finding) => finding.message === message));
      assert.deepEqual(
        [...new Set(findings.map(({ source }) => source))],
        [/^[a-z]+/.exec(name)[0].replace('node', 'node:test')],
      );
      assert.deepEqual(
        unclaimed(log).filter((line) => /\.\w+:\d|", line \d|^::/.test(line)),
        [],
      );
    });
  }

  it('are all found in one log, which keeps the lines of other tools', () => {
    const other = 'src/a.c:1:2: error: not a test';
    const log = ['', ...RUNS.map(([name]) => logOf(name)), ''].join(`${other}\n`);
    assert.deepEqual(
      findingsIn(log),
      RUNS.flatMap(([name]) => findingsIn(logOf(name))),
    );
    assert.equal(unclaimed(log).filter((line) => line === other).length, RUNS.length + 1);
  });

  it('are told apart by package when a task runner mixes their lines', () => {
    const text = 'some text\n'.repeat(20);
    const names = ['packages/api', 'packages/web'].flatMap((folder) => [
      `${folder}/jest/cart.test.js`,
      `${folder}/src/cart.js`,
    ]);
    const log = splitLines(logOf('jest-verbose')).flatMap((line) => [
      `packages/api test: ${line}`,
      `@shop/web:test: ${line}`,
    ]);
    assert.deepEqual(
      placesIn(log.join('\n'), folderWith(Object.fromEntries(names.map((name) => [name, text])))).sort(),
      ['api', 'web'].flatMap((name) => JEST.split(' ').map((place) => `packages/${name}/${place}`)).sort(),
    );
  });

  it('are not placed in a library inside the project', () => {
    const log = logOf('pytest-short').replaceAll('/usr/lib/python3.11', '.venv/lib/python3.11');
    assert.equal(placesIn(log).join(' '), PYTEST);
  });

  it('are not lost to what a test prints', () => {
    const printed = `===== banner =====\n3 items done in 2s\n____ part ____\n${logOf('pytest-collection')}`;
    assert.equal(placesIn(logOf('pytest-long').replace(/^cart.py:1: error.*\n/m, printed)).join(' '), PYTEST);
  });

  it('are found in a run that was cut off', () =>
    assert.equal(placesIn(logOf('pytest-short').replace(/=+ warnings summary.*/s, '')).join(' '), PYTEST));

  it('are not counted again in the summary of a large Jest run', () => {
    const [failures, totals] = logOf('jest').split(/(?=Test Suites:)/);
    assert.deepEqual(
      findingsIn(`${failures}Summary of all failing tests\n${failures}${totals}`),
      findingsIn(logOf('jest')),
    );
  });

  it('are not seen in what only looks alike', () => {
    const log =
      'FAIL\tshop/cart\t0.1s\n===== ERRORS =====\na.py:1: error: m\n  1) first\nTAP version 13\nnot ok 1 - a\n✖ 2 problems';
    assert.deepEqual(failedTests(splitLines(log)), []);
  });

  it('are the same after lines that are made to be slow', () => {
    for (const name of TEST_RUNS)
      assert.deepEqual(findingsIn([...slowTestLines, '', logOf(name)].join('\n')), findingsIn(logOf(name)), name);
  });

  const samples = resolve('../shared/data/output');
  if (!existsSync(samples)) return void it.skip('are not tried on the sample data, which is absent');
  for (const name of readdirSync(samples).filter((each) => existsSync(`${samples}/${each}/case.json`))) {
    it(`in the sample ${name} are as labelled`, () => {
      const log = readFileSync(`${samples}/${name}/output.log`, 'utf8');
      if (name !== 'pytest' && name !== 'mocha') return assert.deepEqual(failedTests(splitLines(log)), []);
      const { findings } = JSON.parse(readFileSync(`${samples}/${name}/case.json`, 'utf8'));
      assert.deepEqual(
        placesIn(log, `${samples}/${name}`),
        findings.map(({ path, line }) => `${path}:${line}`),
      );
    });
  }
});
