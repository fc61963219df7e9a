import type { WrittenFinding } from '../reading/writtenReport';
import { isKnownSource } from './knownTools';

/** Files that a linter checks far more often than a compiler does. */
const NOT_COMPILED =
  /\.(?:py[iw]?|ipynb|[cm]?[jt]sx?|vue|rb|php|(?:ba|z)?sh|s?css|less|html?|md|markdown|rst|txt|adoc|tex|json\w?|ya?ml|toml|ini|cfg|csv|sql)$|^[^.]*$/i;
const SAYS_ERROR = /^(?:\S+ ){0,2}\W?(?:error|fatal)\b/i;

/**
 * If a run failed with no stated error, makes errors of the findings without a level that must be the cause: those that
 * mention an error, and those with no rule in a compiled language. Known linters keep their severity.
 */
export function withUnstatedErrors(findings: readonly WrittenFinding[], exitCode = 0): readonly WrittenFinding[] {
  if (exitCode === 0 || findings.some(({ severity, hasNoLevel }) => severity === 'error' && !hasNoLevel))
    return findings;
  return findings.map((finding) => {
    const { hasNoLevel, source, code, message, place } = finding;
    if (!hasNoLevel || place.line === undefined || isKnownSource(source)) return finding;
    const isError = SAYS_ERROR.test(message) || (code === undefined && !NOT_COMPILED.test(place.file?.written ?? ''));
    return isError ? { ...finding, severity: 'error' } : finding;
  });
}
