// Builds dist/. With --dev, the bundles are readable and have source maps.
// With --cli, only what the npm package holds is built, which is quick enough for `prepare`.
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codiconPictures } from './scripts/codicons.mjs';
import { thirdPartyNotices } from './scripts/notices.mjs';
import { root } from './scripts/project.mjs';

/** Large and seldom needed. All bundles share one copy of each, which is not even parsed until it is required. */
const SHARED = { 'iconv-lite': 'iconv.js', 'fast-xml-parser': 'xml.js', re2js: 're2.js' };
const sharedLibraries = {
  name: 'shared-libraries',
  setup: ({ onResolve }) =>
    onResolve({ filter: new RegExp(`^(${Object.keys(SHARED).join('|')})$`) }, ({ kind, path }) =>
      kind === 'entry-point' ? undefined : { path: `./${SHARED[path]}`, external: true },
    ),
};

/** `core` may not call `require`, so its import of RE2 is put off here, until a pattern needs it. */
const lazyRe2 = {
  name: 'lazy-re2',
  setup(bundler) {
    bundler.onResolve({ filter: /^re2js$/, namespace: 'file' }, ({ kind, path }) =>
      kind === 'import-statement' ? { path, namespace: 'lazy-re2' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'lazy-re2' }, () => ({
      contents: "module.exports = { get RE2JS() { return require('re2js').RE2JS; } };",
    }));
  },
};

/** Otherwise each of a hundred modules would require `vscode` and copy its namespace while loading. */
const oneVscode = {
  name: 'one-vscode',
  setup(bundler) {
    bundler.onResolve({ filter: /^vscode$/ }, ({ namespace }) =>
      namespace === 'one-vscode' ? { path: 'vscode', external: true } : { path: 'vscode', namespace: 'one-vscode' },
    );
    bundler.onLoad({ filter: /./, namespace: 'one-vscode' }, () => ({ contents: "export * from 'vscode';" }));
  },
};

const forNode = { platform: 'node', format: 'cjs', target: 'node20', plugins: [oneVscode, lazyRe2, sharedLibraries] };
const forWebview = { platform: 'browser', target: 'es2023', loader: { '.ttf': 'file' } };

const cliBundles = [
  { ...forNode, entryPoints: ['src/cli/main.ts'], outfile: 'dist/cli.js' },
  { ...forNode, entryPoints: ['src/node/scan/worker.ts'], outfile: 'dist/scanWorker.js' },
  { ...forNode, entryPoints: ['src/node/reports/worker.ts'], outfile: 'dist/reportWorker.js' },
  ...Object.entries(SHARED).map(([name, file]) => ({ ...forNode, entryPoints: [name], outfile: `dist/${file}` })),
];
const editorBundles = [
  { ...forNode, entryPoints: ['src/extension.ts'], outfile: 'dist/extension.js' },
  { ...forWebview, entryPoints: ['src/table/main.ts'], outfile: 'dist/table.js' },
  { ...forWebview, entryPoints: ['media/table.css'], outfile: 'dist/table.css' },
];

const onlyCli = process.argv.includes('--cli');
const bundles = onlyCli ? cliBundles : [...cliBundles, ...editorBundles];
const dev = process.argv.includes('--dev');
const common = {
  absWorkingDir: root,
  bundle: true,
  // The `main` of jsonc-parser is a UMD build whose requires a bundler cannot follow.
  mainFields: ['module', 'main'],
  minify: !dev,
  sourcemap: dev,
  metafile: true,
  logLevel: 'warning',
};

if (!onlyCli) {
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  mkdirSync(join(root, 'dist'));
  execFileSync(process.execPath, ['scripts/manifest/write.mjs'], { cwd: root, stdio: 'inherit' });
  writeFileSync(join(root, 'dist/codicons.json'), JSON.stringify(codiconPictures()));
}
// esbuild has already printed the errors.
const results = await Promise.all(bundles.map((bundle) => build({ ...common, ...bundle }))).catch(() =>
  process.exit(1),
);
// It holds only types and imports nothing of ours, so it is its own declaration file.
copyFileSync(join(root, 'src/api.ts'), join(root, 'dist/api.d.ts'));
writeFileSync(join(root, 'dist/THIRD-PARTY-NOTICES.txt'), thirdPartyNotices(results.map(({ metafile }) => metafile)));
