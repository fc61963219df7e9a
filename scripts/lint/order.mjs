// Which way imports go inside src/editor and src/core. A folder may import only from those before it.
export const ORDER = {
  'src/editor': ['host', 'config', 'keeping', 'sources', 'views', 'fixes', 'actions', 'api'],
  'src/core': [
    'model',
    'declarations',
    'keeping',
    'sources',
    'fixes',
    'views',
    'bookmarks',
    'registry',
    'presentation',
    'eclipse',
  ],
  'src/core/model': ['text', 'markers', 'notebooks', 'history'],
  'src/core/keeping': ['tracking', 'elements', 'storage'],
  'src/core/sources': ['languages', 'content', 'tools', 'tasks', 'rules', 'scan', 'baseline', 'closedFiles'],
  'src/core/presentation': ['annotations', 'listings', 'table', 'export'],
};

/** For `import-x/no-restricted-paths`. The files at the top of a layer are general tools, and import no folder. */
export const zones = Object.entries(ORDER).flatMap(([layer, folders]) => [
  ...folders.slice(0, -1).map((folder, index) => ({
    target: `${layer}/${folder}`,
    from: folders.slice(index + 1).map((later) => `${layer}/${later}`),
    message: `${folder} may import only from the folders before it in scripts/lint/order.mjs.`,
  })),
  // Two stars, since on Windows the plug-in takes the backslash before the first for an escape.
  { target: `${layer}/**.ts`, from: folders.map((folder) => `${layer}/${folder}`) },
]);
