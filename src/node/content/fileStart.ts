import { closeSync, openSync, readSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { HEAD_BYTES, isForeignConfig } from '../../core/declarations/foreignConfig';
import { markOf } from '../../core/model/text/byteOrderMark';
import { decode, isBinary } from '../../core/model/text/charset';

/** `isForeignConfig` for a markers.json that is too large to read whole. An unreadable file counts as ours. */
export function startsAsForeignConfig(file: string): boolean {
  const head = Buffer.alloc(HEAD_BYTES);
  try {
    const descriptor = openSync(file, 'r');
    try {
      const bytes = head.subarray(0, readSync(descriptor, head));
      return !isBinary(bytes) && isForeignConfig(decode(bytes));
    } finally {
      closeSync(descriptor);
    }
  } catch {
    return false;
  }
}

/** Whether a file begins with the byte-order mark of UTF-8. False if the file cannot be read. */
export async function startsWithMark(path: string): Promise<boolean> {
  return markOf(await readFile(path, 'utf8').catch(() => '')) !== '';
}
