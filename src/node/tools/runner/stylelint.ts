import { resolve } from 'node:path';
import { loadPackage } from './installedPackage';

interface Stylelint {
  resolveConfig(file: string): Promise<object | undefined>;
  lint(options: object): Promise<{ errored: boolean; report?: string; output?: string }>;
}

/**
 * With `fix` in its configuration, Stylelint leaves out all that it could fix, and no flag overrides that.
 * The arguments are `--cache-location`, its value, and files.
 */
export async function runStylelint([flag, cacheLocation, ...files]: string[]): Promise<number> {
  if (flag !== '--cache-location') throw new Error('stylelint takes --cache-location PATH, and then files.');
  const stylelint = await loadPackage<Stylelint>('stylelint', 'stylelint');
  const results: unknown[] = [];
  let exitCode = 0;
  for (const file of files) {
    const config = { ...(await stylelint.resolveConfig(resolve(file))), fix: false };
    const options = { cache: false, cacheLocation, formatter: 'json', allowEmptyInput: true, computeEditInfo: true };
    const result = await stylelint.lint({ ...options, files: [file], config });
    results.push(...(JSON.parse(result.report ?? result.output ?? '[]') as unknown[]));
    if (result.errored) exitCode = 2;
  }
  console.log(JSON.stringify(results));
  return exitCode;
}
