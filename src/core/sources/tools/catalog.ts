import { biome } from './catalog/biome';
import { cargo } from './catalog/cargo';
import { eslint } from './catalog/eslint';
import { flake8 } from './catalog/flake8';
import { gofmt } from './catalog/gofmt';
import { goVet } from './catalog/goVet';
import { markdownlint } from './catalog/markdownlint';
import { mypy } from './catalog/mypy';
import { oxlint } from './catalog/oxlint';
import { prettier } from './catalog/prettier';
import { pylint } from './catalog/pylint';
import { pyright } from './catalog/pyright';
import { ruff } from './catalog/ruff';
import { ruffFormat } from './catalog/ruffFormat';
import { rustfmt } from './catalog/rustfmt';
import { shellcheck } from './catalog/shellcheck';
import { stylelint } from './catalog/stylelint';
import { tsc } from './catalog/tsc';
import { RUNNER } from './checkCommand';
import { programsOf } from './shellCommands';
import type { Tool } from './tool';

/** The built-in tools, in the order in which they are offered. */
export const CATALOG: readonly Tool[] = [
  ...[tsc, eslint, biome, oxlint, stylelint, markdownlint],
  ...[mypy, pyright, flake8, pylint, ruff],
  ...[cargo, goVet, shellcheck],
  ...[prettier, ruffFormat, rustfmt, gofmt],
];

/** The tools that are not formatters. */
export const LINTERS = CATALOG.filter(({ declaration }) => declaration.unformatted === undefined);

export function toolWithId(id: string | undefined): Tool | undefined {
  return CATALOG.find(({ declaration }) => declaration.id === id);
}

/** The sources under which a tool's problems are reported, the main one first. */
export function sourcesOf({ source, aliases = [] }: Tool['declaration']): string[] {
  return [...(source === undefined ? [] : [source]), ...aliases].map((name) => name.toLowerCase());
}

const BY_SOURCE = new Map(CATALOG.flatMap((tool) => sourcesOf(tool.declaration).map((name) => [name, tool] as const)));

export function toolWithSource(source: string): Tool | undefined {
  return BY_SOURCE.get(source.toLowerCase());
}

/** The commands that run a tool, such as `go vet`. */
export function commandsOf({ commands, declaration: { id, command } }: Tool): readonly string[] {
  // A launcher, as in `npx yamllint`, does not name the tool.
  return commands ?? (programsOf(command).length === 1 ? programsOf(command) : [id]);
}

/** The tool's program in a list command, even if that starts it through the runner. */
export function programOf([first = '', second = '']: readonly string[]): string {
  return first === RUNNER ? second : first;
}
