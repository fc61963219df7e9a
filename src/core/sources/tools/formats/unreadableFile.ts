import type { Severity } from '../../../model/markers/marker';
import type { RawFinding, RawPlace } from '../reading/rawReport';

export const UNREADABLE_FILE = 'unreadable-file';

/** A file that a tool could not read has no findings, which must not pass for clean. */
export function unreadableFile(
  source: string,
  place: RawPlace,
  detail: string | undefined,
  severity: Severity = 'error',
): RawFinding {
  const message = `${source} could not check this file${detail ? `: ${detail}` : '.'}`;
  return { message, severity, source, code: UNREADABLE_FILE, place };
}

/** A Java exception and its causes, without their frames. */
export function withoutFrames(trace: string): string {
  const lines = trace.split('\n').map((line) => line.trim());
  return lines.filter((line) => line !== '' && !/^(?:at \S+\(|\.\.\. \d+ )/.test(line)).join('\n');
}
