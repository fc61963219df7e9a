// Finds the beginnings of many strings in one pass, 16 bytes at a time, as ripgrep's "Teddy" algorithm does.
// Each string has one bit. Tables give the bits that a half-byte allows at each of three places; a bit that all six allow is a hit.
import assemble from 'watr/compile';

/** The bytes that may stand at each place of a string. */
export type Spelling = readonly (readonly number[])[];
/** Calls back, in order, with every offset where a string starts, and with some where none does. */
export type PrefixSearch = (bytes: Buffer, visit: (offset: number) => void) => void;

const PLACES = [0, 1, 2];
/** Small enough to stay in the processor's cache, and for its offsets to fit in 16 bits. */
const CHUNK = 32 * 1024;
/** The memory holds a chunk, then the tables, then the hits. */
const TABLES = CHUNK + 32;
const HITS = TABLES + 32 * PLACES.length;

const allowedAt = (place: number): string => `
  (local.set $bytes (v128.load offset=${place} (local.get $at)))
  (v128.and
    (i8x16.swizzle (v128.load (i32.const ${TABLES + 32 * place})) (v128.and (local.get $bytes) (local.get $low)))
    (i8x16.swizzle
      (v128.load (i32.const ${TABLES + 32 * place + 16}))
      (v128.and (i16x8.shr_u (local.get $bytes) (i32.const 4)) (local.get $low))))`;

const PROGRAM = `(module
  (memory (export "memory") 2)
  (func (export "countHits") (param $length i32) (result i32)
    (local $at i32) (local $count i32) (local $hits i32) (local $bytes v128) (local $low v128)
    (local.set $low (i8x16.splat (i32.const 15)))
    (loop $block
      ${PLACES.map(allowedAt).join('')}
      (v128.and) (v128.and) (local.set $bytes)
      (if (v128.any_true (local.get $bytes)) (then
        (local.set $hits (i8x16.bitmask (i8x16.ne (local.get $bytes) (i8x16.splat (i32.const 0)))))
        (loop $hit
          (i32.store16 offset=${HITS}
            (i32.shl (local.get $count) (i32.const 1))
            (i32.add (local.get $at) (i32.ctz (local.get $hits))))
          (local.set $count (i32.add (local.get $count) (i32.const 1)))
          (br_if $hit (local.tee $hits (i32.and (local.get $hits) (i32.sub (local.get $hits) (i32.const 1))))))))
      (br_if $block (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $length))))
    (local.get $count)))`;

interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  readonly countHits: (length: number) => number;
}

/** TypeScript describes it only together with the DOM. */
declare const WebAssembly: {
  Module: new (program: Uint8Array) => object;
  Instance: new (module: object) => { readonly exports: Exports };
};

let machine: Exports | null | undefined;

/** Undefined where WebAssembly cannot run, as under a limit on the address space. */
export function prefixSearch(spellings: readonly Spelling[]): PrefixSearch | undefined {
  if (machine === undefined) machine = start();
  if (!machine) return undefined;
  const { memory, countHits } = machine;
  const [heap, hits] = [new Uint8Array(memory.buffer), new Uint16Array(memory.buffer, HITS)];
  const tables = tablesOf(spellings);
  return (bytes, visit) => {
    heap.set(tables, TABLES);
    for (let from = 0; from < bytes.length; from += CHUNK) {
      const length = Math.min(CHUNK, bytes.length - from);
      heap.set(length === bytes.length ? bytes : bytes.subarray(from, from + length + PLACES.length - 1));
      for (let index = 0, count = countHits(length); index < count; index++) {
        const hit = hits[index] ?? length;
        if (hit < length) visit(from + hit);
      }
    }
  };
}

function start(): Exports | null {
  const program = assemble(PROGRAM) as Uint8Array;
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(program)).exports;
  } catch {
    return null;
  }
}

/** Past the eighth, strings share bits, which only adds false hits. */
function tablesOf(spellings: readonly Spelling[]): Uint8Array {
  const tables = new Uint8Array(32 * PLACES.length);
  const anyByte = Array.from({ length: 16 }, (_, half) => half * 0x11);
  for (const [index, spelling] of spellings.entries()) {
    for (const place of PLACES) {
      const entries = (spelling[place] ?? anyByte).flatMap((byte) => [byte & 15, 16 + (byte >> 4)]);
      for (const entry of entries) tables[32 * place + entry] = (tables[32 * place + entry] ?? 0) | (1 << (index % 8));
    }
  }
  return tables;
}
