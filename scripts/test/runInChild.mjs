// Runs unit and UI test files in a process of their own, so that nothing they do can prevent the summary.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { atExit } from '../cleanUpAtExit.mjs';
import { installedWine, startWindowsNode, toWindows } from '../host/wine.mjs';
import { cache, unpackedPackage } from '../install/cache.mjs';
import { installedWindowsTools } from '../install/npmTools.mjs';
import { root } from '../project.mjs';

/** The results come over loopback, because a Node under Wine can share no pipe with this process. */
export async function runInChild({ isUnderWine, ...options }, report) {
  const env = isUnderWine && prepareWine(options.files);
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  let finished = false;
  server.on('connection', (socket) => {
    createInterface({ input: socket })
      .on('error', () => {})
      .on('line', (line) => {
        const event = JSON.parse(line);
        if (event.kind !== 'end') return report(event);
        finished = true;
        socket.end();
      });
  });
  const { port } = server.address();
  const args = ['--import', 'tsx', 'scripts/test/childMain.mjs', JSON.stringify({ ...options, port })];
  const { exited, kill, log } = isUnderWine ? startWindowsNode(args, { cwd: root, env }) : startNode(args);
  const [code, signal] = await exited;
  kill();
  await once(server.close(), 'close');
  if (!finished) throw new Error(`The test process ended early (${signal ?? `exit code ${code}`}).\n${log()}`);
}

function startNode(args) {
  const child = spawn(process.execPath, args, { cwd: root, stdio: 'inherit' });
  return { exited: once(child, 'exit'), kill: atExit(() => child.kill()), log: () => '' };
}

/** Installs what these tests cannot install from inside Wine. Returns the variables that locate it. */
function prepareWine(files) {
  // Paths cannot be translated before Wine has its drives.
  installedWine();
  const has = (name) => files.some((file) => file.endsWith(`/${name}.test.ts`));
  const npm = process.env.npm_execpath ?? join(process.execPath, '../../lib/node_modules/npm/bin/npm-cli.js');
  const env = { MARKERS_HOST_CACHE: toWindows(cache), npm_execpath: toWindows(npm) };
  if (has('detectedTools')) installedWindowsTools();
  if (!has('layers')) return env;
  // The native part of the resolver that our ESLint configuration uses.
  const { version } = createRequire(import.meta.url)('unrs-resolver/package.json');
  return {
    ...env,
    NAPI_RS_NATIVE_LIBRARY_PATH: toWindows(unpackedPackage('@unrs/resolver-binding-win32-x64-msvc', version)),
  };
}
