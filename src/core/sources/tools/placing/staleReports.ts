import type { Artifact, RawPlace } from '../reading/rawReport';
import { SourceText } from './sourceText';

/** Copying or checking out a project writes its report and its files in any order. */
const COPY_MILLISECONDS = 60_000;
const WRITE_MILLISECONDS = 1000;

/** All that a report says about one file. */
export interface FileEvidence {
  readonly artifacts: Artifact[];
  readonly places: RawPlace[];
  readonly edits: RawPlace[];
}

/** The report's own copy of the file, unless a finding lies past its end. */
export function copyIn({ artifacts, places }: FileEvidence): string | undefined {
  const text = artifacts.find((artifact) => artifact.text !== undefined)?.text?.replace(/^\ufeff/, '');
  if (text === undefined) return undefined;
  const lineCount = text.split(/\r\n|[\r\n\u2028\u2029]/).length;
  return places.every(({ line = 0 }) => line <= lineCount + 1) ? text : undefined;
}

/** False if a quote differs from the text, true if the quotes cover every line that a fix edits, else undefined. */
export function isCurrentByQuotes({ places, edits }: FileEvidence, text: string): boolean | undefined {
  const quotes = [...places, ...edits].flatMap((place) => place.quotes ?? []);
  if (quotes.length === 0) return undefined;
  const source = new SourceText(text);
  if (!quotes.every(({ span, text: quote }) => source.holds(span, quote))) return false;

  const quoted = quotes.map(({ span }) => source.rangeOf(span));
  const isQuoted = ({ span }: RawPlace): boolean => {
    const edit = span && source.rangeOf(span);
    const lastLine = edit && (edit.endColumn === 0 ? edit.endLine - 1 : edit.endLine);
    return !edit || quoted.some(({ startLine, endLine }) => startLine <= edit.startLine && (lastLine ?? 0) <= endLine);
  };
  return edits.every(isQuoted) || undefined;
}

export function isCurrentByTimes(file: { createdAt: number; modifiedAt: number }, reportedAt: number): boolean {
  const { createdAt, modifiedAt } = file;
  const wasCopied =
    createdAt > reportedAt &&
    createdAt - reportedAt <= COPY_MILLISECONDS &&
    modifiedAt - createdAt <= WRITE_MILLISECONDS;
  return modifiedAt <= reportedAt || wasCopied;
}
