// A small project for every formatter of the catalog.
import { needs } from './programs';
import { crate, installed, modules, withRuff } from './tools';

export const needsRustfmt = (context) => needs(context, 'cargo', 'rustfmt');

/** Names that quoting, globs or an encoding could spoil. */
export const ODD_NAMES = ['a b', `it's "q"`, 'é日本😀', '[id]', '-dash'];

/**
 * By the id of the detected check. `setUp` gives what the project needs for some sources, and `own` is the command
 * with which people format it. `excluded` has a configuration that leaves out the source `left`.
 */
export const FORMATTED_PROJECTS = {
  prettier: {
    title: 'Prettier',
    setUp: () => ({ ...installed(modules.own, 'prettier'), '.prettierrc': 'singleQuote: true\n' }),
    pathOf: (name) => `${name}.js`,
    texts: { tidy: "f('a');\n", untidy: 'f( "a" )\n', unparsable: 'f(1;\n' },
    broken: { '.prettierrc': '{ "a' },
    excluded: { '.prettierignore': 'left.js\n' },
    own: 'node_modules/.bin/prettier --write .',
  },
  'ruff-format': {
    title: 'Ruff format',
    setUp: (context) => ({
      ...withRuff(context),
      'ruff.toml': 'output-format = "github"\n[format]\nquote-style = "single"\n',
    }),
    pathOf: (name) => `${name}.py`,
    texts: { tidy: "f('a')\n", untidy: 'f( "a" )\n', unparsable: 'f(1\n' },
    broken: { 'ruff.toml': '[format]\nquote-style = 3\n' },
    excluded: { 'ruff.toml': '[format]\nexclude = ["left.py"]\n' },
    own: '.venv/bin/ruff format --no-cache',
  },
  rustfmt: {
    title: 'rustfmt',
    setUp: (context, names) => (
      needsRustfmt(context),
      {
        'Cargo.toml': crate('a'),
        'rustfmt.toml': 'tab_spaces = 2\n',
        'src/lib.rs': names.map((name, at) => `#[path = ${JSON.stringify(`${name}.rs`)}]\nmod m${at};\n`).join(''),
      }
    ),
    pathOf: (name) => `src/${name}.rs`,
    // The edition 2015 has no `async`.
    texts: { tidy: 'async fn a() {\n  b();\n}\n', untidy: 'async fn a(){\nb();}\n', unparsable: 'fn a( {\n' },
    broken: { 'rustfmt.toml': 'tab_spaces = \n' },
    excluded: { 'src/lib.rs': 'mod a;\n#[rustfmt::skip]\nmod left;\n' },
    own: 'cargo fmt --all',
  },
  gofmt: {
    title: 'gofmt',
    setUp: (context) => (needs(context, 'go'), { 'go.mod': 'module a\n\ngo 1.19\n' }),
    pathOf: (name) => `${name}.go`,
    texts: { tidy: 'package a\n', untidy: 'package  a\nvar A=1\n', unparsable: 'package a\n\nvar A = (\n' },
    own: 'gofmt -w .',
  },
};

/** @param sources their texts, by name without folder or ending */
export function formattedFilesOf(id: string, context, sources: Record<string, string>, more: object = {}): object {
  const { setUp, pathOf } = FORMATTED_PROJECTS[id];
  const files = Object.entries(sources).map(([name, text]) => [pathOf(name), text]);
  return { ...setUp(context, Object.keys(sources)), ...Object.fromEntries(files), ...more };
}
