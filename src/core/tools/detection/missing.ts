import type { CheckDeclaration } from '../../declarations/checkSchema';
import { childPath, upFrom } from '../../text/paths';
import { programOf } from '../catalog';
import type { Place } from '../tool';
import { dependsOn, isInstalled } from './project';
import { adviceToRun, pythonAdvice } from './pythonAdvice';

const NODE_MANAGERS = [
  { lock: 'pnpm-lock.yaml', install: 'pnpm install', add: 'pnpm add --save-dev' },
  { lock: 'yarn.lock', install: 'yarn install', add: 'yarn add --dev' },
  { lock: 'bun.lock', install: 'bun install', add: 'bun add --dev' },
  { lock: 'bun.lockb', install: 'bun install', add: 'bun add --dev' },
] as const;
const NPM = { lock: 'package-lock.json', install: 'npm install', add: 'npm install --save-dev' } as const;

/** How to install a check's program. Undefined if it is installed. */
export function howToGet(declaration: CheckDeclaration, { project, folder }: Place): string | undefined {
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
