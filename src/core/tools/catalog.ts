import type { Tool } from './tool';
import { cargo } from './detection/tools/cargo';
import { eslint } from './detection/tools/eslint';
import { goVet, shellcheck } from './detection/tools/goAndShell';
import { flake8, mypy, pylint, pyright, ruff } from './detection/tools/python';
import { tsc } from './detection/tools/tsc';
import { biome, markdownlint, oxlint, stylelint } from './detection/tools/web';

export const TOOLS: readonly Tool[] = [
  ...[tsc, eslint, biome, oxlint, stylelint, markdownlint],
  ...[mypy, pyright, flake8, pylint, ruff],
  ...[cargo, goVet, shellcheck],
];

/** The files that a survey has to find. */
export const CONFIG_NAMES: ReadonlySet<string> = new Set([
  'package.json',
  ...TOOLS.flatMap(({ configs }) => configs.map((config) => config.split('#')[0] ?? '')),
]);

export const SOURCE_ENDINGS: ReadonlySet<string> = new Set(TOOLS.flatMap(({ sources }) => sources));
