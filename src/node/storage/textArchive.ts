import { createHash } from 'node:crypto';
import { access, mkdir, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import type { Lines } from '../../core/text/lines';
import { codeOf } from '../../core/unknowns';
import { writeAtomically } from './atomicWrite';
import { HeldFileError, remove, unlessHeld, whenFree } from './heldFiles';

const PASSING_FAULTS = ['EMFILE', 'ENFILE', 'EAGAIN', 'ENOMEM'];

/** The texts that stored ranges refer to, each once, compressed and named by its hash. */
export class TextArchive {
  private readonly hashes = new WeakMap<Lines, string>();

  constructor(private readonly folder: string) {}

  hashOf(lines: Lines): string {
    const hash = this.hashes.get(lines) ?? createHash('sha256').update(lines.join('\n')).digest('hex').slice(0, 32);
    this.hashes.set(lines, hash);
    return hash;
  }

  async write(lines: Lines): Promise<void> {
    const path = this.pathOf(this.hashOf(lines));
    if (await exists(path)) return;
    await mkdir(this.folder, { recursive: true });
    await writeAtomically(path, await promisify(gzip)(lines.join('\n'), { level: 1 }));
  }

  /** Nothing if the text is gone or damaged. Rejects if it is worth trying again. */
  async read(hash: string): Promise<Lines | undefined> {
    const path = this.pathOf(hash);
    try {
      const lines = (await promisify(gunzip)(await whenFree(path, () => readFile(path)))).toString().split('\n');
      this.hashes.set(lines, hash);
      return lines;
    } catch (error) {
      const code = codeOf(error) ?? '';
      if (error instanceof HeldFileError || PASSING_FAULTS.includes(code)) throw error;
      // Or the next write would take the damaged file for the text.
      if (code.startsWith('Z_')) await remove(path).catch(() => undefined);
      return undefined;
    }
  }

  async keepOnly(hashes: Iterable<string>): Promise<void> {
    const kept = new Set([...new Set(hashes)].map((hash) => this.pathOf(hash)));
    for (const name of await readdir(this.folder).catch(() => [])) {
      if (!kept.has(join(this.folder, name))) await remove(join(this.folder, name)).catch(unlessHeld);
    }
  }

  private pathOf(hash: string): string {
    return join(this.folder, `${hash}.gz`);
  }
}

export function exists(path: string): Promise<boolean> {
  return access(path).then(
    () => true,
    () => false,
  );
}
