// Stands in for @vscode/spdlog in the embedded VS Code, where that native module is not built. Without it, every
// channel of the Output panel would stay empty.
const { appendFile, mkdir } = require('node:fs/promises');
const { dirname } = require('node:path');

const LEVELS = { trace: 'trace', debug: 'debug', info: 'info', warn: 'warning', error: 'error', critical: 'critical' };

exports.setFlushOn = () => undefined;

exports.createAsyncRotatingLogger = async (_name, path) => {
  await mkdir(dirname(path), { recursive: true });
  let isRaw = false;
  let written = Promise.resolve();
  const write = (level, message) => {
    const time = new Date().toISOString().replace('T', ' ').slice(0, -1);
    const text = isRaw ? message : `${time} [${level}] ${message}\n`;
    // The profile may be removed while a last line is on its way.
    written = written.then(() => appendFile(path, text)).catch(() => undefined);
  };
  return {
    ...Object.fromEntries(Object.entries(LEVELS).map(([method, level]) => [method, (text) => write(level, text)])),
    clearFormatters: () => (isRaw = true),
    setPattern() {},
    setLevel() {},
    flush: () => written,
    drop() {},
  };
};
