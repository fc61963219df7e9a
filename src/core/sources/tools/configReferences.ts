const EXTENDS = /\bextends?["']?\s{0,20}[:=]\s{0,20}(\[[^\]]{0,2000}\]|(?:- \S{1,300}\s{0,20}){1,20}|\S{1,300})/g;
const IMPORT = /\b(?:from|import|require)\s{0,20}\(?\s{0,20}["'`]([^"'`\n]{1,300})["'`]/g;
const RELATIVE_PATH = /(?<![\p{L}\d./-])\.{1,2}\/[\p{L}\d_@./-]{1,300}\.\w{1,9}\b/gu;
const DATA_FILE = /["'`]([^"'`\n*]{1,300}\.(?:jsonc?|ya?ml|toml))["'`]/g;

/**
 * The paths and packages from which a configuration may take settings, in any language.
 * It errs towards too many, which costs only a needless run.
 */
export function referencesIn(name: string, text: string): string[] {
  const extended = [...text.matchAll(EXTENDS)].flatMap(
    ([, list = '']) => list.match(/[\p{L}\d_@.][\p{L}\d_@./-]*/gu) ?? [],
  );
  // These also name the project's own sources.
  const patterns = /^(?:package|[tj]sconfig.*)\.json$/.test(name) ? [] : [IMPORT, RELATIVE_PATH, DATA_FILE];
  const others = patterns.flatMap((pattern) => [...text.matchAll(pattern)].map(([whole, inner = whole]) => inner));
  return [...new Set([...extended, ...others])];
}
