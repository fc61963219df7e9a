import { getOrCreate } from '../../collections';

export interface Commit {
  author: string;
  email: string;
  /** In milliseconds. */
  time: number;
  /** The commit has no parent in this clone. A shallow clone blames it for all older lines. */
  isBoundary: boolean;
}

/** The commit of each line, from the output of `git blame --incremental`. */
export function parseBlame(output: string): Commit[] {
  const commits = new Map<string, Commit>();
  const spans: { commit: Commit; start: number; end: number }[] = [];
  let commit: Commit | undefined;
  for (const line of output.split('\n')) {
    const space = line.indexOf(' ');
    const [key, value] = space < 0 ? [line, ''] : [line.slice(0, space), line.slice(space + 1)];
    if (!commit) {
      if (!value) continue;
      const [, first = 1, count = 0] = value.split(' ').map(Number);
      commit = getOrCreate(commits, key, () => ({ author: '', email: '', time: 0, isBoundary: false }));
      spans.push({ commit, start: first - 1, end: first - 1 + count });
    } else if (key === 'author') commit.author = value;
    else if (key === 'author-mail') commit.email = value.slice(1, -1);
    else if (key === 'author-time') commit.time = Number(value) * 1000;
    else if (key === 'boundary') commit.isBoundary = true;
    else if (key === 'filename') commit = undefined;
  }
  return spans
    .sort((a, b) => a.start - b.start)
    .flatMap((span) => Array<Commit>(span.end - span.start).fill(span.commit));
}

export function newestOf(commits: readonly (Commit | undefined)[]): Commit | undefined {
  return commits.reduce((newest, one) => (one && (!newest || one.time > newest.time) ? one : newest), undefined);
}
