import { execFileSync, execSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { splitLines } from '../../src/core/model/text/lines';
import { lineQuestion, type Trial } from './trial';

const CACHE = join(tmpdir(), 'marker-workbench-packages');

/** The labelled lines of one set in labels.txt. The packages are fetched on first use; none of their code is run. */
export function publishedTrials(wanted: 'tuning' | 'held-out'): Trial[] {
  const trials: Trial[] = [];
  let [set, name, oldVersion, newVersion]: (string | undefined)[] = [];
  for (const entry of splitLines(readFileSync(join(__dirname, 'labels.txt'), 'utf8'))) {
    if (/^\w/.test(entry)) [set, name, oldVersion, newVersion] = entry.split(' ');
    if (!entry.startsWith(' ') || set !== wanted) continue;
    const [path = '', ...labels] = entry.trim().split(' ');
    const read = (version?: string) => splitLines(readFileSync(join(unpacked(`${name}@${version}`), path), 'utf8'));
    const before = read(oldVersion);
    const questions = labels.map((label) => {
      const [line = 0, ...answers] = label.split(/[>|]/).map((part) => (part === '-' ? undefined : Number(part) - 1));
      return lineQuestion(before, line, answers);
    });
    trials.push({ name: `${name}/${path}`, before, after: read(newVersion), questions });
  }
  return trials;
}

function unpacked(spec: string): string {
  const folder = join(CACHE, spec);
  if (existsSync(folder)) return folder;
  mkdirSync(CACHE, { recursive: true });
  const cwd = mkdtempSync(join(CACHE, 'partial-'));
  try {
    const archive = execSync(`npm pack --silent --ignore-scripts ${spec}`, { cwd, encoding: 'utf8' }).trim();
    execFileSync('tar', ['xzf', archive], { cwd });
    renameSync(join(cwd, 'package'), folder);
    return folder;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
