import type { Passage } from './layout';
import { locatedLineOf } from './locatedLine';
import { undecorate } from './logLines';

const MAVEN_SUMMARY = '[ERROR] Failed to execute goal ';

/** When a build fails, Maven prints the compiler's errors a second time. */
export function mavenSummary(lines: readonly string[]): Passage[] {
  const summary = lines.findIndex((line) => line.startsWith(MAVEN_SUMMARY));
  if (summary < 0) return [];
  const printed = new Set(lines.slice(0, summary).map(findingKeyOf));
  return lines.flatMap((line, start) => {
    const key = start > summary ? findingKeyOf(line) : undefined;
    return key !== undefined && printed.has(key) ? [{ start, end: start + 1, findings: [] }] : [];
  });
}

/** The summary may write a place in another form. */
function findingKeyOf(line: string): string | undefined {
  const located = line.startsWith('[ERROR] ') ? locatedLineOf(undecorate(line).text) : undefined;
  return located && [located.path, located.line, located.column, located.rest.trim()].join('\n');
}
