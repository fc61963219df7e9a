import { spawn, type ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdir, realpath } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { foldersFrom } from '../paths';
import { remove } from '../storage/heldFiles';

const NAME = /^markers-[\da-f]{16}$/;

/**
 * The script of a process that outlives ours. Its input closes however we end, and its last line has the process groups
 * that still run in the folder. They are ended first, or they could make the folder again.
 */
const WATCHDOG = `
let input = '';
process.stdin.on('data', (text) => (input += text)).on('close', () => {
  for (const group of input.split('\\n').at(-1).match(/\\d+/g) ?? []) {
    try { process.kill(-group, 'SIGKILL'); } catch {}
  }
  require('node:fs').rmSync(process.argv[1], { recursive: true, force: true, maxRetries: 20 });
});`;

const watched = new Map<string, { readonly watchdog: ChildProcess; readonly running: Set<number> }>();

/** Gives `work` an empty folder, which is removed when it ends, or when this process is killed. */
export async function inTemporaryFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = join(await realpath(tmpdir()), `markers-${randomBytes(8).toString('hex')}`);
  const watchdog = startWatchdog(folder);
  watched.set(folder, { watchdog, running: new Set() });
  try {
    await mkdir(folder, { mode: 0o700 });
    return await work(folder);
  } finally {
    watched.delete(folder);
    await remove(folder, { recursive: true }).then(
      () => watchdog.kill(),
      // Let the watchdog try for longer.
      () => watchdog.stdin?.end(),
    );
  }
}

/** The folder of `inTemporaryFolder` that holds a path. The name tells, so this also works in a tool's process. */
export function temporaryFolderOf(path: string): string | undefined {
  return foldersFrom(path).find((folder) => NAME.test(basename(folder)));
}

/** If `cwd` is in a temporary folder, a kill of this process also ends the child's process group. */
export function endWithFolder(cwd: string, child: ChildProcess): void {
  const { watchdog, running } = watched.get(temporaryFolderOf(cwd) ?? '') ?? {};
  const { pid } = child;
  if (!running || pid === undefined) return;
  const tell = (): unknown => watchdog?.stdin?.write(`\n${[...running].join(' ')}`);
  running.add(pid);
  tell();
  child.on('close', () => {
    running.delete(pid);
    tell();
  });
}

function startWatchdog(folder: string): ChildProcess {
  const watchdog: ChildProcess = spawn(process.execPath, ['-e', WATCHDOG, folder], {
    cwd: dirname(process.execPath),
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1', NODE_OPTIONS: undefined },
    detached: true,
    windowsHide: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  // Without it, the folder is still removed unless we are killed.
  for (const emitter of [watchdog, watchdog.stdin]) emitter?.on('error', () => undefined);
  watchdog.unref();
  return watchdog;
}
