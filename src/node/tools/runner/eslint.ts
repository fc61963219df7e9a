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

interface Parsing {
  readonly parserOptions?: Readonly<Record<string, unknown>>;
}

interface Config extends Parsing {
  readonly rules?: Readonly<Record<string, unknown>>;
  readonly languageOptions?: Parsing;
}

interface Engine {
  isPathIgnored(path: string): Promise<boolean>;
  calculateConfigForFile(path: string): Promise<Config | undefined>;
  lintText(text: string, options: { filePath: string; warnIgnored: boolean }): Promise<Result[]>;
  getRulesMetaForResults(results: readonly Result[]): unknown;
}

type EngineClass = new (options: object) => Engine;

const TYPE_OPTIONS = ['project', 'projectService', 'programs', 'EXPERIMENTAL_useProjectService'];
/** The rules of well-known plug-ins that look at other source files, or at which exist. */
const CROSS_FILE_RULE =
  /^(?:import(?:-x)?|i|boundaries|@nx|@graphql-eslint|project-structure|@intlify\/[\w-]+|(?:better-)?tailwindcss)\/|^(?:n|node)\/(?:no-(?:missing|unpublished)|file-extension)|no-html-link-for-pages/;
const ONE_FILE_RULE =
  /\/(?:first|newline-after-import|exports-last|prefer-default-export|consistent-type-specifier-style|no-(?:amd|commonjs|absolute-path|mutable-exports|named-default|webpack-loader-syntax|(?:anonymous-)?default-export))$/;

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

/** Ends with 0 if no file has a rule that needs types or follows imports, and otherwise with 1. */
export async function testEslintByFile(args: string[]): Promise<number> {
  const { values } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const eslint = await engineFor(values, false);
  for (const path of await projectFilesOf(process.cwd(), (one) => SCRIPT_FILE.test(one))) {
    if (await eslint.isPathIgnored(resolve(path))) continue;
    const { rules = {}, ...config } = (await eslint.calculateConfigForFile(resolve(path))) ?? {};
    const { parserOptions: parsing = {} } = config.languageOptions ?? config;
    const isOn = (rule: string): boolean => ![0, 'off'].includes([rules[rule]].flat()[0] as string);
    if (TYPE_OPTIONS.some((key) => parsing[key])) return 1;
    if (Object.keys(rules).some((rule) => CROSS_FILE_RULE.test(rule) && !ONE_FILE_RULE.test(rule) && isOn(rule)))
      return 1;
  }
  return 0;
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
