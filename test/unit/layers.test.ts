import { ESLint } from 'eslint';
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import typescript from 'typescript';
import ts from 'typescript-eslint';
import { ORDER } from '../../scripts/lint/order.mjs';

// The project's own configuration, without the rules that need the file to exist.
const eslint = new ESLint({ overrideConfig: ts.configs.disableTypeChecked });

async function breaches(filePath: string, code: string) {
  const [result] = await eslint.lintText(code, { filePath: `src/${filePath}` });
  assert.equal(result!.fatalErrorCount, 0);
  return result!.messages.filter(({ ruleId }) => /^project\/layers|^no-restricted|^import-x/.test(ruleId!)).length;
}

const refuses = (file: string, code: string) =>
  it(`refuses in ${file}: ${code}`, async () => assert.equal(await breaches(file, code), 1));
const allows = (file: string, code: string) =>
  it(`allows in ${file}: ${code}`, async () => assert.equal(await breaches(file, code), 0));

refuses('core/a.ts', `import type { Uri } from 'vscode'`);
refuses('core/a.ts', `type Uri = import('vscode').Uri`);
refuses('core/a.ts', `import 'node:path'`);
refuses('core/a.ts', `import 'fs'`);
refuses('core/a.ts', `import '../api'`);
refuses('core/a/b.ts', `export * from '../../node/walk'`);
refuses('core/a.ts', `export { a } from '../cli/main'`);
refuses('core/a.ts', `await import('../editor/tree')`);
refuses('core/a.ts', `import '../table/grid'`);
refuses('core/a.ts', `Date.now()`);
refuses('core/a.ts', `new Date()`);
refuses('core/a.ts', `setTimeout(f, 1)`);
allows('core/a.ts', `new Date(0)`);
allows('core/presentation/export/a.ts', `import 'zod'; import '../table/columns'`);

refuses('node/a.ts', `import 'vscode'`);
refuses('node/a.ts', `import '../editor/tree'`);
refuses('node/a.ts', `import '../cli/main'`);
allows('node/a.ts', `import 'node:fs'; import '../core/a'; Date.now()`);

refuses('cli/a.ts', `import 'vscode'`);
refuses('cli/a.ts', `import '../editor/tree'`);
allows('cli/a.ts', `import '../node/walk'; import '../core/a'`);

refuses('editor/a.ts', `import '../cli/main'`);
allows('editor/a.ts', `import 'vscode'; import '../node/walk'; import '../core/a'; import '../api'`);

refuses('table/a.ts', `import { a } from '../core/a'`);
refuses('table/a.ts', `import type { A } from '../editor/a'`);
refuses('table/a.ts', `import 'zod'`);
allows('table/a.ts', `import type { A } from '../core/a'; import './grid'`);

refuses('editor/host/a.ts', `import type { Workbench } from '../config/workbench'`);
refuses('editor/sources/tools/a.ts', `import '../../views/reveal'`);
allows('editor/views/a.ts', `import '../sources/diagnosticMirror'; import './reveal'`);
refuses('core/declarations/a.ts', `import type { Registry } from '../registry/registry'`);
refuses('core/a.ts', `import './model/text/lines'`);
refuses('core/model/text/a.ts', `import '../markers/marker'`);
refuses('core/model/text/range.ts', `import { splitLines } from './lines'`);

it('orders every folder of the editor and of core', () => {
  for (const [layer, ordered] of Object.entries(ORDER)) {
    const folders = readdirSync(layer, { withFileTypes: true }).filter((entry) => entry.isDirectory());
    assert.deepEqual(folders.map(({ name }) => name).sort(), ordered.toSorted());
  }
});

// The plug-in's rule against circles passes over imports of types.
it('has no circle of files, also through types', () => {
  const files = readdirSync('src', { recursive: true }).map((path) => `src/${path.replaceAll('\\', '/')}`);
  const sources = new Set(files.filter((path) => path.endsWith('.ts')));
  const done = new Set();
  const visit = (file, way) => {
    assert.ok(!way.includes(file), [...way, file].join(' > '));
    if (done.has(file)) return;
    for (const { fileName } of typescript.preProcessFile(readFileSync(file, 'utf8')).importedFiles) {
      const base = posix.join(posix.dirname(file), fileName);
      const target = [`${base}.ts`, `${base}/index.ts`].find((path) => sources.has(path));
      if (target && fileName.startsWith('.')) visit(target, [...way, file]);
    }
    done.add(file);
  };
  for (const file of sources) visit(file, []);
  assert.ok(done.size > 100);
});
