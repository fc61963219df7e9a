// Runs the embedded VS Code (code-server) on loopback.
import { execFileSync, spawn } from 'node:child_process';
import { join } from 'node:path';
import { atExit, killGroup, withDeadline } from '../lifetime.mjs';
import { cache, installedServer } from './cache.mjs';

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
  const exited = new Promise((resolve) => child.once('exit', resolve));

  let log = '';
  const listening = new Promise((resolve, reject) => {
    const read = (chunk) => {
      log = (log + chunk).slice(-20_000);
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(log);
      if (address) resolve(new URL(address[1]));
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.once('error', reject);
    exited.then(() => reject(new Error(`The embedded VS Code did not start:\n${log}`)));
  });
  const url = await withDeadline(listening, 120_000, 'the embedded VS Code to listen').catch((error) => {
    kill();
    throw error;
  });
  return {
    origin: url.origin,
    port: Number(url.port),
    exited,
    log: () => log,
    async stop() {
      kill();
      await exited;
    },
  };
}
