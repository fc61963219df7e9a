import type { Stats } from 'node:fs';
import { partitionPoint } from '../../core/collections';

/** The coarsest clock of a file system, FAT's. */
const TICK_MILLISECONDS = 2000;

/** The stamps of files whose findings are known. Sorted, and in memory that all workers share. */
export interface KnownStamps {
  /** Files without findings. */
  readonly clean: Float64Array;
  readonly marked: Float64Array;
}

/**
 * A 53-bit hash that changes when the file does. It includes ctime, because a tool can restore mtime.
 * Undefined for a file that was written so recently that another edit could get the same times.
 */
export function stampOf(path: string, { size, mtimeMs, ctimeMs }: Stats): number | undefined {
  if (Math.max(mtimeMs, ctimeMs) > Date.now() - TICK_MILLISECONDS) return undefined;
  FACTS[0] = size;
  FACTS[1] = mtimeMs;
  FACTS[2] = ctimeMs;
  let [low, high] = [0x811c9dc5, 0x1b873593];
  for (let index = 0; index < WORDS.length + path.length; index++) {
    const word = index < path.length ? path.charCodeAt(index) : (WORDS[index - path.length] ?? 0);
    low = Math.imul(low ^ word, 0x9e3779b1);
    high = Math.imul(high ^ word, 0x85ebca77);
    low ^= low >>> 15;
    high ^= high >>> 13;
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

const FACTS = new Float64Array(3);
const WORDS = new Int32Array(FACTS.buffer);

export function sharedStamps(stamps: readonly number[]): Float64Array {
  const shared = new Float64Array(new SharedArrayBuffer(stamps.length * Float64Array.BYTES_PER_ELEMENT));
  shared.set(stamps);
  return shared.sort();
}

export function hasStamp(sorted: Float64Array, stamp: number): boolean {
  return sorted[partitionPoint(sorted.length, (index) => (sorted[index] ?? 0) < stamp)] === stamp;
}
