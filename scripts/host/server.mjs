// Runs the embedded VS Code (code-server) on loopback.
import { execFileSync, spawn } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { atExit, killGroup } from '../cleanUpAtExit.mjs';
import { cache } from '../install/cache.mjs';
import { installedServer } from '../install/vscode.mjs';

/** The pipe on descriptor 3 closes when this process dies, so even SIGKILL leaves no server behind. */
const dieWithParent = '(read _ <&3; kill -KILL 0) >/dev/null 2>&1 & exec "$@" 3<&-';

function invocation(profile) {
  const { node, entry } = installedServer();
  // These would redirect code-server to the editor whose terminal we run in, or override its address and password.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(VSCODE_|CODE_SERVER_|(PORT|PASSWORD|HASHED_PASSWORD|NODE_OPTIONS|LOG_LEVEL)$)/.test(name),
  );
  return {
    node,
    args: [entry, ...profile.args, '--config', join(profile.path, 'config.yaml')],
    env: {
      ...Object.fromEntries(inherited),
      EXTENSIONS_GALLERY: '{}',
      NODE_COMPILE_CACHE: join(cache, 'compiled'),
      TMPDIR: profile.path,
      XDG_DATA_HOME: profile.path,
    },
  };
}

export function installExtensions(profile, vsixFiles) {
  const { node, args, env } = invocation(profile);
  execFileSync(node, [...args, ...vsixFiles.flatMap((file) => ['--install-extension', file])], { env, stdio: 'pipe' });
}

/** Takes a free port. Without a `password` anyone on this machine can connect: for test runs only. */
export async function startServer(profile, { password, trusted = true, env: extraEnv } = {}) {
  const { node, args, env } = invocation(profile);
  const options = [
    '--bind-addr=127.0.0.1:0',
    `--auth=${password ? 'password' : 'none'}`,
    '--disable-telemetry',
    '--disable-update-check',
    '--disable-proxy',
    '--ignore-last-opened',
    ...(trusted ? ['--disable-workspace-trust'] : []),
  ];
  const child = spawn('sh', ['-c', dieWithParent, 'sh', node, ...args, ...options], {
    env: { ...env, ...extraEnv, PASSWORD: password },
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const kill = atExit(() => killGroup(child));
  const exited = new Promise((resolve) => child.once('exit', resolve).once('error', resolve));

  let log = '';
  for (const output of [child.stdout, child.stderr]) output.on('data', (chunk) => (log = (log + chunk).slice(-20_000)));
  return whenListening({ exited, kill, log: () => log }, /listening on http:\/\/127\.0\.0\.1:(\d+)\//);
}

/** Waits until a server's log matches `pattern`, whose first group is the port. Kills a server that does not get there. */
export async function whenListening({ exited, kill, log }, pattern) {
  let hasExited = false;
  const ended = exited.then(() => (hasExited = true));
  async function stop() {
    kill();
    await ended;
  }
  for (const deadline = Date.now() + 120_000; !hasExited && Date.now() < deadline; await sleep(50)) {
    const port = pattern.exec(log())?.[1];
    if (port) return { port: Number(port), exited, log, stop };
  }
  await stop();
  throw new Error(`The embedded VS Code did not start:\n${log()}`);
}
