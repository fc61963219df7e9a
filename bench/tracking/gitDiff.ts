import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Lines } from '../../src/core/model/text/lines';
import type { Range } from '../../src/core/model/text/range';

/** The baseline: a range moves with its line if `git diff -w` leaves that line alone, and is lost otherwise. */
export function followGitDiff(before: Lines, after: Lines, ranges: readonly Range[]): (Range | undefined)[] {
  const newLines: (number | undefined)[] = [];
  let shift = 0;
  const keepUpTo = (end: number): void => {
    while (newLines.length < end) newLines.push(newLines.length + shift);
  };
  for (const [, start, removed = '1', added = '1'] of diff(before, after).matchAll(
    /^@@ -(\d+)(?:,(\d+))? \+\d+(?:,(\d+))?/gm,
  )) {
    keepUpTo(Number(start) - (removed === '0' ? 0 : 1));
    newLines.length += Number(removed);
    shift += Number(added) - Number(removed);
  }
  keepUpTo(before.length);

  return ranges.map((range) => {
    const line = newLines[range.startLine];
    if (line === undefined) return undefined;
    const indent = (after[line] ?? '').search(/\S/) - (before[range.startLine] ?? '').search(/\S/);
    return {
      startLine: line,
      startColumn: range.startColumn + indent,
      endLine: line,
      endColumn: range.endColumn + indent,
    };
  });
}

function diff(before: Lines, after: Lines): string {
  const cwd = mkdtempSync(join(tmpdir(), 'markers-diff-'));
  try {
    writeFileSync(join(cwd, 'a'), `${before.join('\n')}\n`);
    writeFileSync(join(cwd, 'b'), `${after.join('\n')}\n`);
    const options = ['--no-index', '--no-color', '--no-ext-diff', '--diff-algorithm=myers', '-w', '-U0'];
    const git = spawnSync('git', ['diff', ...options, 'a', 'b'], { cwd, encoding: 'utf8', maxBuffer: 2 ** 29 });
    if (git.status !== 0 && git.status !== 1) throw new Error(`git diff failed: ${git.error?.message ?? git.stderr}`);
    return git.stdout;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
