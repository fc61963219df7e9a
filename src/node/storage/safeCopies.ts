import { createHash } from 'node:crypto';
import { mkdir, open, readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from './atomicWrite';
import { remove, unlessHeld, whenFree } from './heldFiles';
import { JOURNAL_FILE, LOCK_FOLDER, NOTE_FILE, TEXTS_FOLDER } from './layout';
import { withLock } from './lock';
import { readPart } from './readPart';

const PRIVATE = { mode: 0o600 };
/** Enough of a journal to hold its generation. */
const HEAD_BYTES = 100;

/**
 * VS Code deletes an extension's storage when it is uninstalled. So every journal has a copy outside, which takes its
 * place when it is missing. Each VS Code profile has copies of its own. Journals go by the names of their folders.
 */
export class SafeCopies {
  private readonly own: string;

  constructor(
    private readonly journals: string,
    private readonly dataFolder: string,
  ) {
    this.own = join(dataFolder, createHash('sha256').update(journals).digest('hex').slice(0, 12));
  }

  /**
   * Call it with the journal locked.
   * @param fromAnyProfile takes another profile's latest copy if this one has none
   */
  async restore(name: string, fromAnyProfile: boolean): Promise<void> {
    const journal = join(this.journals, name);
    if (await statsOf(journal)) return;
    const own = join(this.own, name);
    const source = (await statsOf(own)) ? own : fromAnyProfile && (await this.latestOf(name));
    if (source) await mirror(source, journal);
  }

  /** Call it with the journal locked. */
  async update(name: string): Promise<void> {
    const journal = join(this.journals, name);
    if (await statsOf(journal)) await mirror(journal, join(this.own, name));
  }

  /** Covers the folders that are not open too: they may not be opened again before an uninstall. */
  async reconcileAll(onError: (error: unknown) => void): Promise<void> {
    for (const name of new Set([...(await namesIn(this.journals)), ...(await namesIn(this.own))])) {
      const [journal, copy] = [await statsOf(join(this.journals, name)), await statsOf(join(this.own, name))];
      if (journal?.size === copy?.size && (journal?.mtimeMs ?? 0) <= (copy?.mtimeMs ?? 0)) continue;
      await this.locked(name, async () => {
        await this.restore(name, false);
        await this.update(name);
      }).catch(onError);
    }
  }

  /** Removes a journal with its copy and all that is kept beside it. */
  async remove(name: string): Promise<void> {
    for (const parent of [this.own, this.journals]) await remove(join(parent, name), { recursive: true });
  }

  private locked(name: string, work: () => Promise<void>): Promise<void> {
    return withLock(join(this.journals, name, LOCK_FOLDER), work);
  }

  private async latestOf(name: string): Promise<string | undefined> {
    const folders = (await namesIn(this.dataFolder)).map((profile) => join(this.dataFolder, profile, name));
    const times = await Promise.all(folders.map(async (folder) => (await statsOf(folder))?.mtimeMs ?? 0));
    return times.some(Boolean) ? folders[times.indexOf(Math.max(...times))] : undefined;
  }
}

/** Texts come before the journal that needs them and go after it, so that a kill at any moment leaves a sound whole. */
async function mirror(from: string, to: string): Promise<void> {
  await mkdir(join(to, TEXTS_FOLDER), { recursive: true, mode: 0o700 });
  const wanted = new Set((await namesIn(join(from, TEXTS_FOLDER))).filter((name) => name.endsWith('.gz')));
  const present = new Set(await namesIn(join(to, TEXTS_FOLDER)));
  for (const name of wanted) {
    const path = join(TEXTS_FOLDER, name);
    if (!present.has(name)) await writeAtomically(join(to, path), await bytesOf(join(from, path)), PRIVATE);
  }
  const [note, copied] = await Promise.all(
    [from, to].map((at) => readFile(join(at, NOTE_FILE), 'utf8').catch(() => '')),
  );
  if (note && note !== copied) await writeAtomically(join(to, NOTE_FILE), note, PRIVATE);

  await mirrorJournal(join(from, JOURNAL_FILE), join(to, JOURNAL_FILE));
  const litter = (await namesIn(to)).filter((name) => name.startsWith(JOURNAL_FILE) && name.endsWith('.tmp'));
  const unwanted = [...present].filter((name) => !wanted.has(name)).map((name) => join(TEXTS_FOLDER, name));
  for (const path of [...litter, ...unwanted]) await remove(join(to, path)).catch(unlessHeld);
}

/** Within one generation a journal only grows, so the copy needs just what is new. */
async function mirrorJournal(from: string, to: string): Promise<void> {
  const source = await whenFree(from, () => open(from, 'r'));
  const copy = await open(to, 'r+').catch(() => undefined);
  try {
    const [{ size }, known] = [await source.stat(), (await copy?.stat())?.size ?? 0];
    const head = await readPart(source, 0, HEAD_BYTES);
    if (copy && known <= size && head.equals(await readPart(copy, 0, HEAD_BYTES))) {
      if (known === size) return;
      await copy.writev([await readPart(source, known, size)], known);
      await copy.datasync();
      return;
    }
  } finally {
    await Promise.all([source.close(), copy?.close()]);
  }
  await writeAtomically(to, await bytesOf(from), PRIVATE);
}

function bytesOf(file: string): Promise<Buffer> {
  return whenFree(file, () => readFile(file));
}

function statsOf(folder: string) {
  return stat(join(folder, JOURNAL_FILE)).catch(() => undefined);
}

function namesIn(folder: string): Promise<string[]> {
  return readdir(folder).catch(() => []);
}
