// Loads a bundle with the code that V8 compiled for it in an earlier run, which VS Code keeps only for its own scripts.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Script } from 'node:vm';
import { writeAtomically } from './storage/atomicWrite';

const DIGEST_BYTES = 32;

export interface Loaded {
  readonly exports: unknown;
  readonly wasCached: boolean;
  /** Stores all that has been compiled so far, if there was no sound cache. A failure costs only time. */
  saveCache(): Promise<void>;
}

type Wrapper = (module: { exports: unknown }, exports: unknown, require: NodeJS.Require, folder: string) => void;

/** @param require what the bundle requires others with */
export function cachedRequire(filename: string, cacheFile: string, require: NodeJS.Require): Loaded {
  const source = readFileSync(filename);
  // V8 compares only the length of the source, and trusts the cache's bytes blindly.
  const digestOf = (code: Buffer): Buffer => createHash('sha256').update(source).update(code).digest();
  const stored = readOrEmpty(cacheFile);
  const code = stored.subarray(DIGEST_BYTES);
  const cachedData = digestOf(code).equals(stored.subarray(0, DIGEST_BYTES)) ? code : undefined;

  const script = new Script(`(function (module, exports, require, __dirname) {${source.toString()}\n})`, {
    filename,
    cachedData,
  });
  const wasCached = script.cachedDataRejected === false;
  const module = { exports: {} };
  (script.runInThisContext() as Wrapper)(module, module.exports, require, dirname(filename));

  const write = async (): Promise<void> => {
    await mkdir(dirname(cacheFile), { recursive: true });
    const compiled = script.createCachedData();
    await writeAtomically(cacheFile, Buffer.concat([digestOf(compiled), compiled]));
  };
  return {
    exports: module.exports,
    wasCached,
    saveCache: async () => (wasCached ? undefined : write().catch(() => undefined)),
  };
}

function readOrEmpty(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch {
    return Buffer.alloc(0);
  }
}
