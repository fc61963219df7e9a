import { join } from 'node:path';

/** The full path of a Windows program. A bare name might not be on the PATH, or match a file in the working folder. */
export function systemProgram(name: string): string {
  return join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', name);
}
