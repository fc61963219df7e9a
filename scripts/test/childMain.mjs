// The process in which unit and UI tests run. runInChild.mjs starts it with tsx.
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { connect } from 'node:net';
import { join } from 'node:path';
import { format } from 'node:util';
import '../cleanUpAtExit.mjs';
import { root } from '../project.mjs';
import { runMocha } from './mocha.mjs';

const require = createRequire(import.meta.url);
const { files, hooks, port, ...options } = JSON.parse(process.argv[2]);
const loaderOf = (file) => () => {
  if (hooks) require(join(root, hooks)).registerHooks();
  require(join(root, 'test', file));
};

// The runner hangs up when it has read the last event, or when it dies.
const socket = connect(port, '127.0.0.1')
  .setNoDelay()
  .once('close', () => process.exit());
await once(socket, 'connect');
const send = (event) => socket.write(`${JSON.stringify(event)}\n`);

// Output goes through the report, so that it is printed with its file's results.
console.log = (...values) => send({ kind: 'log', text: format(...values) });
await runMocha(Object.fromEntries(files.map((file) => [file, loaderOf(file)])), options, send);
send({ kind: 'end' });
