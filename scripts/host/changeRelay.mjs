// Wine 8's recursive watcher misses existing subfolders, renamed ones, and the first files of new ones. So folders are
// watched here, on Linux, and the changes are sent to wine/watcher.cjs in the Windows server.
import { once } from 'node:events';
import { lstatSync, readdirSync, watch } from 'node:fs';
import { createServer } from 'node:net';
import { join, relative } from 'node:path';
import { createInterface } from 'node:readline';
import { toWindows } from './wine.mjs';

/** The time for which @parcel/watcher gathers changes. */
const BATCH_MILLISECONDS = 50;

/** A client names a folder in `top`, and then gets its changes: a line of `[type, path]` pairs for each batch. */
export async function relayChanges(top) {
  const sockets = new Set();
  const server = createServer((socket) => {
    sockets.add(socket.setNoDelay().on('error', () => {}));
    const lines = createInterface({ input: socket }).on('error', () => {});
    lines.once('line', (asked) => {
      const prefix = `${toWindows(top)}\\`;
      const isInside = asked.toLowerCase().startsWith(prefix.toLowerCase());
      if (isInside) serve(socket, join(top, ...asked.slice(prefix.length).split('\\')));
      socket.write('[]\n');
    });
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return {
    port: server.address().port,
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}

function serve(socket, root) {
  const batch = [];
  const send = () => socket.write(`${JSON.stringify(batch.splice(0))}\n`);
  const stop = watchTree(root, (type, path) => {
    if (batch.push([type, relative(root, path)]) === 1) setTimeout(send, BATCH_MILLISECONDS);
  });
  socket.once('close', stop);
}

/** Returns a function that stops watching. With `isNew`, the folder's present entries are reported as created. */
function watchTree(folder, report, isNew = false) {
  /** For each entry that is a folder, how to stop watching it. */
  const entries = new Map();

  function updateEntry(name, isReported) {
    const path = join(folder, name);
    const stats = unlessGone(() => lstatSync(path));
    const wasThere = entries.has(name);
    // A folder of the same name may have replaced the old one, so report it as deleted and created.
    const isGone = wasThere && (!stats || entries.get(name) !== undefined);
    entries.get(name)?.();
    entries.delete(name);
    if (isGone) report('delete', path);
    if (!stats) return;
    if (isReported) report(wasThere && !isGone ? 'update' : 'create', path);
    entries.set(name, stats.isDirectory() ? watchTree(path, report, isReported) : undefined);
  }

  const watcher = unlessGone(() =>
    watch(folder, (kind, name) => {
      if (kind === 'rename') updateEntry(name, true);
      else if (entries.has(name) && !entries.get(name)) report('update', join(folder, name));
    }),
  );
  for (const name of unlessGone(() => readdirSync(folder)) ?? []) updateEntry(name, isNew);
  return () => {
    watcher?.close();
    for (const stop of entries.values()) stop?.();
  };
}

function unlessGone(read) {
  try {
    return read();
  } catch (error) {
    if (error.code !== 'ENOENT' && error.code !== 'ENOTDIR') throw error;
    return undefined;
  }
}
