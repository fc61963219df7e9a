// A bulk fix through TypeScript's code actions, against a bare loop over the same actions.
import { milliseconds, printTable, times } from '../support/figures';
import { inEditor } from '../support/inEditor';

const FILES = 200;
const textOf = (n: number): string =>
  `export function f${n}() {\n  const a${n} = 1;\n  const b${n} = 2;\n  const c${n} = 3;\n}\n`;

/** Runs in the extension host. */
async function measure({ vscode, api, uriOf }, { count, code, label }) {
  const run = vscode.commands.executeCommand;
  // The bare loop only asks, so it can use the same files.
  const uris = Array.from({ length: count }, (_, n) => uriOf(`src/f${n}.ts`));
  const problemsIn = (uri) =>
    vscode.languages.getDiagnostics(uri).filter((one) => String(one.code?.value ?? one.code) === code);
  const until = async (condition: () => boolean) => {
    for (const deadline = Date.now() + 60_000; !condition(); await new Promise((resolve) => setTimeout(resolve, 5))) {
      if (Date.now() > deadline) throw new Error(`Timed out: ${String(condition)}`);
    }
  };
  const timed = async (work: () => Promise<unknown>) => {
    const start = performance.now();
    await work();
    return performance.now() - start;
  };

  const askForEach = async (uri) => {
    for (const { range } of problemsIn(uri)) await run('vscode.executeCodeActionProvider', uri, range, 'quickfix');
  };
  // TypeScript has no fixes for a file without a tab, so the bare loop must open them too.
  const bareLoop = async () => {
    for (let first = 0; first < count; first += 40) {
      const batch = uris.slice(first, first + 40);
      const options = { background: true, preview: false, preserveFocus: true };
      await Promise.all(batch.map((uri) => vscode.workspace.openTextDocument(uri)));
      await Promise.all(batch.map((uri) => run('vscode.openWith', uri, 'default', options)));
      // Again, for those that were loaded before and have just been unloaded to make room.
      await Promise.all(batch.map((uri) => vscode.workspace.openTextDocument(uri)));
      await until(() => batch.every((uri) => problemsIn(uri).length >= 3));
      for (const uri of batch) await askForEach(uri);
      const { tabs } = vscode.window.tabGroups.activeTabGroup;
      await vscode.window.tabGroups.close(
        tabs.filter((tab) => tab.label.endsWith('.ts')),
        true,
      );
    }
  };

  await vscode.window.showTextDocument(uriOf('notes.txt'), { preview: false });
  await run('markers.checkFiles', uriOf('src'));
  await api.whenIdle();
  const bare = await timed(bareLoop);
  await api.whenIdle();
  const first = api.findMarkers({ resource: uriOf('src') }).find(({ attributes }) => attributes.code === code);
  let apply = () => Promise.resolve({ fixed: 0 });
  const finding = await timed(async () => {
    const resolution = (await api.getResolutions([first])).find((one) => one.label.startsWith(label));
    const others = await resolution.findOtherMarkers('workspace');
    apply = () => resolution.apply([first, ...others]);
  });
  const applying = await timed(async () => {
    const { fixed } = await apply();
    if (fixed !== count * 3) throw new Error(`Only ${fixed} were fixed.`);
  });
  return { bare, finding, applying, confirming: await timed(() => api.whenIdle()) };
}

export async function benchCodeActions(): Promise<void> {
  const files = {
    'tsconfig.json': '{ "compilerOptions": { "noUnusedLocals": true, "types": [], "lib": ["es5"] } }',
    'notes.txt': '',
    ...Object.fromEntries(Array.from({ length: FILES }, (_, n) => [`src/f${n}.ts`, textOf(n)])),
  };
  const { bare, finding, applying, confirming } = await inEditor({ files }, (code) =>
    code.run(measure, { count: FILES, code: '6133', label: 'Remove unused' }),
  );
  const row = (what: string, time: number) => [what, milliseconds(time), milliseconds(bare), times(time, bare)];
  printTable(
    [`TypeScript: ${FILES * 3} problems in ${FILES} closed files`, 'Ours', 'Bare loop', 'Ratio'],
    [
      row('Finding the like fixes', finding),
      row('The same, applying and saving them (target 1.3×)', finding + applying),
      row('The check that follows', confirming),
    ],
  );
}
