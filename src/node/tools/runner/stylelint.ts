import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { FIX_OPTIONS, ruleTestOf } from './fixOptions';
import { loadPackage } from './installedTools';

interface Config {
  readonly fix?: unknown;
  readonly rules?: Readonly<Record<string, readonly [primary: unknown, secondary?: { disableFix?: boolean }] | null>>;
}

interface Stylelint {
  resolveConfig(file: string): Promise<Config | undefined>;
  lint(options: object): Promise<{
    errored: boolean;
    report?: string;
    output?: string;
    ruleMetadata?: Record<string, { fixable?: boolean } | undefined>;
  }>;
}

interface Result {
  readonly source: string;
  readonly warnings: { readonly rule: string; fixable?: boolean }[];
}

/** With `fix` in its configuration, Stylelint leaves out all that it could fix, and no flag overrides that. */
export async function runStylelint(args: string[]): Promise<number> {
  const options = { ...FIX_OPTIONS, 'cache-location': { type: 'string' } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const cacheLocation = values['cache-location'];
  if (cacheLocation === undefined) throw new Error('stylelint takes --cache-location PATH, and then files.');
  const stylelint = await loadPackage<Stylelint>('stylelint', 'stylelint');
  const common = { cache: false, cacheLocation, formatter: 'json', allowEmptyInput: true };
  const configs = new Map<string, Config | undefined>();
  const isChosen = ruleTestOf(values);
  const plain: string[] = [];
  const runs: object[] = [];
  for (const file of positionals) {
    const config = await stylelint.resolveConfig(resolve(file));
    configs.set(resolve(file), config);
    const rules = Object.entries(config?.rules ?? {}).filter(([rule]) => isChosen(rule));
    if (values.fix) runs.push({ files: [file], config: { ...config, rules: Object.fromEntries(rules) }, fix: true });
    else if (config?.fix) runs.push({ files: [file], config: { ...config, fix: false } });
    else plain.push(file);
  }

  const results: Result[] = [];
  let exitCode = 0;
  for (const run of plain.length > 0 ? [{ files: plain }, ...runs] : runs) {
    const linted = await stylelint.lint({ ...common, computeEditInfo: !values.fix, ...run });
    for (const result of JSON.parse(linted.report ?? linted.output ?? '[]') as Result[]) {
      const rules = configs.get(result.source)?.rules;
      for (const warning of result.warnings)
        warning.fixable = linted.ruleMetadata?.[warning.rule]?.fixable && !rules?.[warning.rule]?.[1]?.disableFix;
      results.push(result);
    }
    if (linted.errored) exitCode = 2;
  }
  console.log(JSON.stringify(results));
  return exitCode;
}
