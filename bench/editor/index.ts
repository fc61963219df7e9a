// What only the real VS Code can show: activation, stalls of the extension host, and rows on screen.
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Workbench } from '../../test/support/workbench';
import { median, milliseconds, printTable, times } from '../support/figures';
import { inEditor } from '../support/inEditor';

const FILES = 2000;
const PER_FILE = 50;

const ID = 'marker-workbench.marker-workbench';

/** Starts VS Code again, with the extension waiting to be activated by hand once both cores are idle. */
async function restartDormant(code: Workbench): Promise<void> {
  const manifest = join(
    await code.runBare(({ vscode }, id) => vscode.extensions.getExtension(id).extensionPath, ID),
    'package.json',
  );
  await code.restart(() => {
    writeFileSync(manifest, JSON.stringify({ ...JSON.parse(readFileSync(manifest, 'utf8')), activationEvents: [] }));
    rmSync(join(code.userData, 'CachedProfilesData'), { recursive: true, force: true });
  });
  await sleep(5000);
  if (await code.runBare(({ vscode }, id) => vscode.extensions.getExtension(id).isActive, ID))
    throw new Error('It is active.');
}

/** From loading the code to the API, with all waiting for VS Code and the disk. */
function timeActivation(code: Workbench, id: string): Promise<number> {
  return code.runBare(async ({ vscode }, id) => {
    const start = performance.now();
    await vscode.extensions.getExtension(id).activate();
    return performance.now() - start;
  }, id);
}

/** The longest gap between the ticks of a timer, in the six seconds after the diagnostics are set. */
function timeStall(code: Workbench): Promise<number> {
  return code.runBare(
    async ({ vscode }, { files, perFile }) => {
      const entries = Array.from({ length: files }, (_, file) => [
        vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, `src/m${file % 97}/file${file}.ts`),
        Array.from({ length: perFile }, (_, line) => {
          const message = `'name${(file * 7919 + line * 104_729) % 5000}' is declared but never read.`;
          const diagnostic = new vscode.Diagnostic(new vscode.Range(line, 2, line, 9), message, line % 3);
          return Object.assign(diagnostic, { source: 'bench', code: 2300 + (line % 40) });
        }),
      ]);
      vscode.languages.createDiagnosticCollection().set(entries);
      let longest = 0;
      let last = performance.now();
      const timer = setInterval(() => {
        longest = Math.max(longest, performance.now() - last);
        last = performance.now();
      }, 1);
      await new Promise((resolve) => setTimeout(resolve, 6000));
      clearInterval(timer);
      return longest;
    },
    { files: FILES, perFile: PER_FILE },
  );
}

/** Beside it, the least that any answer takes: an object and a `Range` for each marker, in no order. */
function timeFirstQuery(code: Workbench): Promise<number[]> {
  return code.run(({ api }) =>
    [() => api.queryView('problems', { grouping: 'code' }), () => api.findMarkers()].map((query) => {
      const start = performance.now();
      query();
      return performance.now() - start;
    }),
  );
}

async function printActivationAndStalls(code: Workbench): Promise<void> {
  const rounds = [];
  for (let round = 0; round < 5; round++) {
    await code.runBare(({ vscode }) => vscode.commands.executeCommand('workbench.view.explorer'));
    await restartDormant(code);
    const withoutUs = await timeStall(code);
    await restartDormant(code);
    const ours = await timeActivation(code, ID);
    const markdown = await timeActivation(code, 'vscode.markdown-language-features');
    await code.command('workbench.view.extension.markers');
    await sleep(2000);
    const stall = await timeStall(code);
    rounds.push({ ours, markdown, withoutUs, stall, query: await timeFirstQuery(code) });
    if ((await code.run(({ api }) => api.findMarkers().length)) !== FILES * PER_FILE)
      throw new Error('Markers are missing.');
  }
  const row = (name: string, read: (round: (typeof rounds)[number]) => number[]) => {
    const [figure, baseline] = [0, 1].map((side) => median(rounds.map((round) => read(round)[side])));
    return [name, milliseconds(figure), milliseconds(baseline), times(figure, baseline)];
  };
  printTable(
    ['Work (target)', 'Ours', 'Baseline', 'Ratio'],
    [
      row('Activation, against the built-in Markdown extension’s', ({ ours, markdown }) => [ours, markdown]),
      row('Longest stall as 100,000 diagnostics arrive (60 ms), against none of ours', ({ stall, withoutUs }) => [
        stall,
        withoutUs,
      ]),
      row('The first queryView by code (250 ms), against findMarkers', ({ query }) => query),
    ],
  );
  printTable(
    ['Target 2 MB', 'Size'],
    [['The VSIX', `${(statSync('marker-workbench.vsix').size / 1e6).toFixed(2)} MB`]],
  );
}

async function printFirstRows(code: Workbench): Promise<void> {
  const timeUntil = async (
    row: { waitFor(options: object): Promise<void> },
    action: () => Promise<unknown>,
  ): Promise<number> => {
    const start = performance.now();
    await Promise.all([action(), row.waitFor({ timeout: 120_000 })]);
    return performance.now() - start;
  };
  const problems = code.view('Problems');
  const regroupings = [];
  for (const [grouping, label] of [
    ['code', /× bench 2300/],
    ['severity', 'Errors'],
    ['folderTree', 'src'],
    ['code', /× bench 2300/],
    ['severity', 'Errors'],
  ]) {
    regroupings.push(await timeUntil(problems.row(label), () => code.command('markers.problems.groupBy', grouping)));
  }
  const queries = await code.run(({ api }) =>
    ['file', 'code', 'none', 'source', 'folder'].map((grouping) => {
      const start = performance.now();
      api.queryView('problems', { grouping });
      return performance.now() - start;
    }),
  );

  const flat = await timeUntil(code.view('Flat').row('Row 0'), () => code.command('flat.show', FILES * PER_FILE));
  const ours = median(regroupings);
  printTable(
    ['100,000 markers', 'Ours', 'A flat tree', 'Sooner (target 5×)'],
    [
      ['From regrouping to rows on screen', milliseconds(ours), milliseconds(flat), times(flat, ours)],
      ['queryView, every row (target 150 ms)', milliseconds(median(queries)), '', ''],
    ],
  );
}

void inEditor({ files: { 'a.txt': '' }, extensions: ['bench/editor/flatTree'] }, async (code) => {
  await printActivationAndStalls(code);
  await printFirstRows(code);
});
