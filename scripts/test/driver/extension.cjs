// Installed only in test profiles. Runs the functions that the test process sends: one JSON message a line.
const { connect } = require('node:net');
const { createInterface } = require('node:readline');
const vscode = require('vscode');

// Every other Node under Wine loads this workaround through NODE_OPTIONS, which VS Code drops for the extension host.
if (process.env.MARKERS_TEST_HOST === 'windows')
  require(`${process.env.MARKERS_TEST_ROOT}/scripts/host/wine/caseRename.cjs`);

exports.activate = ({ workspaceState }) => {
  const address = process.env.MARKERS_TEST_SOCKET;
  const socket = Number(address) ? connect(Number(address), '127.0.0.1') : connect(address);
  const send = (message) => socket.write(`${JSON.stringify(message)}\n`);
  send({ pid: process.pid });

  createInterface({ input: socket }).on('line', async (line) => {
    const { id, source, arg } = JSON.parse(line);
    try {
      // tsx wraps named functions in a `__name` helper, which does not travel with their source.
      const action = new Function('__name', `return (${source})`)((named) => named);
      const emit = (event) => send({ id, event });
      send({ id, result: await action({ vscode, require, workspaceState, emit }, arg) });
    } catch (error) {
      send({ id, error: String(error?.stack ?? error) });
    }
  });
};
