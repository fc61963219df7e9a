import type { LocatedLine } from './locatedLine';

/** What follows a place on a line that is no finding. */
const NOISE_AFTER_PLACE = new RegExp(
  [
    // Stack frames of Ruby, Go and pytest
    String.raw`^:in [\x60']|^ \+0x[\da-f]+|^: in \S+$`,
    // Tests that pass, and coverage
    String.raw`^ › |^:\w+:(?:PASS|IGNORE)\b|^[:\s-]{1,20}(?:ok|OK|[Pp]ass(?:ed)?|PASS(?:ED)?|[Ss]kipped|SKIPPED|✓|✔)(?:$|[.:]| \(| in )|\t[\d.]{1,6}%$`,
    // How a C++ compiler got there
    String.raw`^: {2,9}(?:recursively )?(?:required|instantiated|in) `,
    String.raw`^: recipe for target `,
    // golangci-lint names the package whose errors follow
    String.raw`^: : # \S+$`,
  ].join('|'),
);
/** A test runner lists the warnings that Python raised, also when all tests pass. */
const PYTHON_WARNING = /^: \w*Warning: /;

/** Whether a line names a place for another reason than a finding. */
export function isChatter(text: string, { rest }: LocatedLine): boolean {
  return NOISE_AFTER_PLACE.test(rest) || (/^\s/.test(text) && PYTHON_WARNING.test(rest));
}
