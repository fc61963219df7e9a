import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { FIX_OPTIONS, ruleTestOf } from './fixOptions';
import { loadPackage } from './installedTools';

interface Result {
  readonly errorCount: number;
  readonly output?: string;
}

interface Engine {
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
  const isLegacy = process.env.ESLINT_USE_FLAT_CONFIG === 'false';
  const ignorePatterns = values['ignore-pattern'] ?? [];
  const eslint = new (await engineClass(isLegacy))({
    fix: values.fix ? ({ ruleId }: { ruleId: string | null }) => isChosen(ruleId ?? '') : false,
    overrideConfigFile: values.config,
    ...(isLegacy ? { overrideConfig: { ignorePatterns } } : { ignorePatterns }),
  });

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

async function engineClass(isLegacy: boolean): Promise<EngineClass> {
  const api = await loadPackage<{ ESLint: EngineClass; loadESLint?: () => Promise<EngineClass> }>('eslint', 'eslint');
  if (api.loadESLint) return api.loadESLint();
  // Before version 8.57.
  if (isLegacy) return api.ESLint;
  return (await loadPackage<{ FlatESLint: EngineClass }>('eslint', 'eslint', 'eslint/use-at-your-own-risk')).FlatESLint;
}
