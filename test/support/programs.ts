import type { Context } from 'mocha';
import { requireProgram } from '../../scripts/install/programs.mjs';
import { skipUnderWine } from './wine';

/** Windows gets only the tools from npm. */
export function skipOnWindows(context: Context): void {
  skipUnderWine(context, 'debianTools');
  if (process.platform === 'win32') context.skip();
}

/**
 * Returns the paths of programs that scripts/install/programs.mjs lists. If one is missing, the test is skipped with the
 * command that installs it, or fails with CI=true. In a `before` hook, that goes for the whole suite.
 */
export function needs(context: Context, ...names: string[]): string[] {
  skipOnWindows(context);
  // A program may have to be installed first.
  context.timeout(600_000);
  return names.map(requireProgram);
}
