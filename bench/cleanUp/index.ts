// `markers fix --detect` on 600 problems in 200 files, against the tool's own fix, its check, and a start of Node.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { availablePrograms } from '../../scripts/install/programs.mjs';
import { folderWith } from '../../test/support/disk';
import { median, milliseconds, printTable, times } from '../support/figures';

const FILES = 200;
const RUNS = 7;
const TARGET = 1.5;
const CLI = resolve('dist/cli.js');
const ESLINT = resolve('node_modules/.bin/eslint');

interface Case {
  readonly setUp: Record<string, string>;
  readonly ending: string;
  /** It has three problems. */
  readonly text: string;
  readonly check: readonly string[];
}

const { ruff } = availablePrograms('ruff');
const CASES: Record<string, Case> = {
  ESLint: {
    setUp: {
      'node_modules/eslint': `-> ${resolve('node_modules/eslint')}`,
      'node_modules/.bin/eslint': `-> ${ESLINT}`,
      'eslint.config.mjs': 'export default [{ rules: { curly: 2 } }];\n',
    },
    ending: 'js',
    text: 'export function count(rows) {\n  let n = 0;\n  if (!rows) return 0;\n  for (const r of rows) if (r) n++;\n  return n;\n}\n',
    check: [ESLINT, '.'],
  },
  ...(ruff && {
    Ruff: {
      setUp: { '.venv/pyvenv.cfg': '', '.venv/bin/ruff': `-> ${ruff}`, 'ruff.toml': 'lint.select = ["F"]\n' },
      ending: 'py',
      text: 'import os\nimport sys\n\n\ndef greet():\n    return f"hello"\n',
      check: [ruff, 'check', '--no-cache', '.'],
    },
  }),
};

function timed(cwd: string, [program = '', ...args]: readonly string[]): { time: number; said: string } {
  const start = performance.now();
  const { status, stderr } = spawnSync(program, args, { cwd, encoding: 'utf8' });
  const time = performance.now() - start;
  assert.equal(status, 0, stderr);
  return { time, said: stderr };
}

function measure({ setUp, ending, text, check }: Case): number[] {
  const paths = Array.from({ length: FILES }, (_, index) => `src/file${index}.${ending}`);
  const files = { ...setUp, ...Object.fromEntries(paths.map((path) => [path, text])) };
  const [ours, theirs] = [folderWith(files), folderWith(files)];
  const baseline = [[...check, '--fix'], check, [process.execPath, '-e', '']].map(
    (command) => timed(theirs, command).time,
  );
  const { time, said } = timed(ours, [process.execPath, CLI, 'fix', '--detect']);
  assert.equal(said, `Fixed ${3 * FILES} problems in ${FILES} files.\n`);
  for (const path of paths) assert.deepEqual(readFileSync(join(ours, path)), readFileSync(join(theirs, path)));
  return [time, ...baseline];
}

printTable(
  ['Tool', 'markers fix --detect', 'Its fix', 'Its check', 'Node’s start', 'Ratio', `At most ${TARGET}×`],
  Object.entries(CASES).map(([name, one]) => {
    const runs = Array.from({ length: RUNS }, () => measure(one));
    const medians = [0, 1, 2, 3].map((column) => median(runs.map((run) => run[column] ?? NaN)));
    const [ours = NaN, ...parts] = medians;
    const baseline = parts.reduce((sum, part) => sum + part);
    return [name, ...medians.map(milliseconds), times(ours, baseline), ours <= TARGET * baseline ? 'yes' : 'no'];
  }),
);
if (!ruff) console.log('Ruff was left out: it comes from conda-forge, and micromamba is not installed.');
