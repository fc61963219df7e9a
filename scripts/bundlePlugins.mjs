// esbuild plug-ins that keep the bundles small.

/** Large libraries, of which all bundles share one copy. */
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
