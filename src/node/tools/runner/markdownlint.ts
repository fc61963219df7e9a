import { readFileSync, writeFileSync } from 'node:fs';
import { groupBy } from '../../../core/collections';
import { loadPackage } from './installedTools';

const CLI2 = 'markdownlint-cli2';
const DISABLE = '--disable=';

interface Cli2 {
  main(parameters: object): Promise<number>;
}

interface Library {
  readonly applyFixes?: (text: string, results: readonly Result[]) => string;
}

/**
 * No flag overrides `fix` in a configuration, or formatters that write files. Nor can one leave a rule out of a fix, as
 * `--disable=RULE` does here.
 */
export async function runMarkdownlint(args: string[]): Promise<number> {
  const cli = await loadPackage<Cli2>(CLI2, CLI2);
  const disabled = args.flatMap((arg) => (arg.startsWith(DISABLE) ? arg.slice(DISABLE.length) : []));
  const argv = args.filter((arg) => !arg.startsWith(DISABLE)).map((arg) => (arg === '--fix' ? '--no-globs' : arg));
  const fix = ({ results }: { readonly results: readonly Result[] }): Promise<void> =>
    applyFixes(results.filter(({ ruleNames }) => !ruleNames.some((name) => disabled.includes(name))));
  const optionsOverride = { fix: false, outputFormatters: [[args.includes('--fix') ? fix : printResults]] };
  return cli.main({ argv, optionsOverride, logMessage: console.log, logError: console.error });
}

async function applyFixes(results: readonly Result[]): Promise<void> {
  const apply =
    (await loadPackage<Library>(CLI2, CLI2, `${CLI2}/markdownlint`)).applyFixes ??
    (await loadPackage<Required<Library>>(CLI2, CLI2, `${CLI2}/markdownlint/helpers`)).applyFixes;
  // Of two fixes in one place the first wins, and the library has them by rule.
  const ruleOf = ({ ruleNames: [name = ''] }: Result): string => name;
  const fixable = results.filter(({ fixInfo }) => fixInfo).sort((a, b) => ruleOf(a).localeCompare(ruleOf(b)));
  for (const [file, inFile] of groupBy(fixable, ({ fileName }) => fileName))
    writeFileSync(file, apply(readFileSync(file, 'utf8'), inFile));
}

interface Result {
  readonly fileName: string;
  readonly lineNumber: number;
  readonly errorRange?: readonly number[] | null;
  readonly severity?: string;
  readonly ruleNames: readonly string[];
  readonly ruleDescription: string;
  readonly errorDetail?: string | null;
  readonly errorContext?: string | null;
  readonly fixInfo?: unknown;
}

/** As the default formatter does. */
function printResults({ results }: { readonly results: readonly Result[] }): void {
  for (const { fileName, lineNumber, errorRange, errorDetail, errorContext, ...rule } of results) {
    const words = [
      [fileName, lineNumber, errorRange?.[0]].filter(Boolean).join(':'),
      rule.severity,
      rule.ruleNames.join('/'),
      rule.ruleDescription,
      errorDetail && `[${errorDetail}]`,
      errorContext && `[Context: "${errorContext}"]`,
    ];
    console.error(words.filter(Boolean).join(' '));
  }
}
