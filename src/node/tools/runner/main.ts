// The entry point of dist/toolRunner.js, which is the program `markers-run` of a check.
// It runs the project's copy of a tool whose own command line cannot check everything without writing.
import { spawnSync } from 'node:child_process';
import { messageOf } from '../../../core/unknownValues';
import { runCargo } from './cargo';
import { runEslint } from './eslint';
import { runEslintDependence } from './eslintDependence';
import { runMarkdownlint } from './markdownlint';
import { runRustfmt } from './rustfmt';
import { runStylelint } from './stylelint';
import { runTsc } from './tsc';

/** Each resolves to its exit code. */
const RUNNERS = new Map<string, (args: string[]) => Promise<number>>([
  ['cargo', runCargo],
  ['eslint', runEslint],
  ['eslint-dependence', runEslintDependence],
  ['markdownlint-cli2', runMarkdownlint],
  ['rustfmt', runRustfmt],
  ['stylelint', runStylelint],
  ['tsc', runTsc],
]);

async function main([tool = '', ...args]: string[]): Promise<number> {
  const run = RUNNERS.get(tool);
  if (!run) throw new Error(`It cannot run "${tool}". Choose from: ${[...RUNNERS.keys()].join(', ')}.`);
  delete process.env.ELECTRON_RUN_AS_NODE;
  if (tool === 'cargo' || tool === 'rustfmt' || !hasNewerNode()) return run(args);
  return spawnSync('node', process.argv.slice(1), { stdio: 'inherit', windowsHide: true }).status ?? 2;
}

/** The tool's own command would run on the PATH's Node, and may need more than the editor's has. */
function hasNewerNode(): boolean {
  const { stdout, error } = spawnSync('node', ['--version'], { encoding: 'utf8', windowsHide: true });
  return !error && Number.parseInt(stdout.slice(1)) > Number.parseInt(process.versions.node);
}

main(process.argv.slice(2)).then(
  (exitCode) => (process.exitCode = exitCode),
  (error: unknown) => {
    console.error(`markers-run: ${messageOf(error)}`);
    process.exitCode = 2;
  },
);
