import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { SCRIPT_FILE } from '../../../core/sources/tools/catalogShorthands';
import { projectFilesOf } from '../projectFiles';
import { FIX_OPTIONS, ruleTestOf } from './fixOptions';
import { loadPackage } from './installedTools';

interface Result {
  readonly errorCount: number;
  readonly output?: string;
}

interface Engine {
  isPathIgnored(path: string): Promise<boolean>;
  calculateConfigForFile(path: string): Promise<unknown>;
  lintText(text: string, options: { filePath: string; warnIgnored: boolean }): Promise<Result[]>;
  getRulesMetaForResults(results: readonly Result[]): unknown;
}

type EngineClass = new (options: object) => Engine;

const VALUE = { type: 'string', multiple: true } as const;
const OPTIONS = {
  ...FIX_OPTIONS,
  config: { type: 'string', short: 'c' },
  'ignore-pattern': VALUE,
  // These make no difference to a text.
  format: VALUE,
  ext: VALUE,
  'cache-location': VALUE,
  'max-warnings': VALUE,
  'no-warn-ignored': { type: 'boolean' },
  'no-error-on-unmatched-pattern': { type: 'boolean' },
} as const;

/**
 * Checks or fixes the files of a copy as if they were the project's own. ESLint's command line takes only one such text
 * at a time, and cannot fix one rule alone.
 */
export async function runEslint(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const copy = process.cwd();
  process.chdir(process.env.MARKERS_ORIGINAL ?? copy);
  const isChosen = ruleTestOf(values);
  const eslint = await engineFor(values, values.fix ? ({ ruleId }) => isChosen(ruleId ?? '') : false);

  const results: Result[] = [];
  // A declared command may also name folders or globs.
  const isFile = (path: string) => statSync(resolve(copy, path), { throwIfNoEntry: false })?.isFile();
  for (const file of new Set(positionals.filter(isFile))) {
    const text = readFileSync(resolve(copy, file), 'utf8');
    for (const result of await eslint.lintText(text, { filePath: resolve(file), warnIgnored: false })) {
      if (result.output !== undefined) writeFileSync(resolve(copy, file), result.output);
      results.push(result);
    }
  }
  if (!values.fix)
    console.log(JSON.stringify({ results, metadata: { rulesMeta: eslint.getRulesMetaForResults(results) } }));
  return results.some(({ errorCount }) => errorCount > 0) ? 1 : 0;
}

/** The configuration of each file that a command would check. */
export async function* eslintConfigsFor(args: string[]): AsyncGenerator {
  const { values } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const eslint = await engineFor(values, false);
  for (const path of await projectFilesOf(process.cwd(), (one) => SCRIPT_FILE.test(one)))
    if (!(await eslint.isPathIgnored(resolve(path)))) yield await eslint.calculateConfigForFile(resolve(path));
}

async function engineFor(
  values: { readonly config?: string; readonly 'ignore-pattern'?: string[] },
  fix: false | ((message: { ruleId: string | null }) => boolean),
): Promise<Engine> {
  const isLegacy = process.env.ESLINT_USE_FLAT_CONFIG === 'false';
  const ignorePatterns = values['ignore-pattern'] ?? [];
  return new (await engineClass(isLegacy))({
    fix,
    overrideConfigFile: values.config,
    ...(isLegacy ? { overrideConfig: { ignorePatterns } } : { ignorePatterns }),
  });
}

async function engineClass(isLegacy: boolean): Promise<EngineClass> {
  const api = await loadPackage<{ ESLint: EngineClass; loadESLint?: () => Promise<EngineClass> }>('eslint', 'eslint');
  if (api.loadESLint) return api.loadESLint();
  // Before version 8.57.
  if (isLegacy) return api.ESLint;
  return (await loadPackage<{ FlatESLint: EngineClass }>('eslint', 'eslint', 'eslint/use-at-your-own-risk')).FlatESLint;
}
