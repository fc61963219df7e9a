import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { api, projectRoot, uriOf, write } from '../../../support/editor';
import { isUnderWine } from '../../../support/wine';

/** Lends the workspace our own packages. */
export async function install(...names: string[]): Promise<void> {
  const modules = join(projectRoot, 'node_modules');
  if (!isUnderWine) return symlinkSync(modules, uriOf('node_modules').fsPath, 'junction');
  // Wine makes no junctions, and npm on Linux has made no shims.
  for (const name of names) {
    const manifest = readFileSync(join(modules, name, 'package.json'), 'utf8');
    await write(`node_modules/${name}/package.json`, manifest);
    for (const [program, script] of Object.entries<string>(JSON.parse(manifest).bin))
      await write(`node_modules/.bin/${program}.cmd`, `@node "${join(modules, name, script)}" %*\r\n`);
  }
}

/** Every problem that a view would show, as "path:line source code". */
export async function problems(): Promise<string[]> {
  const markers = await api();
  await markers.whenIdle();
  return markers
    .queryView('problems')
    .flatMap((group) => group.markers)
    .map(({ resource, range, attributes: { source, code = '' } }) =>
      `${vscode.workspace.asRelativePath(resource)}:${range ? range.start.line + 1 : ''} ${source} ${code}`.trim(),
    )
    .sort();
}
