// What `npm run test:windows` cannot show. On a real Windows, nothing is skipped for these reasons.
import type { Context } from 'mocha';

const LACKS = {
  cmd: 'Wine’s cmd.exe expands percent signs twice, and stops halfway through npm’s .cmd files',
  git: 'Debian has no git.exe',
  links: 'Wine 8 makes no symbolic links or junctions',
  pipes: 'Under Wine 8, TypeScript 7’s API gets no answer over its named pipe',
  debianTools: 'Debian has this tool for Linux only',
};

export const isUnderWine = process.env.MARKERS_TEST_HOST === 'windows';

/** Call it first in a test, or in a `before` hook for the whole suite. The report gives the reason. */
export function skipUnderWine(context: Context, lack: keyof typeof LACKS): void {
  if (!isUnderWine) return;
  const test = context.runnable();
  (test.type === 'hook' ? test.parent! : test).title += ` (skipped: ${LACKS[lack]})`;
  context.skip();
}
