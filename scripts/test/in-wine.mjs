import { once } from 'node:events';
import { createRequire } from 'node:module';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { cache, installedWindowsTools, unpacked } from '../host/cache.mjs';
import { installedWine, startWindowsNode, toWindows } from '../host/wine.mjs';
import { root } from '../project.mjs';

/** Runs test files in a Windows Node. It shares no pipe with us, so its results come over loopback. */
export async function runInWine(options, report) {
  const env = suppliesFor(options.files);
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
  const args = ['--import', 'tsx', 'scripts/test/child.mjs', JSON.stringify({ ...options, port })];
  const { exited, log } = startWindowsNode(args, { cwd: root, env });
  const [code] = await exited;
  server.close();
  if (!finished) throw new Error(`The test process ended early (exit code ${code}).\n${log()}`);
}

/** Installs what these tests cannot install from inside Wine. Returns the variables by which they find it. */
function suppliesFor(files) {
  // Paths cannot be translated before Wine has its drives.
  installedWine();
  const has = (name) => files.some((file) => file.endsWith(`/${name}.test.ts`));
  const npm = process.env.npm_execpath ?? join(process.execPath, '../../lib/node_modules/npm/bin/npm-cli.js');
  const env = { MARKERS_HOST_CACHE: toWindows(cache), npm_execpath: toWindows(npm) };
  if (has('detectedTools')) installedWindowsTools();
  if (!has('layers')) return env;
  // The native part of the resolver that our ESLint configuration uses.
  const { version } = createRequire(import.meta.url)('unrs-resolver/package.json');
  return { ...env, NAPI_RS_NATIVE_LIBRARY_PATH: toWindows(unpacked('@unrs/resolver-binding-win32-x64-msvc', version)) };
}
