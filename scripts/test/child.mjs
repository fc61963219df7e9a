// The process in which unit and UI tests run. It is started with tsx by in-node.mjs or in-wine.mjs.
import { createRequire } from 'node:module';
import { connect } from 'node:net';
import { join } from 'node:path';
import { format } from 'node:util';
import '../lifetime.mjs';
import { root } from '../project.mjs';
import { runMocha } from './mocha.mjs';

const require = createRequire(import.meta.url);
const { files, hooks, port, ...options } = JSON.parse(process.argv[2]);
const loaderOf = (file) => () => {
  if (hooks) require(join(root, hooks)).registerHooks();
  require(join(root, 'test', file));
};

const socket = port && connect(port, '127.0.0.1').once('close', () => process.exit(1));
const send = (event, done) => (socket ? socket.write(`${JSON.stringify(event)}\n`, done) : process.send(event, done));

// Through the report, so that it stays with its file's results.
console.log = (...values) => send({ kind: 'log', text: format(...values) });
process.once('disconnect', () => process.exit(1));
await runMocha(Object.fromEntries(files.map((file) => [file, loaderOf(file)])), options, (event) => send(event));
// Over a socket, the runner hangs up once it has read everything.
send({ kind: 'end' }, () => socket || process.exit(0));
