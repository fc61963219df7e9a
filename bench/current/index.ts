// Staying current on a real project. CHECK_PROJECT is the project, and CHECK_FILE a TypeScript file in it that is edited.
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative, resolve } from 'node:path';
import { checksOf } from '../../src/core/sources/tools/detection/detection';
import type { ProjectCheck } from '../../src/core/sources/tools/projectCheck';
import { commandOnFiles, covers } from '../../src/core/sources/tools/resolveCheck';
import { runProcess } from '../../src/node/tools/process';
import { readProject } from '../../src/node/tools/readProject';
import { median, milliseconds, printTable, times } from '../support/figures';
import { inEditor } from '../support/inEditor';

const root = resolve(process.env.CHECK_PROJECT ?? '.');
const file = resolve(root, process.env.CHECK_FILE ?? 'src/core/events.ts');
const ROUNDS = 5;
const RUNNER = resolve('dist/toolRunner.js');

/** A line in which tsc, ESLint and Prettier each find something new. */
const plant = (round: number): void => appendFileSync(file, `export  var planted${round}: string = 1;\n`);

/** The tool's run on that file, or else its run on the project with a warm cache. */
async function quickestRun({ declaration }: ProjectCheck, cache: string): Promise<number> {
  const { cwd = '', env } = declaration;
  const own = commandOnFiles(declaration) ?? [declaration.command].flat();
  // Only the built program finds its runner by name.
  const command = own[0] === 'markers-run' ? [process.execPath, RUNNER, ...own.slice(1), `--cache=${cache}`] : own;
  const place = { root, cwd: resolve(root, cwd), file, files: [relative(resolve(root, cwd), file)], cache };
  const start = performance.now();
  await runProcess({ ...place, command, env, seconds: 3600, signal: new AbortController().signal });
  return performance.now() - start;
}

async function bareTimes(checks: readonly ProjectCheck[], cache: string): Promise<number[]> {
  const rounds: number[][] = [];
  for (let round = 0; round <= ROUNDS; round++) {
    if (round > 0) plant(round);
    rounds.push(await Promise.all(checks.map((check) => quickestRun(check, cache))));
  }
  return checks.map((_, at) => median(rounds.slice(1).map((round) => round[at] ?? NaN)));
}

function inWindow(sources: readonly string[]) {
  const options = { files: { 'empty/.keep': '' }, folders: ['empty'], settings: { 'git.enabled': false } };
  return inEditor(options, async (code) => {
    await code.run(async ({ vscode, api }, path) => {
      const added = new Promise((done) => vscode.workspace.onDidChangeWorkspaceFolders(done));
      vscode.workspace.updateWorkspaceFolders(1, 0, { uri: vscode.Uri.file(path) });
      await added;
      await api.whenIdle();
    }, root);
    const checkProject = (): Promise<number> =>
      code.run(async ({ vscode, api }) => {
        await api.whenIdle();
        const start = performance.now();
        await vscode.commands.executeCommand('markers.checkProject', { detected: 'all', keepUpToDate: true });
        const time = performance.now() - start;
        const notices = api
          .findMarkers({ type: 'problem' })
          .filter(({ attributes }) => attributes.source === 'markers');
        const failure = notices.find(({ attributes }) => / failed/.test(String(attributes.message)));
        if (failure) throw new Error(String(failure.attributes.message));
        return time;
      });
    const [cold, ...warm] = [await checkProject(), await checkProject(), await checkProject(), await checkProject()];

    const rounds: number[][] = [];
    for (let round = 1; round <= ROUNDS; round++) {
      await code.run(({ api }) => api.whenIdle());
      plant(round);
      const found = await code.run(
        async ({ vscode, api }, { path, names, line, start }) => {
          const has = (source: string): boolean =>
            api
              .findMarkers({ resource: vscode.Uri.file(path), type: 'problem' })
              .some(({ attributes, range }) => attributes.source === source && (range?.start.line ?? line) === line);
          const whenFound = async (source: string): Promise<number> => {
            while (!has(source)) await new Promise((done) => setTimeout(done, 10));
            return Date.now() - start;
          };
          return Promise.all(names.map(whenFound));
        },
        { path: file, names: sources, line: readFileSync(file, 'utf8').split('\n').length - 2, start: Date.now() },
      );
      rounds.push(found);
    }
    return { cold, warm: median(warm), current: sources.map((_, at) => median(rounds.map((one) => one[at] ?? NaN))) };
  });
}

async function main(): Promise<void> {
  const all = checksOf(await readProject(root, []), []);
  const checks = all.filter(({ missing, declaration }) => !missing && covers(declaration, relative(root, file)));
  const timed = checks.flatMap(({ title, declaration: { tool = '' } }, at) =>
    ['tsc', 'eslint'].includes(tool) ? { title, tool, at } : [],
  );
  const [text, cache] = [readFileSync(file), mkdtempSync(join(tmpdir(), 'markers-bench-'))];
  process.env.XDG_CACHE_HOME = join(cache, 'user');
  try {
    const bare = await bareTimes(checks, cache);
    writeFileSync(file, text);
    const { cold, warm, current } = await inWindow(timed.map(({ tool }) => tool));
    printTable(
      ['Work', 'Ours', 'Baseline', 'Ratio'],
      [
        ...timed.map(({ title, at }, index) => {
          const [ours = NaN, own = NaN] = [current[index], bare[at]];
          return [
            `${title} is current after one file changes`,
            milliseconds(ours),
            milliseconds(own),
            times(ours, own),
          ];
        }),
        ['Check Project with nothing changed', milliseconds(warm), milliseconds(cold), `${(warm / cold).toFixed(3)}×`],
      ],
    );
  } finally {
    writeFileSync(file, text);
    rmSync(cache, { recursive: true });
  }
}

void main();
