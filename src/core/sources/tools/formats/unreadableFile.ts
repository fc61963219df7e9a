import type { Severity } from '../../../model/markers/marker';
import type { WrittenFinding, WrittenPlace } from '../reading/writtenReport';

export const UNREADABLE_FILE = 'unreadable-file';

/** A file that a tool could not read has no findings, which must not pass for clean. */
export function unreadableFile(
  source: string,
  place: WrittenPlace,
  detail: string | undefined,
  severity: Severity = 'error',
): WrittenFinding {
  const message = `${source} could not check this file${detail ? `: ${detail}` : '.'}`;
  return { message, severity, source, code: UNREADABLE_FILE, place };
}

/** A Java exception and its causes, without their frames. */
export function withoutFrames(trace: string): string {
  const lines = trace.split('\n').map((line) => line.trim());
  return lines.filter((line) => line !== '' && !/^(?:at \S+\(|\.\.\. \d+ )/.test(line)).join('\n');
}
