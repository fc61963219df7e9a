import { getOrCreate } from '../../collections';
import { spanOf, type Pair, type Pairing } from './pairing';
import { alignTokens, tokensIn } from './tokens';
import type { Version } from './version';

const MAX_RENAME_LINE_LENGTH = 300;

/** Infers renamed identifiers, old name to new, from the replacements that changed rows mostly agree on. */
export function renamesIn(pairing: Pairing, pairs: readonly Pair[]): Map<string, string> {
  const votes = new Map<string, string[]>();
  const vote = (name: string, newName: string): number => getOrCreate(votes, name, () => []).push(newName);
  const tokensOf = (version: Version, row: number) =>
    tokensIn(version, spanOf(version.lineOf(row)), MAX_RENAME_LINE_LENGTH);

  for (const pair of pairs) {
    if (pairing.before.key(pair.old.first) === pairing.after.key(pair.now.first)) continue;
    const old = tokensOf(pairing.before, pair.old.first);
    const now = tokensOf(pairing.after, pair.now.first);
    const partners = alignTokens(old, now);
    const partnerOf = (at: number): number => (at < 0 ? -1 : (partners[at] ?? now.length));
    old.forEach(({ text, isWord }, at) => {
      if (!isWord || /^\d/.test(text)) return;
      const standsAlone = (at === 0 || partnerOf(at - 1) >= 0) && partnerOf(at + 1) === partnerOf(at - 1) + 2;
      const replacement = now[partnerOf(at - 1) + 1];
      if (partnerOf(at) >= 0) vote(text, text);
      else if (standsAlone && replacement?.isWord) vote(text, replacement.text);
    });
  }

  const renames = new Map<string, string>();
  for (const [name, list] of votes) {
    const median = list.sort()[list.length >> 1] ?? name;
    const share = list.filter((other) => other === median).length / list.length;
    if (median !== name && share > 0.6) renames.set(name, median);
  }
  return renames;
}
