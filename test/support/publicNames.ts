// Every name that a user's keybindings, settings, markers.json or scripts can hold.
import { buildSync } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BUILT_INS } from '../../src/core/declarations/builtIns';
import { jsonSchema } from '../../src/core/declarations/jsonSchema';
import { load } from './core';
import { folderWith } from './disk';

let script: string | undefined;
let known: Record<string, string[]> | undefined;

/** The built command line. */
export function cliScript(): string {
  if (script === undefined) {
    const outdir = folderWith({});
    const entryPoints = {
      cli: 'src/cli/main.ts',
      scanWorker: 'src/node/scan/worker.ts',
      reportWorker: 'src/node/reports/worker.ts',
      toolRunner: 'src/node/tools/runner/main.ts',
    };
    buildSync({ entryPoints, outdir, bundle: true, platform: 'node', mainFields: ['module', 'main'] });
    script = join(outdir, 'cli.js');
  }
  return script;
}

export const runCli = (...args: string[]) => spawnSync(process.execPath, [cliScript(), ...args], { encoding: 'utf8' });

/** Such as `rules.fix.label`, and `rules.in=code` for each of a fixed set of values. */
function keysOf(schema, path = ''): string[] {
  const inner = [schema.items, schema.anyOf, schema.oneOf].flat().filter(Boolean);
  return [
    ...(schema.enum ?? []).map((value) => `${path}=${value}`),
    ...inner.flatMap((each) => keysOf(each, path)),
    ...Object.entries(schema.properties ?? {}).flatMap(([name, value]) => {
      const key = path ? `${path}.${name}` : name;
      return [key, ...keysOf(value, key)];
    }),
  ];
}

export const publicNames = () => (known ??= gatherNames());

function gatherNames(): Record<string, string[]> {
  const { contributes } = JSON.parse(readFileSync('package.json', 'utf8'));
  const { registry } = load();
  const subcommands = [...runCli('--help').stdout.matchAll(/^ {2}([a-z]+) /gm)].map(([, name]) => name);
  const flagsOf = (name) =>
    [...runCli(name, '--help').stdout.matchAll(/--[a-z-]+/g)].map(([flag]) => `${name} ${flag}`);
  const names = {
    commands: contributes.commands.map(({ command }) => command),
    settings: [contributes.configuration].flat().flatMap(({ properties }) => Object.keys(properties)),
    panes: Object.values(contributes.views).flatMap((views) => views.map(({ id }) => id)),
    types: BUILT_INS.declarations.markerTypes.map(({ id }) => id),
    views: [...registry.views.keys()],
    fields: [...registry.fields.keys()],
    groupings: [...registry.groupings.keys()],
    filters: [...registry.filters.keys()],
    configKeys: keysOf(jsonSchema()),
    cli: subcommands.flatMap((name) => [name, ...flagsOf(name)]),
  };
  return Object.fromEntries(Object.entries(names).map(([kind, list]) => [kind, [...new Set<string>(list)].sort()]));
}
