import { groupBy } from '../collections';
import type { Unbound } from '../declarations/providers';
import { oneLine } from '../text/wording';
import type { Note } from './ledger';

/** One line of text for each omission of a note, or only for the plug-in's own mistakes. */
export function describeLosses({ element, subject, outcome, omissions }: Note, onlyFaults = false): string[] {
  const name = `<${element}>${subject && ` ${subject}`}${outcome === 'dropped' ? '' : ' (in part)'}`;
  return omissions
    .filter(({ isFault }) => isFault || !onlyFaults)
    .map(({ reason }) => oneLine(`${name}: ${reason}`, 600));
}

/** A plain-text list of everything that does not work as it does in Eclipse. */
export function listLosses(notes: readonly Note[], unbound: readonly Unbound[]): string[] {
  const section = (heading: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [oneLine(heading, 600), ...[...new Set(lines)].map((line) => `  ${line}`), ''] : [];
  return [
    ...section(
      'Java classes that no extension has registered code for',
      unbound.map(({ noun, provider }) => oneLine(`${noun} ${provider}`)),
    ),
    ...[...groupBy(notes, ({ file }) => file)].flatMap(([file, own]) =>
      section(
        file,
        own.flatMap((note) => describeLosses(note)),
      ),
    ),
  ];
}
