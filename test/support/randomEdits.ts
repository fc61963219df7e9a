// A project of modules that import each other, and random changes to it.
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { seededRandom } from '../../bench/support/random';

export interface Language {
  readonly ending: string;
  /** The texts that a module may have. `other` is the path of another module, without its ending. */
  readonly texts: (other: string, own: string) => readonly string[];
  /** The texts that each configuration file may have. The first is where it starts, and undefined removes it. */
  readonly configs: Readonly<Record<string, readonly (string | undefined)[]>>;
}

const MODULES = ['a', 'b', 'c', 'lib/d', 'lib/e', 'lib/deep/f'].map((name) => `src/${name}`);

/** Writes the project, and returns a function that changes it once and says how. */
export function randomProject(root: string, seed: number, { ending, texts, configs }: Language): () => string {
  const random = seededRandom(seed);
  const pick = <T>(items: readonly T[]) => items[random(items.length)];
  const write = (path: string, text: string | undefined) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    if (text === undefined) rmSync(join(root, path), { force: true });
    else writeFileSync(join(root, path), text);
  };
  const edit = (name: string) => write(name + ending, pick(texts(pick(MODULES), name)));
  const present = () =>
    readdirSync(join(root, 'src'), { recursive: true, encoding: 'utf8' }).flatMap((path) =>
      path.endsWith(ending) ? `src/${path.replaceAll('\\', '/')}` : [],
    );
  for (const [path, [first]] of Object.entries(configs)) write(path, first);
  for (const name of MODULES.slice(0, 4)) edit(name);

  const changes = {
    edit: () => edit(pick(MODULES)),
    editSeveral: () => MODULES.filter(() => random(2)).forEach(edit),
    remove: () => present().length > 2 && write(pick(present()), undefined),
    rename() {
      const [from, to] = [pick(present()), pick(MODULES) + ending];
      mkdirSync(dirname(join(root, to)), { recursive: true });
      renameSync(join(root, from), join(root, to));
    },
    renameFolder() {
      const [from, to] = existsSync(join(root, 'src/old')) ? ['src/old', 'src/older'] : ['src/lib', 'src/old'];
      if (existsSync(join(root, from)) && !existsSync(join(root, to))) renameSync(join(root, from), join(root, to));
    },
    configure() {
      const path = pick(Object.keys(configs));
      write(path, pick(configs[path]));
    },
  };
  return () => {
    const kind = pick([...Object.keys(changes), 'edit', 'configure']);
    changes[kind]();
    return kind;
  };
}

export const PYTHON: Language = {
  ending: '.py',
  texts: (other) => [
    'x = 1\n',
    'import os\n\nprint(missing)\n',
    `import ${posix.basename(other)}\nimport requests\n\nprint(${posix.basename(other)}, requests)\n`,
    'def broken(:\n',
  ],
  configs: {
    'ruff.toml': ['extend = "base.toml"\n', 'extend = "base.toml"\nexclude = ["deep"]\n', 'lint.select = ["E"]\n'],
    'base.toml': ['lint.select = ["F", "I", "INP"]\n', 'lint.select = ["F401"]\n', 'lint.select = \n'],
    'src/lib/ruff.toml': [undefined, 'lint.select = ["F821"]\n'],
    'src/__init__.py': [undefined, ''],
  },
};

const LEAN = '"types": [], "lib": ["es5"], "module": "esnext", "moduleResolution": "bundler"';
const eslintConfig = (more: string) =>
  `import rules from './config/rules.mjs';\nexport default [{ files: ['**/*.ts'], rules }${more}];\n`;

/** TypeScript that ESLint can parse by itself. */
export const SCRIPTS: Language = {
  ending: '.ts',
  texts: (other, own) => [
    'export const value = 1;\n',
    'export var value = "text";\n',
    'export function other(x) {\n  debugger;\n  return x;\n}\n',
    `import { value as theirs } from './${posix.relative(posix.dirname(own), other)}';\nexport var value = Math.abs(theirs);\n`,
    'export const value = (1;\n',
  ],
  configs: {
    'eslint.config.mjs': [eslintConfig(''), eslintConfig(", { ignores: ['src/lib'] }")],
    'config/rules.mjs': ["export default { 'no-var': 2 };\n", "export default { 'no-debugger': 1, 'no-var': 1 };\n"],
    'tsconfig.json': ['{ "extends": "./config/base", "include": ["src"] }'],
    'config/base.json': [true, false].map((strict) => `{ "compilerOptions": { ${LEAN}, "strict": ${strict} } }`),
  },
};
