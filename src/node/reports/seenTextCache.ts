import { createHash } from 'node:crypto';
import type { SeenText } from '../../core/sources/tools/placing/placeReport';
import { readGzipLines, writeGzipLines } from '../storage/cacheFile';

const VERSION = 1;

/** The file's only line. */
interface Stored {
  readonly version: number;
  readonly report: string;
  readonly texts: readonly [string, SeenText][];
}

/** The texts that one report referred to when it was first read, so that it can be read again after edits. */
export class SeenTextCache {
  private hasChanged = false;

  private constructor(
    private readonly file: string,
    private readonly reportHash: string,
    private readonly texts: Map<string, SeenText>,
  ) {}

  static async open(file: string, report: Uint8Array): Promise<SeenTextCache> {
    const hash = createHash('sha256').update(report).digest('hex');
    const [stored] = (await readGzipLines(file)) as Stored[];
    return new SeenTextCache(
      file,
      hash,
      new Map(stored?.version === VERSION && stored.report === hash ? stored.texts : []),
    );
  }

  get(path: string): SeenText | undefined {
    return this.texts.get(path);
  }

  set(path: string, text: SeenText): void {
    this.texts.set(path, text);
    this.hasChanged = true;
  }

  async save(): Promise<void> {
    if (!this.hasChanged) return;
    const stored: Stored = { version: VERSION, report: this.reportHash, texts: [...this.texts] };
    // The findings are right without the file. A later import then uses the texts on the disk.
    await writeGzipLines(this.file, [stored]).catch(() => undefined);
  }
}
