// Git's index, versions 2 to 4: https://git-scm.com/docs/gitformat-index

/** Paths in the order of their bytes. They are never decoded, so that a large index costs little more than its read. */
export interface IndexNames {
  readonly bytes: Buffer;
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
}

export interface IndexFile extends IndexNames {
  /** In a split index: the hash of the shared one, and which of its entries are deleted. */
  readonly link: Buffer | undefined;
}

const HEADER_BYTES = 12;
const STAT_BYTES = 40;
const IS_EXTENDED = 0x4000;
const LONG_NAME = 0xfff;
const MAX_NAME_BYTES = 512 * 1024 * 1024;

/** Throws if the file is damaged, or of an unknown version. */
export function parseIndex(file: Buffer, hashBytes: number): IndexFile {
  const version = file.readUInt32BE(4);
  const count = file.readUInt32BE(8);
  const isIndex = file.toString('latin1', 0, 4) === 'DIRC' && version >= 2 && version <= 4;
  if (!isIndex || count * STAT_BYTES > file.length) throw new Error('It is not an index.');
  const [starts, ends] = [new Uint32Array(count), new Uint32Array(count)];
  let bytes = version === 4 ? Buffer.allocUnsafe(file.length) : file;
  let [at, start, end] = [HEADER_BYTES, 0, 0];

  for (let index = 0; index < count; index++) {
    const flags = file.readUInt16BE(at + STAT_BYTES + hashBytes);
    let name = at + STAT_BYTES + hashBytes + (flags & IS_EXTENDED ? 4 : 2);
    if (version < 4) {
      start = name;
      end = (flags & LONG_NAME) < LONG_NAME ? name + (flags & LONG_NAME) : endOfName(file, name);
      at += (end - at + 8) & ~7;
    } else {
      // A name is the one before it, less so many bytes, and then its own.
      let dropped = -1;
      do dropped = (dropped + 1) * 128 + (file.readUInt8(name) & 127);
      while (file.readUInt8(name++) & 128);
      const [from, to] = [start, Math.max(start, end - dropped)];
      at = endOfName(file, name) + 1;
      start = end;
      bytes = withRoom(bytes, start + (to - from) + (at - name));
      bytes.copyWithin(start, from, to);
      for (end += to - from; name < at - 1; name++) bytes[end++] = file[name] ?? 0;
    }
    starts[index] = start;
    ends[index] = end;
  }
  return { bytes, starts, ends, link: extensionOf(file.subarray(at, -hashBytes), 'link') };
}

/** The names of a shared index without those that a split one deletes. */
export function withoutDeleted({ bytes, starts, ends }: IndexNames, bitmap: Buffer): IndexNames {
  const deleted = new Uint8Array(starts.length);
  // EWAH: a 64-bit word gives a run of equal words, and the number of literal ones that follow.
  const stop = bitmap.length === 0 ? 0 : 8 + 8 * bitmap.readUInt32BE(4);
  for (let at = 8, position = 0; at < stop;) {
    const marker = bitmap.readBigUInt64BE(at);
    const run = 64 * Number((marker >> 1n) & 0xffffffffn);
    deleted.fill(Number(marker & 1n), position, position + run);
    position += run;
    at += 8;
    for (let literals = Number(marker >> 33n); literals > 0; literals--, at += 8) {
      const halves = [bitmap.readUInt32BE(at + 4), bitmap.readUInt32BE(at)];
      for (const half of halves) for (let bit = 0; bit < 32; bit++) deleted[position++] = (half >>> bit) & 1;
    }
  }
  const isKept = (_: number, index: number): boolean => deleted[index] === 0;
  return { bytes, starts: starts.filter(isKept), ends: ends.filter(isKept) };
}

function endOfName(file: Buffer, start: number): number {
  const end = file.indexOf(0, start);
  if (end < 0) throw new Error('The index is cut short.');
  return end;
}

function withRoom(bytes: Buffer, size: number): Buffer {
  if (size > MAX_NAME_BYTES) throw new Error('The index is too large.');
  return size <= bytes.length ? bytes : Buffer.concat([bytes], size * 2);
}

function extensionOf(extensions: Buffer, name: string): Buffer | undefined {
  for (let at = 0; at + 8 <= extensions.length;) {
    const end = at + 8 + extensions.readUInt32BE(at + 4);
    if (extensions.toString('latin1', at, at + 4) === name) return extensions.subarray(at + 8, end);
    at = end;
  }
  return undefined;
}
