// Loaded into every Windows Node. Wine 8 answers a rename in letter case alone with success, and keeps the old name.
const fs = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');
const { resolve } = require('node:path');
const { callbackify } = require('node:util');

const original = { callback: fs.rename, sync: fs.renameSync, promise: fs.promises.rename };

function changesCaseAlone(...paths) {
  if (paths.some((path) => typeof path !== 'string')) return false;
  const [from, to] = paths.map((path) => resolve(path));
  return from !== to && from.toUpperCase() === to.toUpperCase();
}

/** Renames through a third name. It is synchronous, so that this process never sees the file missing. */
fs.renameSync = (from, to) => {
  if (!changesCaseAlone(from, to)) return original.sync(from, to);
  const detour = `${resolve(from)}~${process.pid}`;
  original.sync(from, detour);
  original.sync(detour, to);
};
fs.promises.rename = async (from, to) => (changesCaseAlone(from, to) ? fs.renameSync : original.promise)(from, to);
fs.rename = (from, to, done) =>
  (changesCaseAlone(from, to) ? callbackify(fs.promises.rename) : original.callback)(from, to, done);
syncBuiltinESMExports();
