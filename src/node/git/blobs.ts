import { GitError, type Git } from './git';

const PARTIAL_CLONE =
  'This clone lacks the older versions of some files. Clone it without --filter, or fetch them by running ' +
  '"git diff" against the base.';

/** Reads blobs without running filters. Reads that are requested in the same turn share one process. */
export class Blobs {
  private next: { readonly ids: Set<string>; readonly read: Promise<Map<string, Buffer>> } | undefined;

  constructor(
    private readonly git: Git,
    private readonly top: string,
  ) {}

  /** Leaves out the blobs that are larger than `maxBytes`. */
  async readAll(ids: Iterable<string>, maxBytes: number): Promise<Map<string, Buffer>> {
    const ask = (mode: string, wanted: readonly string[]): Promise<Buffer> =>
      this.git
        .bytes(this.top, ['cat-file', mode], { input: wanted.map((id) => `${id}\n`).join('') })
        .catch(explainPartialClone);
    const headers = (await ask('--batch-check', [...ids])).toString().split('\n').slice(0, -1);
    if (headers.some((header) => header.endsWith(' missing'))) throw new GitError(PARTIAL_CLONE);
    const small = headers.flatMap((header) => {
      const [id = '', , size] = header.split(' ');
      return Number(size) <= maxBytes ? [{ id, header, size: Number(size) }] : [];
    });
    const output = await ask(
      '--batch',
      small.map(({ id }) => id),
    );
    let offset = 0;
    return new Map(
      small.map(({ id, header, size }) => {
        const start = offset + header.length + 1;
        offset = start + size + 1;
        return [id, output.subarray(start, start + size)];
      }),
    );
  }

  async read(id: string): Promise<Buffer | undefined> {
    if (!this.next) {
      const ids = new Set<string>();
      const read = new Promise((resolve) => setImmediate(resolve)).then(() => {
        this.next = undefined;
        return this.readAll(ids, MAX_FILE_BYTES);
      });
      this.next = { ids, read };
    }
    this.next.ids.add(id);
    return (await this.next.read).get(id);
  }
}

export const MAX_FILE_BYTES = 50 * 2 ** 20;

/** Rethrows an error, with advice if the cause is an object that a partial clone has not fetched. */
export function explainPartialClone(error: unknown): never {
  throw error instanceof GitError && /promisor|lazy fetch/.test(error.message) ? new GitError(PARTIAL_CLONE) : error;
}
