// Check Project on a real project, against its tools' own commands. The project is CHECK_PROJECT, or this checkout.
import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { usesVariable } from '../../src/core/sources/tools/checkCommand';
import { checksOf } from '../../src/core/sources/tools/detection/detection';
import { runInLanes } from '../../src/core/sources/tools/projectCheck';
import { CHECK_LANES } from '../../src/node/pipeline';
import { inputFilesOf } from '../../src/node/tools/inputFiles';
import { runProcess } from '../../src/node/tools/process';
import { readProject } from '../../src/node/tools/readProject';
import { milliseconds, printTable, times } from '../support/figures';
import { inEditor } from '../support/inEditor';

const RUNNER = resolve('dist/toolRunner.js');
const root = resolve(process.env.CHECK_PROJECT ?? '.');

async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

async function main(): Promise<void> {
  const checks = checksOf(await readProject(root, []), []).filter(({ missing }) => missing === undefined);
  const bare = () =>
    runInLanes(checks, CHECK_LANES, async ({ declaration: { cwd = '', command, files, env } }) => {
      const signal = new AbortController().signal;
      await runProcess({
        env,
        files: usesVariable(command, 'files') ? (await inputFilesOf({ cwd, files }, root)).paths : [],
        // Only the built program finds its runner by name.
        command: command[0] === 'markers-run' ? [process.execPath, RUNNER, ...command.slice(1)] : command,
        root,
        cwd: resolve(root, cwd),
        file: '',
        seconds: 3600,
        signal,
      });
    });
  const baseline = await timed(bare);
  const cli = await timed(() =>
    spawnSync(process.execPath, ['dist/cli.js', 'list', '--detect', root], { stdio: 'ignore' }),
  );

  const settings = { 'files.watcherExclude': { '**': true }, 'git.enabled': false };
  const editor = await inEditor({ files: { 'empty/.keep': '' }, folders: ['empty'], settings }, (code) =>
    code.run(async ({ vscode, api }, path) => {
      const added = new Promise((done) => vscode.workspace.onDidChangeWorkspaceFolders(done));
      vscode.workspace.updateWorkspaceFolders(1, 0, { uri: vscode.Uri.file(path) });
      await added;
      await api.whenIdle();
      const start = performance.now();
      await vscode.commands.executeCommand('markers.checkProject', { detected: 'all' });
      const time = performance.now() - start;
      const problems = api.findMarkers({ type: 'problem' });
      const failure = problems.find(({ attributes }) => attributes.source === 'markers');
      if (failure) throw new Error(String(failure.attributes.message));
      return { time, count: problems.length };
    }, root),
  );

  console.log(`${checks.map(({ declaration }) => declaration.id).join(', ')}: ${editor.count} problems`);
  printTable(
    ['Work', 'Time', 'Against the tools'],
    [
      [`The tools’ commands, ${CHECK_LANES} at a time`, milliseconds(baseline), ''],
      ['Check Project', milliseconds(editor.time), times(editor.time, baseline)],
      ['markers list --detect', milliseconds(cli), times(cli, baseline)],
    ],
  );
}

void main();
