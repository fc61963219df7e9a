// A small project for every tool of the catalog.
import { needs } from './programs';
import { crate, installed, modules, needsCargo, withRuff } from './tools';

/** Three bytes and two columns wide each, and then a character of two UTF-16 units. */
export const WIDE = '日本語の文章😀';

const lean = { lib: ['es2020'], types: [], skipLibCheck: true, module: 'nodenext' };
const fromNpm = (cache, name, program?) => () => installed(modules[cache], name, program);
const onPath = (program) => (context) => (needs(context, program), {});
const withCargo = (context) => (needsCargo(context), {});
const script = {
  planted: ['a.js', `export const a = () => { f("${WIDE}"); «debugger»; };\n`],
  unparsable: 'export const a = (1;\n',
};
const python = (planted) => ({ planted: ['a.py', planted], unparsable: 'a = (1\n' });
const typed = python(`s = "${WIDE}"; n: int = «s»\n`);
const rust = (planted) => ({ planted: ['src/lib.rs', planted], unparsable: 'pub fn a() { (1; }\n' });
// Any text is Markdown.
const markdown = { planted: ['a.md', `# A\n\n${WIDE} «<b>»c</b>\n`], code: 'MD033' };

/**
 * By the id of the detected check. `config` is a file's name, a sound text and a broken one. `planted` is a file with one
 * problem, which begins at «.
 */
export const PROJECTS = {
  tsc: {
    install: fromNpm('own', 'typescript', 'tsc'),
    config: [
      'tsconfig.json',
      { compilerOptions: lean },
      { compilerOptions: { ...lean, composite: true, declaration: false } },
    ],
    planted: ['a.ts', `export const s = "${WIDE}", «n»: number = s;\n`],
    code: 'TS2322',
    unparsable: 'export const b = (1;\n',
  },
  eslint: {
    install: fromNpm('own', 'eslint'),
    config: [
      'eslint.config.mjs',
      "export default [{ rules: { 'no-debugger': 2 } }];",
      'export default [{ rulez: 1 }];',
    ],
    ...script,
    code: 'no-debugger',
  },
  biome: {
    install: fromNpm('servers', '@biomejs/biome', 'biome'),
    config: ['biome.json', {}, '{ "linter": 3'],
    ...script,
    code: 'lint/suspicious/noDebugger',
  },
  oxlint: {
    install: fromNpm('linters', 'oxlint'),
    config: ['.oxlintrc.json', {}, '{ "rules": 3'],
    ...script,
    code: 'eslint(no-debugger)',
  },
  stylelint: {
    install: fromNpm('linters', 'stylelint'),
    config: ['.stylelintrc.json', { rules: { 'color-hex-length': 'short' } }, { rules: { 'no-such-rule': true } }],
    planted: ['a.css', `a { content: "${WIDE}"; color: «#ffffff»; }\n`],
    code: 'color-hex-length',
    unparsable: 'a { color: red\n',
  },
  markdownlint: {
    install: fromNpm('linters', 'markdownlint-cli', 'markdownlint'),
    config: ['.markdownlint.json', {}, '{ "MD009": '],
    ...markdown,
  },
  'markdownlint (cli2)': {
    install: fromNpm('linters', 'markdownlint-cli2'),
    config: ['.markdownlint-cli2.jsonc', {}, '{ "config": '],
    ...markdown,
  },
  mypy: { install: onPath('mypy'), config: ['mypy.ini', '[mypy]\n', '[mypy\nstrict\n'], ...typed, code: 'assignment' },
  pyright: {
    install: fromNpm('linters', 'pyright'),
    config: ['pyrightconfig.json', {}, '{ "include'],
    ...typed,
    code: 'reportAssignmentType',
  },
  basedpyright: {
    install: fromNpm('servers', 'basedpyright'),
    config: ['pyproject.toml', '[tool.basedpyright]\n', '[tool.basedpyright]\ninclude = \n'],
    ...typed,
    code: 'reportAssignmentType',
  },
  flake8: {
    install: onPath('flake8'),
    config: ['.flake8', '[flake8]\nselect = F\n', '[flake8\nselect = F\n'],
    ...python(`print("${WIDE}", «missing»)\n`),
    code: 'F821',
  },
  pylint: {
    install: onPath('pylint'),
    config: ['.pylintrc', '[MAIN]\ndisable=all\nenable=E0602\n', '[MAIN\ndisable=all\n'],
    ...python(`print("${WIDE}", «missing»)\n`),
    code: 'E0602',
  },
  ruff: {
    install: withRuff,
    config: ['ruff.toml', 'lint.select = ["F"]\n', 'lint.select = \n'],
    ...python(`print("${WIDE}", «missing»)\n`),
    code: 'F821',
  },
  cargo: {
    install: withCargo,
    config: ['Cargo.toml', crate('a'), crate('a', '[dependencies\n')],
    ...rust(`pub fn a() { let _s = "${WIDE}"; let «n» = 1; }\n`),
    code: 'unused_variables',
  },
  clippy: {
    install: (context) => ({ ...withCargo(context), 'Cargo.toml': crate('a') }),
    config: ['clippy.toml', '', 'msrv = \n'],
    ...rust(`pub fn a() -> u8 { let _s = "${WIDE}"; «return» 1; }\n`),
    code: 'clippy::needless_return',
  },
  'go-vet': {
    install: onPath('go'),
    config: ['go.mod', 'module a\n\ngo 1.19\n', 'module a\n\nrequire\n'],
    planted: ['a.go', `package a\n\nfunc A(n int) { _ = "${WIDE}"; «n» = n }\n`],
    code: 'assign',
    unparsable: 'package a\n\nvar A = (\n',
  },
  shellcheck: {
    install: onPath('shellcheck'),
    config: ['.shellcheckrc', '', 'disable="SC1\n'],
    planted: ['a.sh', `#!/bin/sh\necho "${WIDE}" «$1»\n`],
    code: 'SC2086',
    unparsable: '#!/bin/sh\nif [ x; then\n',
  },
};

export function filesOf(name: string, context, more: object = {}): object {
  const { install, config, planted } = PROJECTS[name];
  return { ...install(context), [config[0]]: config[1], [planted[0]]: planted[1].replace(/[«»]/g, ''), ...more };
}
