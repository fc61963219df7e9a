// For every tool that fixes, a project with problems of several rules, and the tool's own commands for fixing them.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathFrom } from './disk';
import { needsRustfmt } from './formatterProjects';
import { needs } from './programs';
import { crate, installed, modules, needsCargo, withRuff } from './tools';

export interface FixProject {
  /** The tool and its configuration, for `projectWith`. It skips the test if the tool is missing. */
  readonly setUp: (context: Mocha.Context) => object;
  readonly sources: Readonly<Record<string, string>>;
  /** The code of one rule's findings. */
  readonly rule: string;
  /** Shell commands that fix that rule alone, and everything safe. A formatter has only one rule. */
  readonly own: { readonly rule?: string; readonly all: string };
  /** How many problems with a fix those commands leave, because they make only one pass. */
  readonly left?: number;
}

const crlf = (text: string) => text.replaceAll('\n', '\r\n');

/** One text as it is, with CRLF, and with a byte-order mark. */
const inThreeForms = (pathOf: (name: string) => string, text: string) => ({
  [pathOf('plain')]: text,
  [pathOf('crlf')]: crlf(text),
  [pathOf('bom')]: `\ufeff${text}`,
});

const BIN = 'node_modules/.bin';
const RUFF = '.venv/bin/ruff';
const CLIPPY = 'cargo clippy --fix --allow-no-vcs --offline --all-targets --target-dir "$(pwd)/target"';
const MODULES = 'pub mod bom;\npub mod crlf;\npub mod plain;\n';

export const NESTED_SCRIPT = `export function count(rows) {
  let n = 0;
  let label = "日本😀";
  for (const r of rows) if (r) n++;
  if (!!n) return label;
  return n;
}
`;

export const TYPE_CHECKING_BLOCK = `from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import os
    import sys

print("日本😀", f"plain")
`;

const MARKDOWN = '#  Title\ntext 日本😀   \n\n\n* a\n+ b\n\nhttp://example.com\n';

/** Its fixes are diffs, of which one pass leaves out those that overlap. */
const shellcheck = (options: string) =>
  `for pass in 1 2 3; do shellcheck -f diff ${options} *.sh | git apply --allow-empty; done`;

/** By the id of the detected check. */
export const FIX_PROJECTS: Readonly<Record<string, FixProject>> = {
  eslint: {
    setUp: () => ({
      ...installed(modules.own, 'eslint'),
      'eslint.config.mjs':
        "export default [{ rules: { curly: 2, 'prefer-const': 2, 'no-extra-boolean-cast': 1, 'unicode-bom': 2 } }];\n",
    }),
    sources: inThreeForms((name) => `src/${name}.js`, NESTED_SCRIPT),
    rule: 'curly',
    own: { rule: `${BIN}/eslint --fix --no-config-lookup --rule 'curly: 2' src`, all: `${BIN}/eslint --fix .` },
  },
  ruff: {
    setUp: (context) => ({ ...withRuff(context), 'ruff.toml': 'lint.select = ["F", "I", "UP", "E711"]\n' }),
    sources: {
      ...inThreeForms((name) => `app/${name}.py`, TYPE_CHECKING_BLOCK),
      // One fix leads to the next, and the comparison's is unsafe.
      'app/chain.py': 'from typing import List\nimport re\n\n\ndef f(a: List[List[int]]):\n    return a == None\n',
    },
    rule: 'F401',
    own: { rule: `${RUFF} check --no-cache --fix --select F401`, all: `${RUFF} check --no-cache --fix` },
  },
  clippy: {
    setUp: (context) => (needsCargo(context), { 'Cargo.toml': crate('a'), 'clippy.toml': '', 'src/lib.rs': MODULES }),
    sources: inThreeForms(
      (name) => `src/${name}.rs`,
      'pub fn a(v: &[u8]) -> bool {\n    let _s = "日本😀";\n    return v.len() == 0;\n}\n\npub fn b(n: u8) -> u8 {\n    return ((n + 1));\n}\n',
    ),
    rule: 'clippy::needless_return',
    own: { rule: `${CLIPPY} -- -A clippy::all -A unused -W clippy::needless_return`, all: CLIPPY },
  },
  biome: {
    setUp: () => ({ ...installed(modules.servers, '@biomejs/biome', 'biome'), 'biome.json': '{}\n' }),
    sources: inThreeForms(
      (name) => `src/${name}.js`,
      `${NESTED_SCRIPT}export const f = function () { return function () { return 1; }; };\n`,
    ),
    rule: 'lint/complexity/useArrowFunction',
    own: {
      rule: `${BIN}/biome lint --write --only=complexity/useArrowFunction src`,
      all: `${BIN}/biome lint --write src`,
    },
  },
  oxlint: {
    setUp: () => ({
      ...installed(modules.linters, 'oxlint'),
      '.oxlintrc.json': '{ "rules": { "curly": "error", "prefer-const": "error" } }\n',
    }),
    sources: inThreeForms((name) => `src/${name}.js`, NESTED_SCRIPT),
    rule: 'eslint(curly)',
    own: { rule: `${BIN}/oxlint --fix -A all -A prefer-const -D curly src`, all: `${BIN}/oxlint --fix src` },
    left: 3,
  },
  stylelint: {
    setUp: () => ({
      ...installed(modules.linters, 'stylelint'),
      '.stylelintrc.json': '{ "rules": { "color-hex-length": "short", "length-zero-no-unit": true } }\n',
      'one-rule.json': '{ "rules": { "color-hex-length": "short" } }\n',
    }),
    sources: inThreeForms(
      (name) => `${name}.css`,
      'a {\n  content: "日本😀"; color: #ffffff;\n  box-shadow: 0px 0px #000000, 0px 1px #aabbcc;\n}\n',
    ),
    rule: 'color-hex-length',
    own: { rule: `${BIN}/stylelint --fix --config one-rule.json '*.css'`, all: `${BIN}/stylelint --fix '*.css'` },
  },
  markdownlint: {
    setUp: () => ({
      ...installed(modules.linters, 'markdownlint-cli', 'markdownlint'),
      '.markdownlint.json': '{}\n',
    }),
    sources: inThreeForms((name) => `${name}.md`, MARKDOWN),
    rule: 'MD009',
    own: {
      rule: `${BIN}/markdownlint --fix *.md --disable MD004 MD012 MD019 MD022 MD032 MD034`,
      all: `${BIN}/markdownlint --fix *.md`,
    },
  },
  'markdownlint (cli2)': {
    setUp: () => ({
      ...installed(modules.linters, 'markdownlint-cli2'),
      '.markdownlint-cli2.jsonc': '{}\n',
      'one.markdownlint.json': '{ "default": false, "MD009": true }\n',
    }),
    sources: inThreeForms((name) => `${name}.md`, MARKDOWN),
    rule: 'MD009',
    own: {
      rule: `${BIN}/markdownlint-cli2 --config one.markdownlint.json --fix '*.md'`,
      all: `${BIN}/markdownlint-cli2 --fix '*.md'`,
    },
  },
  shellcheck: {
    setUp: (context) => (needs(context, 'shellcheck'), { '.shellcheckrc': '' }),
    // To a shell, CRLF and a byte-order mark are mistakes.
    sources: { 'a.sh': '#!/bin/sh\ncd $1\necho "日本😀" $2\n\tx=`basename $3`\necho "$x"\n' },
    rule: 'SC2086',
    own: { rule: shellcheck('-i SC2086'), all: shellcheck('') },
  },
  prettier: {
    setUp: () => ({ ...installed(modules.own, 'prettier'), '.prettierrc': 'singleQuote: true\n' }),
    sources: inThreeForms((name) => `src/${name}.js`, NESTED_SCRIPT),
    rule: 'format',
    own: { all: `${BIN}/prettier --write .` },
  },
  'ruff-format': {
    setUp: (context) => ({ ...withRuff(context), 'ruff.toml': 'lint.select = []\n[format]\nquote-style = "single"\n' }),
    sources: inThreeForms((name) => `app/${name}.py`, 'def f( a ):\n  return "日本😀"\n'),
    rule: 'format',
    own: { all: `${RUFF} format --no-cache` },
  },
  rustfmt: {
    setUp: (context) => (
      needsRustfmt(context),
      { 'Cargo.toml': crate('a'), 'rustfmt.toml': 'tab_spaces = 2\n', 'src/lib.rs': MODULES }
    ),
    sources: inThreeForms((name) => `src/${name}.rs`, 'pub fn a()->&\'static str{\n"日本😀"}\n'),
    rule: 'format',
    own: { all: 'cargo fmt --all' },
  },
  gofmt: {
    setUp: (context) => (needs(context, 'go'), { 'go.mod': 'module a\n\ngo 1.19\n' }),
    sources: inThreeForms((name) => `${name}/a.go`, 'package  a\nvar A="日本😀"\n'),
    rule: 'format',
    own: { all: 'gofmt -w .' },
  },
};

/** Runs one of a tool's own commands. Its exit code only says whether problems are left. */
export function runOwn(root: string, command: string): void {
  spawnSync(command, { cwd: root, shell: true });
}

/** Every true file of a folder but Git's own, by path. Latin-1 keeps each byte apart. */
export function contentsOf(root: string, folder = root): Record<string, string> {
  const entries = readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return entry.name === '.git' ? [] : Object.entries(contentsOf(root, path));
    return entry.isFile() ? [[pathFrom(root, path), readFileSync(path, 'latin1')]] : [];
  });
  return Object.fromEntries(entries);
}
