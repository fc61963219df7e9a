import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { SeenText } from '../../core/tools/placing/placeReport';
import { writeAtomically } from '../storage/atomicWrite';

const VERSION = 1;

interface Content {
  readonly version: number;
  readonly report: string;
  readonly texts: readonly [string, SeenText][];
}

/** The texts that one report referred to when it was first read, so that it can be read again after edits. */
export class SeenArchive {
  private readonly report: string;
  private readonly texts: Map<string, SeenText>;
  private hasChanged = false;

  constructor(
    private readonly file: string,
    report: Uint8Array,
  ) {
    this.report = createHash('sha256').update(report).digest('hex');
    this.texts = this.load();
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
    try {
      const content: Content = { version: VERSION, report: this.report, texts: [...this.texts] };
      await mkdir(dirname(this.file), { recursive: true });
      await writeAtomically(this.file, gzipSync(JSON.stringify(content), { level: 1 }));
    } catch {
      // The findings are right without it. A later import takes the disk's texts, and judges them afresh.
    }
  }

  /** Gzip's checksum vouches for the content. */
  private load(): Map<string, SeenText> {
    try {
      const { version, report, texts } = JSON.parse(gunzipSync(readFileSync(this.file)).toString()) as Content;
      return new Map(version === VERSION && report === this.report ? texts : []);
    } catch {
      return new Map();
    }
  }
}
