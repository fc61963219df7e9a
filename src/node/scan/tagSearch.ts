import { getOrCreate } from '../../core/collections';
import type { TaskPrefilter } from '../../core/sources/tasks/prefilter';

/** Undefined for a set with a needle that is not ASCII. */
const encoded = new WeakMap<TaskPrefilter, Buffer[] | undefined>();

/**
 * The offsets where a task may start, in bytes of any charset that extends ASCII. Far quicker than decoding.
 * Undefined if the bytes cannot tell, because a needle is not ASCII.
 */
export function needleOffsets(content: Buffer, wanted: TaskPrefilter): number[] | undefined {
  const { ignoreCase, underscoreParts } = wanted;
  const needles = getOrCreate(encoded, wanted, () =>
    wanted.needles.some((needle) => /[^ -~]/.test(needle))
      ? undefined
      : wanted.needles.map((needle) => Buffer.from(ignoreCase ? needle.toLowerCase() : needle)),
  );
  if (!needles) return undefined;
  const bytes = ignoreCase ? Buffer.from(content.toString('latin1').toLowerCase(), 'latin1') : content;
  const isWord = underscoreParts ? isLetterOrDigit : isWordByte;

  const isWholeWord = (start: number, end: number): boolean => {
    // After a high byte, a letter may be the second half of a character.
    if (isWord(bytes[start]) && isWord(bytes[start - 1]) && (bytes[start - 2] ?? 0) < 0x80) return false;
    return !(isWord(bytes[end - 1]) && (isWord(bytes[end]) || (isWord(bytes[start]) && isEmptyCall(bytes, end))));
  };
  const offsets = new Set<number>();
  for (const needle of needles) {
    for (let at = bytes.indexOf(needle); at >= 0 && at < bytes.length; at = bytes.indexOf(needle, at + 1)) {
      if (isWholeWord(at, at + needle.length)) offsets.add(at);
    }
  }
  return [...offsets].sort((a, b) => a - b);
}

/** `BUG()` is no task even in a comment, unless a colon follows. */
function isEmptyCall(bytes: Buffer, at: number): boolean {
  return bytes[at] === 0x28 && bytes[at + 1] === 0x29 && bytes[at + 2] !== 0x3a;
}

function isWordByte(byte = 0): boolean {
  return isLetterOrDigit(byte) || byte === 0x5f;
}

function isLetterOrDigit(byte = 0): boolean {
  const lower = byte | 0x20;
  return (lower >= 0x61 && lower <= 0x7a) || (byte >= 0x30 && byte <= 0x39);
}
