import { resolve } from 'node:path';
import { loadPackage } from './installedPackage';

interface Stylelint {
  resolveConfig(file: string): Promise<{ readonly fix?: unknown } | undefined>;
  lint(options: object): Promise<{ errored: boolean; report?: string; output?: string }>;
}

/**
 * With `fix` in its configuration, Stylelint leaves out all that it could fix, and no flag overrides that.
 * The arguments are `--cache-location`, its value, and files.
 */
export async function runStylelint([flag, cacheLocation, ...files]: string[]): Promise<number> {
  if (flag !== '--cache-location') throw new Error('stylelint takes --cache-location PATH, and then files.');
  const stylelint = await loadPackage<Stylelint>('stylelint', 'stylelint');
  const options = { cache: false, cacheLocation, formatter: 'json', allowEmptyInput: true, computeEditInfo: true };
  const plain: string[] = [];
  const runs: object[] = [];
  for (const file of files) {
    const config = await stylelint.resolveConfig(resolve(file));
    if (config?.fix) runs.push({ files: [file], config: { ...config, fix: false } });
    else plain.push(file);
  }

  const results: unknown[] = [];
  let exitCode = 0;
  for (const run of plain.length > 0 ? [{ files: plain }, ...runs] : runs) {
    const result = await stylelint.lint({ ...options, ...run });
    for (const one of JSON.parse(result.report ?? result.output ?? '[]') as unknown[]) results.push(one);
    if (result.errored) exitCode = 2;
  }
  console.log(JSON.stringify(results));
  return exitCode;
}
