import { readFile } from 'node:fs/promises';
import { markOf } from '../../core/text/byteOrderMark';

/** Whether a file begins with the byte-order mark of UTF-8. One that cannot be read does not. */
export async function startsWithMark(path: string): Promise<boolean> {
  return markOf(await readFile(path, 'utf8').catch(() => '')) !== '';
}
