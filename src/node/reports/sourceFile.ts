import { createHash } from 'node:crypto';
import { decode, sniffCharset } from '../../core/content/charset';
import { verdictOfQuotes, verdictOfTimes, type Evidence } from '../../core/tools/placing/evidence';
import type { SeenText } from '../../core/tools/placing/placeReport';
import type { Storage } from '../../core/tools/placing/sourceText';
import { readContent } from '../scan/fileReader';

const MAX_SOURCE_BYTES = 50 * 2 ** 20;
const ALGORITHMS = new Set(['sha512', 'sha384', 'sha256', 'sha1', 'md5']);

/** A file's text on disk, and whether the tool saw that text. Undefined if it is binary, too large or unreadable. */
export function readSource(
  file: string,
  encoding: string,
  evidence: Evidence,
  reportedAt: number,
): SeenText | undefined {
  let content;
  try {
    content = readContent(file, MAX_SOURCE_BYTES);
  } catch {
    return undefined;
  }
  if (typeof content === 'string') return undefined;
  const { bytes, stats } = content;
  const text = decode(bytes, encoding);
  const storage = storageOf(bytes, text);
  const isHashed = hashTest(evidence);
  if (!isHashed) {
    const times = { createdAt: stats.birthtimeMs, modifiedAt: stats.mtimeMs };
    return { text, storage, isAsSeen: verdictOfQuotes(evidence, text) ?? verdictOfTimes(times, reportedAt) };
  }
  if (isHashed(bytes)) return { text, storage, isAsSeen: true };
  // The tool may have run on a checkout with other line ends, which its offsets then count.
  const seen = ['\n', '\r\n'].map((lineEnd) => text.replace(/\r?\n/g, lineEnd)).find(isHashed);
  return seen === undefined ? { text, storage, isAsSeen: false } : { text: seen, storage: 'utf8', isAsSeen: true };
}

function hashTest({ artifacts }: Evidence): ((content: Uint8Array | string) => boolean) | undefined {
  for (const [name, digest] of artifacts.flatMap(({ hashes = {} }) => Object.entries(hashes))) {
    const algorithm = name.toLowerCase().replace('-', '');
    if (ALGORITHMS.has(algorithm) && typeof digest === 'string') {
      return (content) => createHash(algorithm).update(content).digest('hex') === digest.toLowerCase();
    }
  }
  return undefined;
}

function storageOf(bytes: Uint8Array, text: string): Storage {
  const charset = sniffCharset(bytes);
  if (charset) return charset === 'utf8' ? 'utf8bom' : 'utf16';
  if (bytes.length === Buffer.byteLength(text)) return 'utf8';
  return bytes.length === text.length ? 'singleByte' : 'doubleByte';
}
