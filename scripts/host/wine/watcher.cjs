// Stands in for the native part of @parcel/watcher in the Windows server. The changes come from ../changeRelay.mjs.
const { once } = require('node:events');
const { connect } = require('node:net');
const { join, sep } = require('node:path');
const { createInterface } = require('node:readline');

const sockets = new Map();

exports.subscribe = async (folder, listener, { ignorePaths = [], ignoreGlobs = [] }) => {
  const patterns = ignoreGlobs.map((source) => new RegExp(source));
  const isIgnored = (path) =>
    ignorePaths.some((ignored) => (path + sep).startsWith(ignored + sep)) ||
    patterns.some((pattern) => pattern.test(path.slice(folder.length + 1)));

  const socket = connect(Number(process.env.MARKERS_TEST_CHANGES), '127.0.0.1').setNoDelay();
  sockets.set(listener, socket);
  socket.write(`${folder}\n`);
  const lines = createInterface({ input: socket });
  lines.on('line', (line) => {
    const events = JSON.parse(line).map(([type, path]) => ({ type, path: join(folder, path) }));
    const wanted = events.filter(({ path }) => !isIgnored(path));
    if (wanted.length > 0) listener(null, wanted);
  });
  // The first batch is empty, and says that the folder is watched.
  await once(lines, 'line');
};

exports.unsubscribe = async (_folder, listener) => {
  sockets.get(listener)?.destroy();
  sockets.delete(listener);
};
