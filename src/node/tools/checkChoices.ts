// The user's choices about which checks run, as stored in the workspace state.
import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Resource } from '../../core/model/markers/resource';
import type { ProjectCheck } from '../../core/sources/tools/projectCheck';

/** A declared or detected check of one workspace folder. */
export interface Check extends ProjectCheck {
  readonly folder: Resource;
}

/** One row of the checklist of Check Project. */
export interface CheckChoice {
  readonly check: Check;
  readonly isTicked: boolean;
}

export function keyOf({ folder, declaration }: Check): string {
  return `${folder} ${declaration.id}`;
}

export function isTicked(choices: readonly CheckChoice[], check: Check): boolean {
  return choiceOf(choices, check)?.isTicked ?? true;
}

/** Whether the user has seen this very command. */
export function wasShown(choices: readonly CheckChoice[], check: Check): boolean {
  // Version 0.2 stored no `tool`, which is no part of what runs.
  const asStored = (one: Check | undefined): unknown => JSON.parse(JSON.stringify({ ...one?.declaration, tool: '' }));
  return isDeepStrictEqual(asStored(choiceOf(choices, check)?.check), asStored(check));
}

/** The key under which consent is stored: a hash of all that decides what the check does. */
export function fingerprintOf({ folder, declaration: { command, fileCommand, cwd, env, fix } }: Check): string {
  return createHash('sha256')
    .update(JSON.stringify([folder, command, fileCommand, cwd, env, ...(fix ? [fix] : [])]))
    .digest('hex');
}

function choiceOf(choices: readonly CheckChoice[], check: Check): CheckChoice | undefined {
  return choices.find((choice) => keyOf(choice.check) === keyOf(check));
}
