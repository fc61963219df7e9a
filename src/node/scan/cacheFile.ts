// A header line with a checksum of key and content, a line with the stamps of clean files, then one for each marked file.
import { createHash } from 'node:crypto';
import { mkdir, readFile, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { FileFindings } from '../../core/scan/batch';
import { writeAtomically } from '../storage/atomicWrite';

const FORMAT = 'markers-build-cache 1';
const MAX_CACHE_BYTES = 128 * 1024 * 1024;
/** How much is parsed or written before others get a turn. */
const SLICE_BYTES = 256 * 1024;
const NEWLINE = 0x0a;

export interface CacheContent {
  readonly clean: readonly number[];
  readonly marked: readonly FileFindings[];
}

/** Undefined unless the file is whole and was written for this key. */
export async function readCacheFile(file: string, key: string): Promise<CacheContent | undefined> {
  const bytes = await stat(file)
    .then(({ size }) => (size > MAX_CACHE_BYTES * 2 ? undefined : readFile(file)))
    .catch(() => undefined);
  if (!bytes) return undefined;
  const body = bytes.subarray(bytes.indexOf(NEWLINE) + 1);
  if (!bytes.subarray(0, bytes.length - body.length).equals(headerOf(key, body))) return undefined;

  const values: unknown[] = [];
  for (let start = 0; start < body.length;) {
    const end = body.indexOf(NEWLINE, start + SLICE_BYTES) + 1 || body.length;
    for (const line of body.toString('utf8', start, end - 1).split('\n')) values.push(JSON.parse(line));
    start = end;
    await nextTurn();
  }
  return { clean: values[0] as number[], marked: values.slice(1) as FileFindings[] };
}

/** The file is replaced in one step, so two windows can share it. Marked files past the size limit are left out. */
export async function writeCacheFile(file: string, key: string, { clean, marked }: CacheContent): Promise<void> {
  const lines: Buffer[] = [];
  let size = 0;
  let pauseAt = SLICE_BYTES;
  for (const value of [clean, ...marked]) {
    const line = Buffer.from(`${JSON.stringify(value)}\n`);
    size += line.length;
    if (size > MAX_CACHE_BYTES && lines.length > 0) break;
    lines.push(line);
    if (size < pauseAt) continue;
    pauseAt = size + SLICE_BYTES;
    await nextTurn();
  }
  const body = Buffer.concat(lines);
  await mkdir(dirname(file), { recursive: true });
  await writeAtomically(file, Buffer.concat([headerOf(key, body), body]));
}

function headerOf(key: string, body: Buffer): Buffer {
  return Buffer.from(`${FORMAT} ${createHash('sha256').update(key).update(body).digest('hex')}\n`);
}
