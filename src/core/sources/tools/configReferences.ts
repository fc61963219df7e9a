const EXTENDS =
  /\bextends?["']?\s{0,20}[:=]\s{0,20}(\[[^\]]{0,2000}\]|(?:- \S{1,300}\s{0,20}){1,20}|"[^"\n]{1,300}"|'[^'\n]{1,300}'|\S{1,300})/g;
const ITEM = /["']([^"'\n]+)["']|[\w@.][^\s,"'\]]*/g;
const IMPORT = /\b(?:from|import|require)\s{0,20}\(?\s{0,20}["'`]([^"'`\n]{1,300})["'`]/g;
const RELATIVE_PATH = /(?<![\p{L}\p{M}\d./-])\.{1,2}\/[\p{L}\p{M}\d_@./-]{1,300}\.\w{1,9}\b/gu;
const DATA_FILE = /["'`]([^"'`\n*]{1,300}\.(?:jsonc?|ya?ml|toml))["'`]/g;

/**
 * The paths and packages from which a configuration may take settings, in any language.
 * It errs towards too many, which costs only a needless run.
 */
export function referencesIn(name: string, text: string): string[] {
  const extended = [...text.matchAll(EXTENDS)].flatMap(([, list = '']) => groupsOf(ITEM, list));
  // These also name the project's own sources.
  const patterns = /^(?:package|[tj]sconfig.*)\.json$/.test(name) ? [] : [IMPORT, RELATIVE_PATH, DATA_FILE];
  const others = patterns.flatMap((pattern) => groupsOf(pattern, text));
  return [...new Set([...extended, ...others])];
}

function groupsOf(pattern: RegExp, text: string): string[] {
  return [...text.matchAll(pattern)].map(([whole, inner = whole]) => inner);
}
