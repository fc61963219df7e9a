// esbuild plug-ins that keep the bundles quick to load.
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { root } from './project.mjs';

/** Large and seldom needed. All bundles share one copy of each, which is not even parsed until it is required. */
export const SHARED = {
  'iconv-lite': 'iconv.js',
  'fast-xml-parser': 'xml.js',
  re2js: 're2.js',
  'markdown-it': 'markdown.js',
};
export const sharedLibraries = {
  name: 'shared-libraries',
  setup: ({ onResolve }) =>
    onResolve({ filter: new RegExp(`^(${Object.keys(SHARED).join('|')})$`) }, ({ kind, path }) =>
      kind === 'entry-point' ? undefined : { path: `./${SHARED[path]}`, external: true },
    ),
};

/**
 * A file named `…Schema.ts` is run when one of its exports is first read, since building the schemas would be the largest
 * part of starting. So is RE2. This is done here because `core` may not call `require`.
 */
export const firstUse = {
  name: 'first-use',
  setup(bundler) {
    bundler.onResolve(
      { filter: /^re2js$|^\..*[sS]chema$/, namespace: 'file' },
      ({ kind, path, importer, resolveDir }) => {
        if (kind !== 'import-statement' || /[sS]chema\.ts$/.test(importer)) return undefined;
        return {
          path: path === 're2js' ? path : relative(root, join(resolveDir, `${path}.ts`)),
          namespace: 'first-use',
        };
      },
    );
    bundler.onLoad({ filter: /./, namespace: 'first-use' }, ({ path }) => {
      const [target, names] = path === 're2js' ? [path, ['RE2JS']] : [join(root, path), exportsOf(join(root, path))];
      const getters = names.map((name) => `get ${name}() { return require(${JSON.stringify(target)}).${name}; }`);
      return { contents: `module.exports = { ${getters.join(', ')} };`, resolveDir: root };
    });
  },
};

const exportsOf = (file) => readFileSync(file, 'utf8').match(/(?<=^export (?:const|function) )\w+/gm) ?? [];

/** Otherwise each of a hundred modules would require `vscode` and copy its namespace while loading. */
export const oneVscode = {
  name: 'one-vscode',
  setup(bundler) {
    bundler.onResolve({ filter: /^vscode$/ }, ({ namespace }) =>
      namespace === 'one-vscode' ? { path: 'vscode', external: true } : { path: 'vscode', namespace: 'one-vscode' },
    );
    bundler.onLoad({ filter: /./, namespace: 'one-vscode' }, () => ({ contents: "export * from 'vscode';" }));
  },
};
