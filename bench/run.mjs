// npm run bench -- [names]: runs bench/<name>/index.ts, each in a process of its own.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { root } from '../scripts/project.mjs';
import { packageExtension } from '../scripts/packaging/vsix.mjs';

const entryOf = (name) => join(root, 'bench', name, 'index.ts');
const all = readdirSync(join(root, 'bench')).filter((name) => existsSync(entryOf(name)));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = chosen.find((name) => !all.includes(name));
if (unknown) throw new Error(`Unknown benchmark "${unknown}". Choose from: ${all.join(', ')}.`);

await packageExtension();
console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}`);
for (const name of chosen) {
  console.log(`\n━━ ${name}`);
  const args = ['--expose-gc', '--max-old-space-size=4096', '--import', 'tsx', entryOf(name)];
  if (spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
