import { readFile } from 'node:fs/promises';
import { markOf } from '../../core/text/byteOrderMark';

/** Whether a file begins with the byte-order mark of UTF-8. False if the file cannot be read. */
export async function startsWithMark(path: string): Promise<boolean> {
  return markOf(await readFile(path, 'utf8').catch(() => '')) !== '';
}
