import type { CheckDeclaration } from '../declarations/checkSchema';
import { isDeclared, type ProjectCheck } from './projectCheck';
import { resolveCheck } from './resolveCheck';

export function isFormatter(check: CheckDeclaration): boolean {
  return resolveCheck(check).unformatted !== undefined;
}

/** A formatter that the project's markers.json did not ask for. It never fails a run. */
export function isDetectedFormatter(check: ProjectCheck): boolean {
  return !isDeclared(check) && !check.isFromWorkspace && isFormatter(check.declaration);
}
