import { loadPackage } from './installedPackage';

interface Cli2 {
  main(parameters: object): Promise<number>;
}

/** No flag overrides `fix` in a configuration, or formatters that write files. */
export async function runMarkdownlint(argv: string[]): Promise<number> {
  const cli = await loadPackage<Cli2>('markdownlint-cli2', 'markdownlint-cli2');
  const optionsOverride = { fix: false, outputFormatters: [[printResults]] };
  return cli.main({ argv, optionsOverride, logMessage: console.log, logError: console.error });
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
