// The test process's end of the connection to the driver extension.
import { on, once } from 'node:events';
import { createServer } from 'node:net';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import { withDeadline } from '../cleanUpAtExit.mjs';
import { hostName } from '../install/vscode.mjs';

/** Every extension host that starts in the profile connects here. `next` takes them in order of arrival. */
export async function listenForDrivers(profile) {
  const pipe =
    process.platform === 'win32' ? `\\\\.\\pipe\\${basename(profile.path)}` : join(profile.path, 'driver.sock');
  // Wine has no Unix sockets.
  const isOnLoopback = hostName() === 'windows';
  const server = createServer()
    .listen(isOnLoopback ? { port: 0, host: '127.0.0.1' } : { path: pipe })
    .unref();
  const arrivals = on(server, 'connection');
  await once(server, 'listening');
  return {
    address: isOnLoopback ? String(server.address().port) : pipe,
    next: () =>
      withDeadline(
        arrivals.next().then(({ value: [socket] }) => remoteHost(socket)),
        180_000,
        'the extension host to start',
      ),
    close: () => server.close(),
  };
}

async function remoteHost(socket) {
  const calls = new Map();
  let lastId = 0;
  const died = () => new Error('The extension host has ended.');
  const ended = new Promise((resolve) => socket.once('close', resolve));
  ended.then(() => calls.forEach(({ reject }) => reject(died())));

  // A killed host resets the connection; `close` follows and reports it.
  socket.on('error', () => {});
  const lines = createInterface({ input: socket }).on('error', () => {});
  const [greeting] = await Promise.race([once(lines, 'line'), ended.then(() => Promise.reject(died()))]);
  lines.on('line', (line) => {
    const { id, event, result, error } = JSON.parse(line);
    const call = calls.get(id);
    if (event) return call?.onEvent?.(event);
    calls.delete(id);
    if (error === undefined) call.resolve(result);
    else call.reject(new Error(`In the extension host: ${error}`));
  });

  return {
    pid: JSON.parse(greeting).pid,
    ended,
    /** Calls `action({ vscode, require, emit }, arg)` in the host. The function is sent as text, so it can use no outer variable. */
    evaluate: (action, arg, onEvent) =>
      new Promise((resolve, reject) => {
        if (socket.destroyed) return reject(died());
        calls.set(++lastId, { resolve, reject, onEvent });
        socket.write(`${JSON.stringify({ id: lastId, source: String(action), arg })}\n`);
      }),
  };
}
