// The language servers and linters from npm that tests run. Each function returns a node_modules folder in the cache.
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { installOnce, installPackages } from './cache.mjs';
import { hostName, WINDOWS_PACKAGES } from './vscode.mjs';

export const installedLanguageServers = () =>
  installedModules('language-servers', [
    '@biomejs/biome@2.6.11',
    'basedpyright@1.40.1',
    'bash-language-server@5.8.1',
    'eslint@9.39.1',
    'vscode-langservers-extracted@4.10.0',
    'vscode-languageclient@9.0.1',
    // The ESLint server needs this package and does not declare it.
    'vscode-languageserver-protocol@3.17.5',
  ]);

/** The tools that detection knows, besides those that come with the language servers. All run on Node 20. */
export const installedLinters = () =>
  installedModules('linters', [
    'markdownlint-cli@0.45.0',
    'markdownlint-cli2@0.18.1',
    'oxlint@1.98.0',
    'pyright@1.1.414',
    'stylelint@16.25.0',
    'typescript@7.1.2',
  ]);

/** A version that refuses --noEmit beside emitDeclarationOnly. */
export const installedOldTypeScript = () => installedModules('old-typescript', ['typescript@5.4.5']);

/** `own` has the checkout's ESLint and TypeScript, in a folder that tests may write beside. */
export function installedWindowsTools() {
  const versionOf = (name) => `${name}@${createRequire(import.meta.url)(`${name}/package.json`).version}`;
  return {
    linters: installedLinters(),
    servers: installedLanguageServers(),
    own: installedModules('own-tools', ['eslint', 'typescript'].map(versionOf)),
  };
}

function installedModules(title, names) {
  const packages = (hostName() === 'windows' ? [...names, WINDOWS_PACKAGES] : names).join(' ');
  const name = `${title}-${createHash('sha256').update(packages).digest('hex').slice(0, 8)}`;
  const folder = installOnce(name, (staging) => installPackages(staging, packages));
  return join(folder, 'node_modules');
}
