import { mkdir, readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { createInterface } from 'node:readline';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { isObject } from '../../core/unknownValues';
import { writeAtomically } from './atomicWrite';
import { remove, whenFree } from './heldFiles';

/** Each piece costs a round trip to zlib's thread, so lines are compressed together. */
const PIECE_LENGTH = 256 * 1024;

/** A list of values that can be worked out again, as gzipped JSON lines after a line with the version. */
export class CacheFile<Value> {
  /** @param version a format's number, or a key made of everything that the values depend on */
  constructor(
    readonly path: string,
    private readonly version: number | string,
  ) {}

  /** Empty if the file is missing, damaged or of another version. */
  async read(): Promise<Value[]> {
    const [header, ...values] = await readGzipLines(this.path);
    return isObject(header) && header.version === this.version ? (values as Value[]) : [];
  }

  /** Leaves out the values that come after the first `maxBytes` of JSON. */
  write(values: Iterable<Value>, maxBytes?: number): Promise<void> {
    return writeGzipLines(this.path, withHeader({ version: this.version }, values), maxBytes);
  }

  remove(): Promise<void> {
    return remove(this.path);
  }
}

/** Parses a line at a time, so as not to block the thread. Empty if the file is missing or fails gzip's checksum. */
export async function readGzipLines(path: string): Promise<unknown[]> {
  try {
    const input = createGunzip().end(await whenFree(path, () => readFile(path)));
    const values: unknown[] = [];
    for await (const line of createInterface({ input })) values.push(JSON.parse(line));
    return values;
  } catch {
    return [];
  }
}

/** Replaces the file in one step, so that two windows can share it. */
export async function writeGzipLines(path: string, values: Iterable<unknown>, maxBytes = Infinity): Promise<void> {
  const gzip = createGzip({ level: 1 });
  const [bytes] = await Promise.all([buffer(gzip), pipeline(piecesOf(values, maxBytes), gzip)]);
  await mkdir(dirname(path), { recursive: true });
  await writeAtomically(path, bytes);
}

function* withHeader(header: object, values: Iterable<unknown>): Generator {
  yield header;
  yield* values;
}

function* piecesOf(values: Iterable<unknown>, maxBytes: number): Generator<string> {
  let size = 0;
  let piece = '';
  for (const value of values) {
    // Readline also breaks at the line and paragraph separators, which JSON leaves as they are.
    const line = `${JSON.stringify(value).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029')}\n`;
    size += Buffer.byteLength(line);
    if (size > maxBytes) break;
    piece += line;
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}
