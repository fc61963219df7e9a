import { closeSync, openSync, readSync } from 'node:fs';
import { HEAD_BYTES, isForeignConfig } from '../../core/declarations/ownership';
import { textOf } from './encoding';

/** For a markers.json that is too large to be read whole. One that cannot be read at all counts as ours. */
export function startsAsForeignConfig(file: string): boolean {
  const head = Buffer.alloc(HEAD_BYTES);
  try {
    const descriptor = openSync(file, 'r');
    try {
      return isForeignConfig(textOf(head.subarray(0, readSync(descriptor, head)), 'utf8') ?? '');
    } finally {
      closeSync(descriptor);
    }
  } catch {
    return false;
  }
}
