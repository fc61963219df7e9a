import assert from 'node:assert/strict';
import { noteOnChecks } from '../../../../../src/core/presentation/listings/checkStatus';
import { referencesIn } from '../../../../../src/core/sources/tools/configReferences';
import { changesBetween, filesIn, seenByRun } from '../../../../../src/core/sources/tools/inputs';
import { RerunPolicy } from '../../../../../src/core/sources/tools/rerunPolicy';

/** `inputs('a=1x b=2y')`: `a` was written at 1, and holds `x`. */
const inputs = (files: string, outputs = []) => ({
  sources: Object.fromEntries(
    [...files.matchAll(/(\w+)=(\d)(\w)/g)].map(([, path, at, text]) => [path, `${at}|${text}`]),
  ),
  others: {},
  setup: '',
  reach: { dependsOn: 'project', endings: [], reported: [], outputs },
});

describe('What a run has seen', () => {
  const [CUSTOM, BUILT_IN, AUTOMATIC] = [
    { isByUser: true, isCustom: true },
    { isByUser: true, isCustom: false },
    { isByUser: false, isCustom: true },
  ];
  /** For each run "start > end", the files that are due after it. */
  const dueAfter = (...runs) => {
    let seen;
    return runs.map(([kind, run]) => {
      const [start, end] = run.split('>').map((files) => inputs(files));
      seen = seenByRun(seen, start, end, kind);
      return filesIn(changesBetween(seen, end)).join();
    });
  };

  it('includes what a custom command creates, and whatever it writes there later', () => {
    assert.deepEqual(dueAfter([CUSTOM, 'a=1x > a=1x out=2x'], [AUTOMATIC, 'a=3y out=2x > a=3y out=4y']), ['', '']);
  });

  it('includes an existing file once two runs have written it', () => {
    assert.deepEqual(dueAfter([CUSTOM, 'out=1x > out=2y'], [AUTOMATIC, 'out=2y > out=3z']), ['out', '']);
  });

  it('never includes edits during automatic runs, however many', () => {
    const runs = [
      [AUTOMATIC, 'a=2y > a=3z b=3x'],
      [AUTOMATIC, 'a=3z b=3x > a=4x b=4y'],
    ];
    assert.deepEqual(dueAfter([CUSTOM, 'a=1x > a=1x'], ...runs), ['', 'a,b', 'a,b']);
  });

  it('for a built-in tool, includes only a file that it writes with the same content again', () => {
    const runs = ['> gen=1x a=1x', 'gen=1x a=1x > gen=2x a=2y'].map((run) => [BUILT_IN, run]);
    assert.deepEqual(dueAfter(...runs), ['gen,a', 'a']);
  });
});

describe('A check that is kept up to date', () => {
  /** Each step is the inputs, all of them due, or `end` or `cancel` for the run under way. */
  const decisions = (steps: string, outputs = []) => {
    const policy = new RerunPolicy('custom');
    return steps
      .split(', ')
      .flatMap((step) => {
        if (step === 'end' || step === 'cancel') return policy.onEnd(step === 'cancel') ?? [];
        const decision = policy.decide(inputs(step, outputs), true);
        if (decision === 'start') policy.onStart(inputs(step, outputs));
        return decision;
      })
      .join(' ');
  };

  it('replaces an overtaken run, but not for its own output or an unchanged text', () => {
    assert.equal(decisions('a=1x, a=1x out=2x, a=3x, a=4y', ['out']), 'start wait wait start');
  });

  it('lets a run finish under constant edits, and gives up on one that overtakes itself', () => {
    const steps = 'a=1a, a=2b, a=3c, a=4d, a=5e, end, a=5e, end, a=6f, a=6f, a=7g';
    assert.equal(decisions(steps), 'start start start start wait start paused paused start');
  });

  it('waits for another change once the user has cancelled it', () => {
    assert.equal(decisions('a=1x, cancel, a=1x, a=2y'), 'start paused start');
  });
});

describe('What a configuration refers to', () => {
  for (const [name, text, expected] of [
    ['eslint.config.js', 'import a from \'./a.js\';\nconst b = require("@x/b/c");', './a.js @x/b/c'],
    ['eslint.config.js', "JSON.parse(readFileSync('rules/é.json'))", 'rules/é.json'],
    ['.eslintrc.yml', 'extends:\r\n  - airbnb\r\n  - ../base.yml\r\nroot: true', 'airbnb ../base.yml'],
    ['tsconfig.json', '{ "extends": "./base", "compilerOptions": { "paths": { "a": ["./src/a.ts"] } } }', './base'],
    ['babel.config.js', "module.exports = { alias: { '~': './src' } };", ''],
    ['tsconfig.json', '{ "extends": "./my config/e\u0301" }', './my config/e\u0301'],
    ['ruff.toml', 'extend = "config/base.toml"', 'config/base.toml'],
    ['package.json', '{ "main": "./index.js", "eslintConfig": { "extends": ["./base"] } }', './base'],
  ])
    it(`in ${text}`, () => assert.equal(referencesIn(name, text).join(' '), expected));
});

describe('The note on a folder’s checks', () => {
  const current = { titles: ['ESLint', 'tsc'], hasFindings: false, checkedAt: 1, isChecking: false, outdated: [] };
  const old = (files, hasRun = true) => ({ title: 'Ruff', files, hasRun });
  for (const [status, message] of [
    [{}, 'ESLint and tsc found no problems'],
    [{ isChecking: true }, 'Checking…'],
    [{ hasFindings: true }, 'Nothing is listed of what ESLint and tsc found'],
    [{ outdated: [old(['a', 'b']), old(['b', 'c'])] }, '3 files changed since the check'],
    [{ outdated: [old([])] }, 'Tools, packages or settings changed since the check'],
    [{ outdated: [old(undefined)] }, 'Files may have changed since the check'],
    [{ outdated: [old(undefined, false)] }, 'Ruff has not run'],
  ] as const)
    it(message, () => assert.equal(noteOnChecks({ ...current, ...status }).message, message));
});
