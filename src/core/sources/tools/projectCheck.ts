import { listOf } from '../../collections';
import { forEachParallel } from '../../concurrency';
import type { CheckDeclaration } from '../../declarations/checkSchema';
import { resolveCheck } from './resolveCheck';

/** A declared check, or one of the project's own tools in one folder of it. */
export interface ProjectCheck {
  /** As people write it, such as "ESLint". */
  readonly title: string;
  /** The file by which a tool was detected, relative to the workspace folder. */
  readonly evidence?: string | undefined;
  /** Fit for markers.json: it holds no path of this machine. Its id is unique, and the same from run to run. */
  readonly declaration: CheckDeclaration;
  /** How to get the tool, if it is not installed. */
  readonly missing?: string | undefined;
  /** The check is detected, but its command comes from the workspace's markers.json. */
  readonly isFromWorkspace?: boolean | undefined;
}

export function declaredCheck(declaration: CheckDeclaration): ProjectCheck {
  return { title: declaration.title ?? declaration.id, declaration };
}

export function isDeclared({ evidence }: ProjectCheck): boolean {
  return evidence === undefined;
}

/** "ESLint", or "ESLint in packages/web". */
export function nameOfCheck(check: ProjectCheck): string {
  const { cwd } = check.declaration;
  if (isDeclared(check)) return `The check "${check.title}"`;
  return cwd && cwd !== '.' ? `${check.title} in ${cwd}` : check.title;
}

/** For people to read, not for a shell. */
export function shownCommand(command: string | readonly string[]): string {
  if (typeof command === 'string') return command;
  return command.map((part) => (/^$|[\s"]/.test(part) ? JSON.stringify(part) : part)).join(' ');
}

/** All that decides what a check does: "On save, in web: CI=1 eslint ." */
export function describeRun({ runOn, cwd, env = {}, command, fileCommand, fix }: CheckDeclaration): string {
  const occasions = listOf(runOn).filter((occasion) => occasion !== 'manual');
  const variables = Object.entries(env).map(([name, value]) => `${name}=${value} `);
  const commands = [command, fileCommand, fix?.command].flatMap((one) => (one ? shownCommand(one) : [])).join(' or ');
  return `On ${occasions.join(' and ') || 'every change'}${cwd ? `, in ${cwd}` : ''}: ${variables.join('')}${commands}`;
}

/**
 * Runs the declared checks one after another, since one may need what the last has built, and the detected ones beside
 * them. `run` must not reject.
 */
export async function runInLanes<Check extends ProjectCheck>(
  checks: readonly Check[],
  lanes: number,
  run: (check: Check) => Promise<void>,
): Promise<void> {
  const declared = checks.filter(isDeclared);
  const queue = [declared, ...checks.filter((check) => !isDeclared(check)).map((check) => [check])];
  await forEachParallel(queue, lanes, async (series) => {
    for (const check of series) await run(check);
  });
}

export function isFormatter(check: CheckDeclaration): boolean {
  return resolveCheck(check).unformatted !== undefined;
}

/** A formatter that the project's markers.json did not ask for. It never fails a run. */
export function isDetectedFormatter(check: ProjectCheck): boolean {
  return !isDeclared(check) && !check.isFromWorkspace && isFormatter(check.declaration);
}
