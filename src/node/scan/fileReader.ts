import { closeSync, constants, fstatSync, openSync, readSync, type Stats } from 'node:fs';
import { isBinary } from '../../core/model/text/charset';

/** Most source files fit, and a binary file is known by then. */
const FIRST_READ = 128 * 1024;

let buffer = Buffer.allocUnsafeSlow(FIRST_READ);

export interface FileBytes {
  /** A shared buffer, which the next call overwrites. */
  readonly bytes: Buffer;
  /** From before the read, so that an edit during it shows as a change. */
  readonly stats: Stats;
}

/** Reads only the start of a file that is binary or too large. */
export function readContent(file: string, maxBytes: number): FileBytes | 'binary' | 'tooLarge' {
  // Opening a pipe would otherwise wait for a writer. It reads as empty.
  const descriptor = openSync(file, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(descriptor);
    const { size } = stats;
    const length = fill(descriptor, 0, Math.min(size, FIRST_READ));
    if (isBinary(buffer.subarray(0, length))) return 'binary';
    if (size > maxBytes) return 'tooLarge';
    if (size > buffer.length) buffer = Buffer.concat([buffer.subarray(0, length)], size);
    return { bytes: buffer.subarray(0, fill(descriptor, length, size)), stats };
  } finally {
    closeSync(descriptor);
  }
}

function fill(descriptor: number, from: number, to: number): number {
  let length = from;
  while (length < to) {
    const count = readSync(descriptor, buffer, length, to - length, length);
    if (count === 0) break;
    length += count;
  }
  return length;
}
