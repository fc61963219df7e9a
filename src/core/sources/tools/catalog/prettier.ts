import { childPath, relativeTo, upFrom } from '../../../paths';
import { endings, filesEnding, hasOption, isAtLeast, words } from '../catalogShorthands';
import { dependsOn, endingOf } from '../detection/project';
import { usesInScripts } from '../detection/usesInScripts';
import { commandsIn } from '../shellCommands';
import type { ConfiguredFolder, Tool } from '../tool';

/** The last option makes Prettier skip a symbolic link, as it does when walking a folder. */
const LIST = 'prettier --list-different --ignore-unknown --no-error-on-unmatched-pattern';
const MENTION = /(?<![\w.-])prettier(?![\w./:-])/;
/** noxfile.py and tox.toml write a command as a list of quoted words. */
const LIST_PUNCTUATION = /[[,]{1,3}(?=["'])|(?<=["'])[\],]+/g;
const IGNORE_FILE = '.prettierignore';

const ENDINGS = [
  'js jsx mjs cjs ts tsx mts cts vue json jsonc json5 webmanifest css scss less pcss postcss',
  'html htm md markdown mdx yaml yml graphql gql hbs handlebars prettierrc babelrc swcrc',
].join(' ');
/** For each plug-in, the ending that it adds. */
const PLUGINS = Object.entries({
  'prettier-plugin-astro': 'astro',
  'prettier-plugin-java': 'java',
  'prettier-plugin-sh': 'sh',
  'prettier-plugin-solidity': 'sol',
  'prettier-plugin-sql': 'sql',
  'prettier-plugin-svelte': 'svelte',
  'prettier-plugin-toml': 'toml',
  '@prettier/plugin-php': 'php',
  '@prettier/plugin-pug': 'pug',
  '@prettier/plugin-ruby': 'rb',
  '@prettier/plugin-xml': 'xml',
});

/** The options that decide the result, with and without a value. */
const VALUED =
  /^--(?:config|config-precedence|ignore-path|plugin|print-width|tab-width|trailing-comma|arrow-parens|end-of-line|prose-wrap|quote-props)$/;
const SWITCH =
  /^--(?:use-tabs|(?:jsx-)?single-quote|bracket-same-line|require-pragma|no-(?:semi|bracket-spacing|config|editorconfig))$/;
const OTHER_VALUED = /^--(?:log-?level|cache-(?:location|strategy)|parser|plugin-search-dir)$/;
/** Not a variable, a redirection, or a path that leaves the folder. */
const PLAIN = /^(?![/~]|\.\.|\{\}$)(?!.*\{\{)[^$%<>`\\]+$/;

/** How a script of the project runs Prettier. No paths means the whole folder. */
interface Usage {
  readonly options: readonly string[];
  readonly paths: readonly string[];
}

export const prettier: Tool = {
  declaration: {
    id: 'prettier',
    title: 'Prettier',
    configs: [
      ...words('package.json#prettier .prettierrc'),
      ...endings('.prettierrc.', 'json yaml yml json5 toml js cjs mjs ts cts mts'),
      ...endings('prettier.config.', 'js cjs mjs ts cts mts'),
    ],
    npmPackages: ['prettier'],
    command: [...words(LIST), '${files}'],
    fileCommand: [...words(LIST), '${file}'],
    dependsOn: 'file',
    configFiles: words('.prettierignore .editorconfig'),
    files: filesEnding(ENDINGS),
    source: 'prettier',
    skipIgnored: true,
    exitCodes: { findings: [1], stoppedEarly: [2] },
    unformatted: String.raw`^(?!\[error\] )(?:\[warn\] )?(.+)$`,
    fix: { options: ['--write'] },
  },
  scriptPattern: MENTION,
  // Prettier reads only the working folder's ignore file.
  checksNested: (outer, inner) =>
    !inner.project.exists(childPath(inner.folder, IGNORE_FILE)) &&
    !dependsOn(inner.project, inner.folder, 'prettier') &&
    usagesIn(inner).length === 0 &&
    (inner.text === '' || pathsOf(usagesIn(outer)).length === 0),
  configure(run) {
    const usages = usagesIn(run);
    const options = usages[0]?.options ?? [];
    const command = [...words(LIST), ...ignoreOptionsOf(run, options), ...options];
    const added = PLUGINS.filter(([name]) => upFrom(run.folder).some((at) => dependsOn(run.project, at, name)));
    const known = [...words(ENDINGS), ...added.map(([, ending]) => ending)];
    const all = filesEnding(known.join(' '));
    const globOf = (path: string): string =>
      /[*?{]/.test(path) || known.includes(endingOf(path)) ? path : childPath(path, all);
    const paths = pathsOf(usages);
    const left = usages.flatMap((usage) => usage.paths.filter((path) => path.startsWith('!')));
    return {
      command: [...command, '${files}'],
      fileCommand: [...command, '${file}'],
      files: [...(paths.length > 0 ? paths.map(globOf) : [all]), ...left],
    };
  },
  ownCommands: [LIST],
};

function usagesIn({ project, folder }: ConfiguredFolder): Usage[] {
  return usesInScripts(project, MENTION)
    .filter((use) => use.folder === folder && !use.mayMove)
    .flatMap(({ lines }) => lines.flatMap((line) => commandsIn(line.replace(LIST_PUNCTUATION, ' '))))
    .flatMap((command) => {
      const at = command.findIndex((word) => /(?:^|[/@])prettier(?:@\S*)?$/.test(word));
      const args = command.slice(at + 1);
      return at >= 0 && hasOption(args, ...words('--check -c --write -w --list-different -l')) ? usageOf(args) : [];
    });
}

function usageOf(args: readonly string[]): Usage {
  const rest = args.flatMap((arg) => (arg.startsWith('--') ? arg.split('=') : arg));
  const [options, paths]: [string[], string[]] = [[], []];
  for (let word; (word = rest.shift()) !== undefined && !/^\d?[<>]/.test(word);) {
    const value = VALUED.test(word) || OTHER_VALUED.test(word) ? (rest.shift() ?? '') : undefined;
    if (value !== undefined && VALUED.test(word) && /^[\w@.][\w@./-]*$/.test(value)) options.push(word, value);
    else if (SWITCH.test(word)) options.push(word);
    else if (!word.startsWith('-')) paths.push(word.replace(/^(!?)\.\//, '$1').replace(/\/$/, ''));
  }
  return { options, paths: paths.every((path) => path === '' || PLAIN.test(path)) ? paths : [] };
}

/** The paths that any of the scripts formats. Empty for the whole folder, or if unknown. */
function pathsOf(usages: readonly Usage[]): string[] {
  const lists = usages.map(({ paths }) => paths.filter((path) => !path.startsWith('!')));
  return lists.some((paths) => paths.includes('.') || paths.includes('')) ? [] : lists.flat();
}

/** Prettier must be told of an ignore file above the folder, or besides the one in `options`. Version 2 takes one. */
function ignoreOptionsOf(place: ConfiguredFolder, options: readonly string[]): string[] {
  const { project, folder } = place;
  const found = upFrom(folder)
    .map((at) => childPath(at, IGNORE_FILE))
    .filter((path) => project.exists(path))
    .map((path) => relativeTo(folder, path));
  const isNamed = options.includes('--ignore-path');
  if (!isNamed && found.every((path) => path === IGNORE_FILE)) return [];
  const taken = isAtLeast(place, 'prettier', '3') ? found : found.slice(0, isNamed ? 0 : 1);
  return taken.filter((path) => !options.includes(path)).flatMap((path) => ['--ignore-path', path]);
}
