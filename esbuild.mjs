// Builds dist/. With --dev, the bundles are readable and have source maps.
// With --cli, only what the npm package holds is built, which is quick enough for `prepare`.
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { oneVscode, SHARED, sharedLibraries } from './scripts/bundlePlugins.mjs';
import { codiconPictures } from './scripts/codicons.mjs';
import { thirdPartyNotices } from './scripts/notices.mjs';
import { root } from './scripts/project.mjs';

const forNode = { platform: 'node', format: 'cjs', target: 'node20', plugins: [oneVscode, sharedLibraries] };
const forWebview = { platform: 'browser', target: 'es2023', loader: { '.ttf': 'file' } };

const library = (name) => ({ ...forNode, entryPoints: [name], outfile: `dist/${SHARED[name]}` });

const cliBundles = [
  { ...forNode, entryPoints: ['src/cli/main.ts'], outfile: 'dist/cli.js' },
  { ...forNode, entryPoints: ['src/node/scan/worker.ts'], outfile: 'dist/scanWorker.js' },
  { ...forNode, entryPoints: ['src/node/reports/worker.ts'], outfile: 'dist/reportWorker.js' },
  { ...forNode, entryPoints: ['src/node/tools/runner/main.ts'], outfile: 'dist/toolRunner.js' },
  ...['iconv-lite', 'fast-xml-parser', 're2js'].map(library),
];
const editorBundles = [
  { ...forNode, entryPoints: ['src/extension.ts'], outfile: 'dist/extension.js' },
  // Its CommonJS build exports the class itself, which is what `require` expects.
  { ...library('markdown-it'), entryPoints: ['markdown-it/dist/index.cjs.js'] },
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
