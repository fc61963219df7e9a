import { readFile, stat, type FileHandle } from 'node:fs/promises';
import { whenFree } from './heldFiles';

export function bytesOf(path: string): Promise<Buffer> {
  return whenFree(path, () => readFile(path));
}

/** Undefined if there is no such file. */
export async function sizeOf(path: string): Promise<number | undefined> {
  return (await stat(path).catch(() => undefined))?.size;
}

/** Fewer bytes if the file ends sooner. */
export async function readPart(file: FileHandle, start: number, end: number): Promise<Buffer> {
  const buffer = Buffer.alloc(end - start);
  let filled = 0;
  while (filled < buffer.length) {
    const { bytesRead } = await file.read(buffer, filled, buffer.length - filled, start + filled);
    if (bytesRead === 0) break;
    filled += bytesRead;
  }
  return buffer.subarray(0, filled);
}
