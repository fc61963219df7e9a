import { createHash } from 'node:crypto';
import { mkdir, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { getOrCreate } from '../../core/collections';
import type { Lines } from '../../core/model/text/lines';
import { codeOf } from '../../core/unknownValues';
import { writeAtomically } from './atomicWrite';
import { HeldFileError, remove, unlessHeld } from './heldFiles';
import { PRIVATE_FILE, PRIVATE_FOLDER, TEXTS_FOLDER } from './layout';
import { bytesOf, sizeOf } from './readFiles';

const TRANSIENT_ERRORS = ['EMFILE', 'ENFILE', 'EAGAIN', 'ENOMEM'];

/** The texts that stored ranges refer to, each once, compressed and named by its hash. */
export class TextArchive {
  private readonly folder: string;
  private readonly hashes = new WeakMap<Lines, string>();

  /** @param copy the fallback for a text that is missing or damaged here */
  constructor(
    storage: string,
    private readonly copy?: TextArchive,
  ) {
    this.folder = join(storage, TEXTS_FOLDER);
  }

  hashOf(lines: Lines): string {
    return getOrCreate(this.hashes, lines, () =>
      createHash('sha256').update(lines.join('\n')).digest('hex').slice(0, 32),
    );
  }

  async write(lines: Lines): Promise<void> {
    const hash = this.hashOf(lines);
    if (!(await sizeOf(this.pathOf(hash)))) await this.put(hash, await promisify(gzip)(lines.join('\n'), { level: 1 }));
  }

  /** Undefined if the text is missing or damaged. Rejects on errors that are worth a retry. */
  async read(hash: string): Promise<Lines | undefined> {
    const lines = ((await this.load(hash)) ?? (await this.copy?.load(hash)))?.text.toString().split('\n');
    if (lines) this.hashes.set(lines, hash);
    return lines;
  }

  /** Copies from `other` those of the given texts that are missing or damaged here. */
  async fillFrom(other: TextArchive, hashes: Iterable<string>): Promise<void> {
    for (const hash of new Set(hashes)) {
      if ((await sizeOf(this.pathOf(hash))) === (await sizeOf(other.pathOf(hash))) || (await this.load(hash))) continue;
      const found = await other.load(hash);
      if (found) await this.put(hash, found.packed);
    }
  }

  async keepOnly(hashes: Iterable<string>): Promise<void> {
    const kept = new Set([...new Set(hashes)].map((hash) => this.pathOf(hash)));
    for (const name of await readdir(this.folder).catch(() => [])) {
      if (!kept.has(join(this.folder, name))) await remove(join(this.folder, name)).catch(unlessHeld);
    }
  }

  private async load(hash: string): Promise<{ packed: Buffer; text: Buffer } | undefined> {
    const path = this.pathOf(hash);
    try {
      const packed = await bytesOf(path);
      return { packed, text: await promisify(gunzip)(packed) };
    } catch (error) {
      const code = codeOf(error) ?? '';
      if (error instanceof HeldFileError || TRANSIENT_ERRORS.includes(code)) throw error;
      // Remove a corrupt file, or `write` would take it for the text and skip it.
      if (code.startsWith('Z_')) await remove(path).catch(() => undefined);
      return undefined;
    }
  }

  private async put(hash: string, packed: Buffer): Promise<void> {
    await mkdir(this.folder, { recursive: true, ...PRIVATE_FOLDER });
    await writeAtomically(this.pathOf(hash), packed, PRIVATE_FILE);
  }

  private pathOf(hash: string): string {
    return join(this.folder, `${hash}.gz`);
  }
}
