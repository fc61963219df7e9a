import type { Declaration } from '../declarations/schema';
import { globFor } from '../globs';
import type { Folders } from '../model/markers/folders';
import { descriptionOf, type Marker } from '../model/markers/marker';
import { escapePattern } from '../model/text/escaping';
import { asTwins, headlineOf } from '../sources/tools/duplicateProblems';
import { catalogSourceOf, ruleOf } from '../sources/tools/sourcesAndCodes';

export const REACHES = ['message', 'file', 'folder', 'everywhere'] as const;

/** What a new suppression covers: this message in this file, or this kind of problem in ever wider places. */
export type SuppressionReach = (typeof REACHES)[number];

/** The result is the same for a tool's finding and for its extension's diagnostic, and hides both. */
export function suppressionFor(marker: Marker, reach: SuppressionReach, folders: Folders): Declaration<'suppressions'> {
  const { path } = folders.placeOf(marker.resource);
  const parent = path.slice(0, path.lastIndexOf('/') + 1);
  const names = [marker, ...asTwins(marker)].map(namesOf);
  const code = covering(names.map(({ code }) => code));
  const files = { message: globFor(path), file: globFor(path), folder: `${globFor(parent)}**`, everywhere: '' }[reach];
  return {
    source: covering(names.map(({ source }) => source)),
    code,
    // With no code, only the message says which kind of problem it is.
    message: reach === 'message' || code === undefined ? patternFor(marker) : undefined,
    files: files || undefined,
  };
}

/** A value that matches all these names. Twins from different tools need a list. */
function covering(names: readonly (string | undefined)[]): string | string[] | undefined {
  if (!names.every((name) => name !== undefined)) return undefined;
  const distinct = [...new Set(names)].sort();
  return distinct.length === 1 ? distinct[0] : distinct;
}

/** The source and code that a new suppression gives for one producer's marker. */
export function namesOf(marker: Marker): { readonly source: string | undefined; readonly code: string | undefined } {
  const { tool, rule } = ruleOf(marker);
  return { source: catalogSourceOf(marker) ?? (tool || undefined), code: rule || undefined };
}

/** A text pattern for exactly this message. Plain text would also match the longer messages that contain it. */
function patternFor(marker: Marker): string {
  const twins = asTwins(marker);
  if (twins.length === 0 && !catalogSourceOf(marker)) return `/^${escapePattern(descriptionOf(marker))}$/`;
  // A tool and its extension add different notes below the first line, and may word that differently too.
  const headlines = [...new Set([marker, ...twins].map(headlineOf))].sort().map(escapePattern);
  return `/^${headlines.length > 1 ? `(${headlines.join('|')})` : headlines.join('')}(\\n|$)/`;
}
