// The process in which unit and UI tests run. It is started with tsx by in-node.mjs.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { format } from 'node:util';
import '../lifetime.mjs';
import { root } from '../project.mjs';
import { runMocha } from './mocha.mjs';

const require = createRequire(import.meta.url);
const { files, hooks, ...options } = JSON.parse(process.argv[2]);
const loaderOf = (file) => () => {
  if (hooks) require(join(root, hooks)).registerHooks();
  require(join(root, 'test', file));
};

// Through the report, so that it stays with its file's results.
console.log = (...values) => process.send({ kind: 'log', text: format(...values) });
process.once('disconnect', () => process.exit(1));
await runMocha(Object.fromEntries(files.map((file) => [file, loaderOf(file)])), options, (event) =>
  process.send(event),
);
process.send({ kind: 'end' }, () => process.exit(0));
