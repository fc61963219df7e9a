// npm itself, started without a shell.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const besideNode = ['..', '../../lib'].map((up) => join(process.execPath, up, 'node_modules/npm/bin/npm-cli.js'));
const script = () => [process.env.npm_execpath ?? '', ...besideNode].find(existsSync) ?? 'npm-cli.js';

export function npm(cwd: string, ...args: string[]): void {
  execFileSync(process.execPath, [script(), ...args, '--loglevel=error'], { cwd, stdio: 'pipe' });
}

/** Writes what npm puts into node_modules/.bin on Windows: `shim`.cmd, `shim`.ps1, and `shim` for sh. */
export function writeShims(target: string, shim: string): Promise<void> {
  return createRequire(script())('cmd-shim')(target, shim);
}
