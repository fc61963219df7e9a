import { randomUUID } from 'node:crypto';
import type { Stats } from 'node:fs';
import { open, rename, stat } from 'node:fs/promises';
import { remove, whenFree } from './heldFiles';

/**
 * After a crash at any moment, the file holds either all of its old content or all of the new.
 * @param like the stats to copy the mode from and, where allowed, the owner
 */
export async function writeAtomically(
  path: string,
  content: string | Uint8Array,
  like?: Pick<Stats, 'mode'> & Partial<Stats>,
): Promise<void> {
  const temporary = `${path}.${randomUUID()}.tmp`;
  try {
    const file = await open(temporary, 'w', like?.mode);
    try {
      await file.writeFile(content);
      if (like) {
        await file.chown(like.uid ?? -1, like.gid ?? -1).catch(() => undefined);
        await file.chmod(like.mode);
      }
      await file.sync();
    } finally {
      await file.close();
    }
    await replace(path, temporary);
  } catch (error) {
    await remove(temporary).catch(() => undefined);
    throw error;
  }
}

/** Renames over `path`. Fails if the file changes while this waits for it, so another program's save is not lost. */
function replace(path: string, temporary: string): Promise<void> {
  const stampOf = (): Promise<string> =>
    stat(path, { bigint: true }).then(
      ({ size, mtimeNs }) => `${size}:${mtimeNs}`,
      () => '',
    );
  let stamp: string | undefined;
  return whenFree(path, async () => {
    if (stamp !== undefined && stamp !== (await stampOf()))
      throw new Error(`Another program has changed ${path} in the meantime.`);
    await rename(temporary, path).catch(async (error: unknown) => {
      stamp ??= await stampOf();
      throw error;
    });
  });
}
