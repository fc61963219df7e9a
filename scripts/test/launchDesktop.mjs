// Runs a scenario in a desktop VS Code that @vscode/test-electron downloads.
// Its `runTests` is not used, because VS Code then keeps its state in memory, and a restart would prove nothing.
import { downloadAndUnzipVSCode, runVSCodeCommand } from '@vscode/test-electron';
import { spawn } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { atExit, killGroup, withDeadline } from '../cleanUpAtExit.mjs';
import { cache } from '../install/cache.mjs';
import { prepareScenario } from './scenario.mjs';

const download = { version: process.env.MARKERS_VSCODE_VERSION || 'stable', cachePath: join(cache, 'desktop') };

export async function launchDesktop(options) {
  const executable = executableAt(await downloadAndUnzipVSCode(download));
  const scenario = await prepareScenario(options);
  const { profile, drivers, opens, trusted, vsixFiles } = scenario;
  const args = [
    ...profile.args,
    '--no-sandbox',
    '--disable-gpu-sandbox',
    '--disable-updates',
    '--skip-welcome',
    '--skip-release-notes',
    '--use-inmemory-secretstorage',
    ...(trusted ? ['--disable-workspace-trust'] : []),
    opens.folder ?? opens.workspace ?? '--new-window',
  ];
  // ELECTRON_RUN_AS_NODE is set when the tests are started from inside another VS Code.
  const env = { ...process.env, ...scenario.env, ELECTRON_RUN_AS_NODE: undefined };
  let running;

  async function start() {
    const child = spawn(executable, args, { env, detached: process.platform !== 'win32', stdio: 'ignore' });
    const exited = new Promise((resolve) => child.once('exit', resolve).once('error', resolve));
    running = { exited, kill: atExit(() => killGroup(child)) };
    const failed = exited.then((why) => {
      throw new Error(`VS Code ended at start (${why}). On Linux with no display, use xvfb-run.`);
    });
    running.host = await Promise.race([drivers.next(), failed]);
  }

  async function quit() {
    const { host, exited, kill } = running;
    // The extension host may end before it answers.
    host.evaluate(({ vscode }) => void vscode.commands.executeCommand('workbench.action.quit')).catch(() => {});
    await withDeadline(exited, 60_000, 'VS Code to quit').finally(kill);
  }

  async function close() {
    // Windows cannot remove a profile that is in use, so ask VS Code to quit. `quit` kills it if it does not.
    if (running?.host) await quit().catch(() => {});
    running?.kill();
    await running?.exited;
    scenario.remove();
  }

  try {
    const quote = (path) => (process.platform === 'win32' ? `"${path}"` : path); // Windows runs it in a shell.
    await runVSCodeCommand(
      [
        `--user-data-dir=${quote(profile.userData)}`,
        `--extensions-dir=${quote(profile.extensions)}`,
        ...vsixFiles.map((file) => `--install-extension=${quote(file)}`),
      ],
      download,
    );
    await start();
  } catch (error) {
    await close();
    throw error;
  }

  return {
    profile,
    get host() {
      return running.host;
    },
    async restart() {
      await quit();
      await start();
    },
    close,
  };
}

/**
 * Corrects the program's path from @vscode/test-electron 2.5. On macOS that is Contents/MacOS/Electron, which
 * VS Code 1.110 renamed. Version 3.1 knows that, but needs Node 22.
 */
export function executableAt(path) {
  if (existsSync(path)) return path;
  const files = readdirSync(dirname(path), { withFileTypes: true }).filter((entry) => entry.isFile());
  if (files.length !== 1) throw new Error(`VS Code's program is not at ${path}.`);
  return join(dirname(path), files[0].name);
}
