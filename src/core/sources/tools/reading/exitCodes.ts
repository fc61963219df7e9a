import type { CheckDeclaration } from '../../../declarations/checkSchema';
import type { Attributes } from '../../../model/markers/marker';

/** A shell's codes for a program that could not be run or was ended by a signal begin here. */
const FIRST_SHELL_CODE = 126;
/** The exit code of the `timeout` command. */
const TIMED_OUT_CODE = 124;
/** "Command not found" in sh, and in cmd.exe. */
const NOT_FOUND_CODES = [127, 9009];
const COMPILERS = /^(?:gcc|clang|javac|rustc|cmake|msbuild|kotlin)$/;

type ExitCodes = CheckDeclaration['exitCodes'];

/** Whether a run may end with this code when it has found nothing. */
export function isCleanExit(exitCode: number, { clean = [0] }: ExitCodes = {}): boolean {
  return clean.includes(exitCode);
}

/** Why an exit code means a failure. Undefined if it only means that there were findings. */
export function failureOfExit(
  exitCode: number,
  findings: readonly Attributes[],
  declared: ExitCodes = {},
): string | undefined {
  if (isCleanExit(exitCode, declared) || [declared.findings, declared.stoppedEarly].flat().includes(exitCode))
    return undefined;
  const listsAll = (declared.clean ?? declared.findings) !== undefined;
  return (
    guessedFailure(exitCode, findings) ??
    (listsAll ? `It ended with code ${exitCode}, which is not one for findings.` : undefined)
  );
}

function guessedFailure(exitCode: number, findings: readonly Attributes[]): string | undefined {
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  // Mocha and Checkstyle end with their number of errors.
  if (exitCode >= FIRST_SHELL_CODE && exitCode !== Math.min(errors, 255) && exitCode !== errors) {
    const cause =
      exitCode === 126
        ? 'a program could not be run'
        : NOT_FOUND_CODES.includes(exitCode)
          ? 'a program was not found'
          : 'a program crashed or was stopped';
    return `It ended with code ${exitCode}: ${cause}.`;
  }
  if (exitCode === TIMED_OUT_CODE && exitCode !== errors) return `It ended with code ${exitCode}: a program timed out.`;
  // Other tools are taken for gcc when they write its form, but they have no -W flags.
  const isCompilerWarning = ({ source, code }: Attributes): boolean =>
    COMPILERS.test(String(source)) && (!/^(?:gcc|clang)$/.test(String(source)) || code !== undefined);
  const isUnexplained =
    exitCode !== 0 &&
    errors === 0 &&
    findings.some(isCompilerWarning) &&
    findings.every(({ source }) => COMPILERS.test(String(source)));
  return isUnexplained ? `It ended with code ${exitCode}, which a compiler's warnings do not explain.` : undefined;
}
