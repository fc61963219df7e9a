// The task scan of the Linux source, on the command line and in the real VS Code, against Todo Tree's ripgrep command.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { median, medianTime, milliseconds, printTable, times } from '../support/figures';
import { inEditor } from '../support/inEditor';

const PATTERN = String.raw`(//|#|<!--|;|/\*|^|^[ \t]*(-|\d+.))\s*(XXX|TODO|HACK|FIXME|BUG|\[x\]|\[ \])`;
const { LINUX_SOURCE: source = '', RIPGREP: ripgrep = 'rg' } = process.env;

function run(program: string, args: string[]): void {
  const { error, status, stderr } = spawnSync(program, args, { maxBuffer: 1e9 });
  if (status !== 0) throw new Error(`${program} failed. ${error?.message ?? stderr}`);
}

const runRipgrep = () =>
  run(ripgrep, ['--no-messages', '--vimgrep', '--max-columns=1000', '--no-config', '-e', PATTERN, source]);
const runList = () => run(process.execPath, ['dist/cli.js', 'list', '--format', 'json', source]);

/** By turns, so that both meet the machine in the same state. */
function printCommandLine(): void {
  const rounds = Array.from({ length: 5 }, () => [runList, runRipgrep].map((work) => medianTime(work, 1)));
  const [ours, baseline] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  printTable(
    ['The whole process', 'Ours', 'Baseline', 'Ratio'],
    [['markers list, against ripgrep', milliseconds(ours), milliseconds(baseline), times(ours, baseline)]],
  );
}

async function main(): Promise<void> {
  if (!existsSync(source)) {
    return console.log('Skipped. Unpack Debian’s linux-source-6.1, and set LINUX_SOURCE to that folder.');
  }
  printCommandLine();
  const files = { 'empty/.keep': '' };
  // VS Code's own watcher would crawl the tree on the same cores.
  const settings = { 'files.watcherExclude': { '**': true }, 'git.enabled': false };
  await inEditor({ files, folders: ['empty'], settings }, async (code) => {
    const baseline = medianTime(runRipgrep);
    const { first, rebuilds, restarts, tasks } = await code.run(async ({ vscode, api }, path) => {
      const change = async (removed: number, ...uris) => {
        const changed = new Promise((resolve) => vscode.workspace.onDidChangeWorkspaceFolders(resolve));
        vscode.workspace.updateWorkspaceFolders(1, removed, ...uris.map((uri) => ({ uri })));
        await changed;
      };
      let count = 0;
      let lastAdded = 0;
      api.onDidChangeMarkers((deltas) => {
        count += deltas.reduce((sum, { kind }) => sum + { added: 1, changed: 0, removed: -1 }[kind], 0);
        lastAdded = performance.now();
      });
      /** From the folder's arrival until its last task is there, and until all work has ended. */
      const open = async () => {
        await change(0, vscode.Uri.file(path));
        const start = performance.now();
        await api.whenIdle();
        return { shown: lastAdded - start, done: performance.now() - start };
      };

      const first = await open();
      const rebuilds = [];
      const restarts = [];
      for (let round = 0; round < 5; round++) {
        const start = performance.now();
        await vscode.commands.executeCommand('markers.rebuild');
        rebuilds.push(performance.now() - start);
        await api.whenIdle();
        await change(1);
        await api.whenIdle();
        restarts.push(await open());
      }
      return { first, rebuilds, restarts, tasks: count };
    }, source);

    const cold = median(rebuilds);
    const shown = median(restarts.map((restart) => restart.shown));
    const verified = median(restarts.map((restart) => restart.done));
    printTable(
      [`${tasks} tasks`, 'Ours', 'Baseline', 'Ratio'],
      [
        [
          'The very first scan, against ripgrep',
          milliseconds(first.done),
          milliseconds(baseline),
          times(first.done, baseline),
        ],
        [
          'A later scan with no cache, against ripgrep',
          milliseconds(cold),
          milliseconds(baseline),
          times(cold, baseline),
        ],
        ['Shown from the cache, against that scan', milliseconds(shown), milliseconds(cold), times(shown, cold)],
        [
          'Verified against the disk, against that scan',
          milliseconds(verified),
          milliseconds(cold),
          times(verified, cold),
        ],
      ],
    );
  });
}

void main();
