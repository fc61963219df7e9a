// How to start each language server, and the command-line tool that goes with it.
const { mkdtempSync } = require('node:fs');
const { dirname, join } = require('node:path');

const modules = process.env.MARKERS_TEST_SERVERS;
const { ruff, clangd, 'clang-tidy': clangTidy } = JSON.parse(process.env.MARKERS_TEST_PROGRAMS);
const profile = dirname(process.env.MARKERS_TEST_WORKSPACE);
const javascript = ['javascript', 'typescript'];

/** Runs on the extension host's own Node, which on the desktop is Electron. */
function script(path, args = [], env = {}) {
  return {
    command: process.execPath,
    args: [join(modules, path), ...args],
    options: { env: { ...process.env, ELECTRON_RUN_AS_NODE: '1', ...env } },
  };
}

/** The ESLint server asks for all its settings at once, under the empty section. */
function eslintSettings(folder) {
  return {
    validate: 'on',
    run: 'onType',
    nodePath: modules,
    packageManager: 'npm',
    workspaceFolder: folder && { uri: folder.uri.toString(), name: folder.name },
    workingDirectory: { mode: 'location' },
    options: {},
    experimental: {},
    problems: {},
    rulesCustomizations: [],
    onIgnoredFiles: 'off',
    quiet: false,
    format: false,
    codeActionOnSave: { enable: false, mode: 'all' },
    codeAction: { disableRuleComment: { enable: true, location: 'separateLine' }, showDocumentation: { enable: true } },
  };
}

exports.modules = modules;

exports.servers = {
  eslint: {
    languages: javascript,
    program: () => script('vscode-langservers-extracted/bin/vscode-eslint-language-server', ['--stdio']),
    settings: eslintSettings,
  },
  basedpyright: { languages: ['python'], program: () => script('basedpyright/langserver.index.js', ['--stdio']) },
  bash: { languages: ['shellscript'], program: () => script('bash-language-server/out/cli.js', ['start']) },
  biome: {
    languages: javascript,
    // Biome finds its daemon by a socket in the cache folder. A new folder gives a new daemon that no other run shares.
    program: () =>
      script('@biomejs/biome/bin/biome', ['lsp-proxy'], { XDG_CACHE_HOME: mkdtempSync(join(profile, 'biome-')) }),
  },
  clangd: { languages: ['c', 'cpp'], program: () => ({ command: clangd, args: ['--background-index=false'] }) },
  ruff: { languages: ['python'], program: () => ({ command: ruff, args: ['server'] }) },
};

exports.tools = {
  eslint: script('eslint/bin/eslint.js'),
  basedpyright: script('basedpyright/index.js'),
  biome: script('@biomejs/biome/bin/biome'),
  shellcheck: { command: 'shellcheck', args: [] },
  ruff: { command: ruff, args: [] },
  'clang-tidy': { command: clangTidy, args: [] },
};
