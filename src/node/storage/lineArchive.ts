import { mkdir, readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { createInterface } from 'node:readline';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { isObject } from '../../core/unknowns';
import { writeAtomically } from './atomicWrite';
import { remove, whenFree } from './heldFiles';

/**
 * A long list of values that can be worked out again, as gzipped JSON lines after one with the version.
 * It is read and written a value at a time, so that the thread is never held up.
 */
export class LineArchive<Value> {
  constructor(
    readonly path: string,
    private readonly version: number,
  ) {}

  /** Nothing if it is missing, damaged or of another version. Gzip's checksum vouches for the content. */
  async read(): Promise<Value[]> {
    try {
      const input = createGunzip().end(await whenFree(this.path, () => readFile(this.path)));
      const values: unknown[] = [];
      for await (const line of createInterface({ input })) values.push(JSON.parse(line));
      const header = values.shift();
      return isObject(header) && header.version === this.version ? (values as Value[]) : [];
    } catch {
      return [];
    }
  }

  async write(values: Iterable<Value>): Promise<void> {
    const gzip = createGzip({ level: 1 });
    const [bytes] = await Promise.all([buffer(gzip), pipeline(linesOf(this.version, values), gzip)]);
    await mkdir(dirname(this.path), { recursive: true });
    await writeAtomically(this.path, bytes);
  }

  remove(): Promise<void> {
    return remove(this.path);
  }
}

function* linesOf(version: number, values: Iterable<unknown>): Generator<string> {
  yield `${JSON.stringify({ version })}\n`;
  // Readline also breaks at the line and paragraph separators, which JSON leaves as they are.
  for (const value of values)
    yield `${JSON.stringify(value).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029')}\n`;
}
