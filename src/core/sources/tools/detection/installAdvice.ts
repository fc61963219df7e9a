import type { CheckDeclaration } from '../../../declarations/checkSchema';
import { childPath, upFrom } from '../../../paths';
import { isObject } from '../../../unknownValues';
import { programOf } from '../catalog';
import type { ConfiguredFolder } from '../tool';
import { dependsOn, isInstalled, type Project } from './project';
import { settingsOf, stringsOf } from './toolSettings';

const NODE_MANAGERS = [
  { lock: 'pnpm-lock.yaml', install: 'pnpm install', add: 'pnpm add --save-dev' },
  { lock: 'yarn.lock', install: 'yarn install', add: 'yarn add --dev' },
  { lock: 'bun.lock', install: 'bun install', add: 'bun add --dev' },
  { lock: 'bun.lockb', install: 'bun install', add: 'bun add --dev' },
] as const;
const NPM = { lock: 'package-lock.json', install: 'npm install', add: 'npm install --save-dev' } as const;

/** How to install a check's program. Undefined if it is installed. */
export function howToGet(declaration: CheckDeclaration, { project, folder }: ConfiguredFolder): string | undefined {
  const { command, npmPackages: packages = [], pythonPackage, install } = declaration;
  // A shell command, or a program given by path, can only be tested by running it.
  if (typeof command === 'string' || /[\\/]/.test(programOf(command))) return undefined;
  const program = programOf(command);
  const name = packages.find((candidate) => candidate === program) ?? packages[0];
  const listing = name === undefined ? undefined : upFrom(folder).find((at) => dependsOn(project, at, name));
  // A copy elsewhere on the machine would lack the project's plug-ins and types.
  if (listing === undefined ? isInstalled(project, folder, program) : project.hasOwn(folder, program)) return undefined;
  if (listing === undefined && pythonPackage !== undefined) return pythonAdvice(project, folder, pythonPackage);
  if (name === undefined) return install ?? `Install ${program}.`;

  const [locked] = upFrom(listing ?? folder).flatMap((at) =>
    [...NODE_MANAGERS, NPM]
      .filter(({ lock }) => project.exists(childPath(at, lock)))
      .map((manager) => ({ manager, at })),
  );
  const manager = locked?.manager ?? NPM;
  if (listing === undefined) return adviceToRun(`${manager.add} ${name}`, folder);
  return adviceToRun(manager.install, locked?.at ?? listing);
}

export const CONDA_FILES = ['environment.yml', 'environment.yaml'];
const PYPROJECT = 'pyproject.toml';
/** `signs` are the manager's own files. `section` is its part of pyproject.toml, which is weaker evidence. */
const PYTHON_MANAGERS = [
  { id: 'uv', signs: ['uv.lock'], section: 'tool.uv', add: 'uv add --dev' },
  { id: 'poetry', signs: ['poetry.lock', 'poetry.toml'], section: 'tool.poetry', add: 'poetry add --group dev' },
  { id: 'pdm', signs: ['pdm.lock'], section: 'tool.pdm.dev-dependencies', add: 'pdm add --dev' },
  { id: 'pipenv', signs: ['Pipfile'], manifest: 'Pipfile', add: 'pipenv install --dev' },
  { id: 'pixi', signs: ['pixi.toml', 'pixi.lock'], section: 'tool.pixi', manifest: 'pixi.toml', add: 'pixi add' },
];
/** The tables and lists that hold requirements, as opposed to a tool's settings. */
const REQUIREMENTS =
  /^(?:(?:dev-)?packages|dependency-groups\..+|(?:(?:project|feature|target|tool\.(?:uv|poetry|pdm|pixi))\.(?:.+\.)?)?(?:dev-|optional-|pypi-)?dependencies(?:\.[^.]+)?)$/;

/** How to get a Python package, in the words of the nearest package manager. */
export function pythonAdvice(project: Project, folder: string, name: string): string {
  const has = (at: string, file: string): boolean => project.exists(childPath(at, file));
  const tomlOf = (at: string, file: string, section?: string) =>
    settingsOf(PYPROJECT, project.textOf(childPath(at, file)), section);

  for (const at of upFrom(folder)) {
    const manager =
      PYTHON_MANAGERS.find(({ signs }) => signs.some((sign) => has(at, sign))) ??
      PYTHON_MANAGERS.find(({ section }) => section !== undefined && tomlOf(at, PYPROJECT, section));
    if (manager) {
      const { id, add, manifest } = manager;
      const file = manifest !== undefined && has(at, manifest) ? manifest : PYPROJECT;
      // The members of a uv workspace share the environment beside its lock file.
      const top = upFrom(at).find((step) => has(step, 'uv.lock')) ?? at;
      const homes = id === 'uv' ? upFrom(folder).filter((step) => step.length >= top.length && has(step, file)) : [at];
      for (const home of homes) {
        const list = listsWith(normalized(name), tomlOf(home, file), '').find((path) => REQUIREMENTS.test(path));
        const isOptional = (group: string) => tomlOf(home, file, `tool.poetry.group.${group}`)?.optional === true;
        if (list !== undefined) return adviceToRun(installOf(id, list, isOptional), home);
      }
      return adviceToRun(`${add} ${name}`, homes[0] ?? at);
    }
    const file = CONDA_FILES.find((candidate) => has(at, candidate));
    if (file !== undefined) return adviceToRun(condaCommandOf(file, project.textOf(childPath(at, file)), name), at);
  }
  return `Run pip install ${name}.`;
}

function adviceToRun(command: string, folder: string): string {
  return `Run ${command}${folder === '' ? '' : ` in ${folder}`}.`;
}

/** The `name` of an environment.yml, unless it is a path or a template. */
export function condaNameOf(text: string): string | undefined {
  return /^name *:[ \t]+(["']?)(\w[\w.+-]*)\1[ \t]*(?:#.*)?$/m.exec(text)?.[2];
}

function condaCommandOf(file: string, text: string, name: string): string {
  const items = [...text.replace(/#.*/g, '').matchAll(/(?:^[ \t]*-|[[,])[ \t]*["']?(?:[\w-]+::)?([\w.-]+)/gm)];
  if (items.some(([, item = '']) => normalized(item) === normalized(name))) return `conda env update --file ${file}`;
  const environment = condaNameOf(text);
  return `conda install ${environment === undefined ? '' : `--name ${environment} `}${name}`;
}

/** A plain install leaves out extras and some groups. */
function installOf(manager: string, list: string, isOptional: (group: string) => boolean): string {
  const extra = /^project\.optional-dependencies\.(.+)/.exec(list)?.[1];
  const group = /^(?:dependency-groups|tool\.poetry\.group)\.([^.]+)/.exec(list)?.[1];
  const flag = (option: string, value: string | false | undefined): string => (value ? ` ${option} ${value}` : '');
  if (manager === 'uv') return `uv sync${flag('--extra', extra)}${flag('--group', group !== 'dev' && group)}`;
  if (manager === 'poetry')
    return `poetry install${flag('--extras', extra)}${flag('--with', group && isOptional(group) && group)}`;
  if (manager === 'pdm') return `pdm install${flag('--group', extra)}`;
  if (manager === 'pipenv') return 'pipenv install --dev';
  return extra || group || list.includes('feature.') ? 'pixi install --all' : 'pixi install';
}

/** The dotted paths of the tables that have a package as a key, and of the lists that require it. */
function listsWith(name: string, value: unknown, path: string): string[] {
  if (Array.isArray(value)) return stringsOf(value).some((item) => normalized(item) === name) ? [path] : [];
  // No manager nests deeper, and a damaged file could exhaust the stack.
  if (!isObject(value) || path.split('.').length > 8) return [];
  return Object.entries(value).flatMap(([key, item]) => [
    ...(normalized(key) === name && !/(?:optional-dependencies|pdm\.dev-dependencies)$/.test(path) ? [path] : []),
    ...listsWith(name, item, path === '' ? key : `${path}.${key}`),
  ]);
}

/** The package of a requirement such as `Flake8_Bugbear>=24`, spelled as indexes compare it. */
function normalized(requirement: string): string {
  return (/[\w.-]+/.exec(requirement)?.[0] ?? '').toLowerCase().replace(/[-_.]+/g, '-');
}
