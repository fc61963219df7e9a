import { closeSync, openSync, readSync } from 'node:fs';
import { HEAD_BYTES, isForeignConfig } from '../../core/declarations/foreignConfig';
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
