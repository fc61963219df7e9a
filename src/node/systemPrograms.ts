import { join } from 'node:path';

/** One of Windows' own programs. By its name alone it might not be on the PATH, or be a file in the working folder. */
export function systemProgram(name: string): string {
  return join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', name);
}
