import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { textOfCaveat } from '../../../../src/core/sources/tools/caveats';
import { folderWith, pathFrom } from '../../../support/disk';
import { PYTHON, randomProject } from '../../../support/randomEdits';
import {
  askAbout,
  askingAgain,
  detectChecks,
  installed,
  modules,
  projectWith,
  useRealTools,
  withRuff,
} from '../../../support/tools';

useRealTools();

const summaryOf = (root, { report, verdict, caveats }) => [
  verdict,
  ...caveats.map(textOfCaveat),
  ...(report?.files ?? [])
    .flatMap(({ path, findings }) =>
      findings.map(({ range, attributes }) => `${pathFrom(root, path)}:${range?.startLine + 1} ${attributes.code}`),
    )
    .sort(),
];

/** `after(files)` writes them, asks again, compares with a cold run, and gives the findings and the commands that ran. */
async function following(root, id) {
  const check = (await detectChecks(root)).find(({ declaration }) => declaration.id === id);
  const again = askingAgain(root, check);
  await again();
  return async (files = {}) => {
    for (const [path, text] of Object.entries<string>(files)) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      if (text === undefined) rmSync(join(root, path));
      else writeFileSync(join(root, path), text);
    }
    const run = await again();
    const found = summaryOf(root, run);
    assert.deepEqual(found, summaryOf(root, await askAbout(root, check, { cache: folderWith({}) })));
    return { found: found.slice(1), ran: run.commands.map((command) => command.split(' ').at(-1)) };
  };
}

describe('Asking a tool again', function () {
  this.timeout(120_000);
  const everything = () => ({ node_modules: `-> ${modules.own}` });
  const rules = (list) => `export default ${JSON.stringify(list)};\n`;

  for (const seed of [1, 2, 3]) {
    it(`gives what a cold run of Ruff gives, through random changes from seed ${seed}`, async function () {
      const root = await projectWith(withRuff(this));
      const change = randomProject(root, seed, PYTHON);
      const after = await following(root, 'ruff');
      for (let step = 0; step < 40; step++) {
        change();
        await after();
      }
    });
  }

  it('gives ESLint only the changed files, and everything when its configuration changes', async () => {
    const root = await projectWith({
      ...installed(modules.own, 'eslint'),
      'eslint.config.mjs': "import rules from 'team-rules';\nexport default [{ rules }];\n",
      'node_modules/team-rules': '-> ../packages/rules',
      'packages/rules/package.json': { name: 'team-rules', exports: './lib/index.mjs' },
      'packages/rules/lib/index.mjs': rules({ 'no-var': 2 }),
      'a.js': 'var a;\n',
      'b.js': 'debugger;\n',
    });
    const after = await following(root, 'eslint');
    assert.deepEqual(await after({ 'notes.md': '', 'a.js': 'var a;\n' }), { found: ['a.js:1 no-var'], ran: [] });
    assert.deepEqual(await after({ 'c.js': 'var c;\n', 'a.js': undefined }), {
      found: ['c.js:1 no-var'],
      ran: ['${files}'],
    });
    const shared = { 'packages/rules/lib/index.mjs': rules({ 'no-debugger': 2 }) };
    assert.deepEqual(await after(shared), { found: ['b.js:1 no-debugger'], ran: ['.'] });
  });

  it('checks the whole project for rules that need types', async () => {
    const root = await projectWith({
      ...everything(),
      'tsconfig.json': { compilerOptions: { types: [], lib: ['es2015'] } },
      'eslint.config.mjs': `import ts from 'typescript-eslint';
        export default [{ ...ts.configs.base, files: ['*.ts'], rules: { '@typescript-eslint/no-floating-promises': 2 } },
          { files: ['*.ts'], languageOptions: { parserOptions: { projectService: true } } }];`,
      'a.ts': 'export function save() {}\n',
      'b.ts': "import { save } from './a';\nsave();\n",
    });
    const after = await following(root, 'eslint');
    const { found } = await after({ 'a.ts': 'export async function save() {}\n' });
    assert.deepEqual(found, ['b.ts:2 @typescript-eslint/no-floating-promises']);
  });

  it('checks the whole project for rules that follow imports', async () => {
    const root = await projectWith({
      ...everything(),
      'eslint.config.mjs': `import plugin from 'eslint-plugin-import-x';
        export default [{ files: ['*.js'], plugins: { 'import-x': plugin }, rules: { 'import-x/no-unresolved': 2 } }];`,
      'a.js': 'export default 1;\n',
      'b.js': "import './a.js';\n",
    });
    const after = await following(root, 'eslint');
    renameSync(join(root, 'a.js'), join(root, 'c.js'));
    assert.deepEqual((await after()).found, ['b.js:1 import-x/no-unresolved']);
    assert.deepEqual((await after({ 'b.js': "import './a.css';\n" })).ran, ['${files}']);
    assert.deepEqual(await after({ 'a.css': '' }), { found: [], ran: ['.'] });
  });

  it('follows what tsc reads outside its folder, ignored or not, and nothing else there', async () => {
    const options = { types: [], lib: ['es5'], module: 'esnext', moduleResolution: 'bundler', resolveJsonModule: true };
    const root = await projectWith({
      ...installed(modules.own, 'typescript', 'tsc'),
      '.gitignore': 'generated\nnode_modules\n',
      'web/tsconfig.json': { compilerOptions: options },
      'web/a.ts': `import { n } from '../shared/n';\nimport data from './data.json';\nimport { g } from './generated/g';
        export const all: number[] = [n, data.size, g];\n`,
      'web/data.json': { size: 1 },
      'shared/n.ts': 'export const n = 1;\n',
      'shared/unused.ts': '',
    });
    execFileSync('git', ['init', '--quiet'], { cwd: root });
    const after = await following(root, 'tsc:web');
    assert.deepEqual((await after({ 'web/generated/g.ts': 'export const g = 1;\n' })).found, []);
    assert.deepEqual(await after({ 'shared/unused.ts': 'export {};\n' }), { found: [], ran: [] });
    assert.equal((await after({ 'shared/n.ts': 'export const n = "";\n' })).found.length, 1);
    assert.equal((await after({ 'web/data.json': '{ "size": "" }' })).found.length, 2);
    assert.equal((await after({ 'web/generated/g.ts': 'export const g = "";\n' })).found.length, 3);
  });

  it('follows the projects that a tsconfig.json refers to, and writes nothing', async () => {
    const compilerOptions = { types: [], lib: ['es5'], composite: true };
    const root = await projectWith({
      ...installed(modules.own, 'typescript', 'tsc'),
      'tsconfig.json': { files: [], references: [{ path: 'app' }, { path: 'lib' }] },
      'app/tsconfig.json': { compilerOptions, references: [{ path: '../lib' }] },
      'app/a.ts': "import { n } from '../lib/n';\nexport const a: number = n;\n",
      'lib/tsconfig.json': { compilerOptions },
      'lib/n.ts': 'export const n = 1;\n',
    });
    const after = await following(root, 'tsc');
    assert.deepEqual((await after({ 'lib/n.ts': 'export const n = "";\n' })).found, ['app/a.ts:2 TS2322']);
    const unnamed = 'export const n = 1;\nexport const C = class { private c = 1; };\n';
    assert.deepEqual((await after({ 'lib/n.ts': unnamed })).found, ['lib/n.ts:2 TS4094']);
    assert.deepEqual((await after({ 'app/a.ts': 'export {};\n' })).found, ['lib/n.ts:2 TS4094']);
    assert.deepEqual((await after({ 'other.json': '1' })).ran.length, 1);
    assert.deepEqual((await after({ 'other.json': '2' })).ran, []);
    assert.deepEqual(readdirSync(join(root, 'lib')), ['n.ts', 'tsconfig.json']);
  });

  it('starts again when a package is installed', async () => {
    const root = await projectWith({
      ...installed(modules.own, 'typescript', 'tsc'),
      'tsconfig.json': { compilerOptions: { types: [], lib: ['es5'] } },
      'a.ts': "export { n } from 'numbers';\n",
    });
    const after = await following(root, 'tsc');
    assert.deepEqual(await after(), { found: ['a.ts:1 TS2307'], ran: [] });
    assert.deepEqual((await after({ 'node_modules/numbers/index.d.ts': 'export const n = 1;\n' })).found, []);
  });

  describe('with a custom command', () => {
    const LINT = `for (const file of process.argv.slice(2))
      if (require('fs').readFileSync(file, 'utf8').includes('bad')) console.log(file + ':1:1: error: bad');`;
    const declared = (more) => ({
      title: 'words',
      declaration: { id: 'words', command: ['node', 'lint.js', '${files}'], files: '**/*.txt', ...more },
    });

    it('runs it every time, unless it says what it depends on', async () => {
      const root = folderWith({ 'lint.js': LINT, 'a.txt': 'bad', 'b.txt': '', 'words.list': '' });
      const silent = askingAgain(root, declared({}));
      assert.deepEqual([(await silent()).commands.length, (await silent()).commands.length], [1, 1]);

      const output = [];
      const again = askingAgain(root, declared({ dependsOn: 'file', configFiles: 'words.list' }));
      const printedAfter = async (path) => {
        if (path) writeFileSync(join(root, path), `${readFileSync(join(root, path))}\n// bad`);
        output.length = 0;
        const { report } = await again({ onOutput: (bytes) => output.push(bytes) });
        return [output.join('').match(/^\w+/gm)?.join(), report.files.length];
      };
      assert.deepEqual(await printedAfter(undefined), ['a', 1]);
      assert.deepEqual(await printedAfter(undefined), [undefined, 1]);
      assert.deepEqual(await printedAfter('b.txt'), ['b', 2]);
      assert.deepEqual(await printedAfter('words.list'), ['a,b', 2]);
      assert.deepEqual(await printedAfter('lint.js'), ['a,b', 2]);
    });

    it('does not trust a run during which a file was changed and changed back', async () => {
      const flip = `const fs = require('fs');
        if (!fs.existsSync('once')) for (const text of ['good', 'bad']) fs.writeFileSync('a.txt', text);
        else console.log('a.txt:1:1: error: bad');
        fs.writeFileSync('once', '');`;
      const again = askingAgain(folderWith({ 'lint.js': flip, 'a.txt': 'bad' }), declared({ dependsOn: 'project' }));
      assert.deepEqual([(await again()).report.files.length, (await again()).report.files.length], [0, 1]);
    });
  });
});
