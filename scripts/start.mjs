// npm start -- [folder]: opens examples/demo, or the folder, in a throw-away profile that has the extension.
import { spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { atExit, killGroup } from './cleanUpAtExit.mjs';
import { createProfile } from './host/profile.mjs';
import { installExtensions, startServer } from './host/server.mjs';
import { hasEmbeddedHost } from './install/vscode.mjs';
import { packageExtension } from './packaging/vsix.mjs';
import { root, vsix } from './project.mjs';

const folder = process.argv[2] ? resolve(process.env.INIT_CWD ?? '', process.argv[2]) : join(root, 'examples/demo');

/** On Windows `code` is a batch file, which only a shell can run. */
function code(args, options) {
  if (process.platform !== 'win32') return ['code', args, options];
  return [['code', ...args.map((arg) => `"${arg}"`)].join(' '), [], { ...options, shell: true }];
}

/** In a remote terminal `code` only forwards to the user's own window, and cannot take another profile. */
function hasDesktopCode() {
  const { status, stdout } = spawnSync(...code(['--help'], { encoding: 'utf8', input: '' }));
  return status === 0 && stdout.includes('--user-data-dir');
}

async function openInDesktop(profile) {
  const install = spawnSync(...code([...profile.args, '--install-extension', vsix], { stdio: 'inherit' }));
  if (install.status !== 0) throw new Error('`code` could not install the extension.');
  console.log('\nOpening VS Code with a throw-away profile. Close its window to finish.');
  // With --verbose the command stays attached to VS Code until it quits, so the profile outlives the window.
  const args = [...profile.args, '--disable-workspace-trust', '--new-window', '--verbose', folder];
  const env = { ...process.env, XDG_DATA_HOME: profile.path };
  const child = spawn(...code(args, { env, stdio: 'ignore', detached: process.platform !== 'win32' }));
  atExit(() => killGroup(child));
  const [status] = await once(child, 'exit');
  if (status !== 0) throw new Error(`\`code\` ended with status ${status}.`);
}

async function openInEmbedded(profile) {
  installExtensions(profile, [vsix]);
  const password = randomBytes(12).toString('hex');
  const server = await startServer(profile, { password });
  console.log(
    `\nOpen      http://127.0.0.1:${server.port}/?folder=${encodeURIComponent(folder).replaceAll('%2F', '/')}`,
  );
  console.log(`Password  ${password}\n\nCtrl-C stops the server and removes its profile.`);
  await server.exited;
  throw new Error(`The embedded VS Code stopped:\n${server.log()}`);
}

try {
  if (!existsSync(folder)) throw new Error(`${folder} does not exist.`);
  await packageExtension();
  if (hasDesktopCode()) await openInDesktop(createProfile());
  else if (hasEmbeddedHost) await openInEmbedded(createProfile());
  else throw new Error(`Put VS Code's \`code\` command on the PATH, or install ${vsix} from its Extensions view.`);
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
