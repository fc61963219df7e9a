// Turns bytes into text and back. Charsets go by VS Code's ids, such as `utf8`, `utf16le` and `windows1252`.
import iconv from 'iconv-lite';

/** VS Code looks for zero bytes only this far. */
const SNIFFED_BYTES = 512;

type UnicodeCharset = 'utf8' | 'utf16le' | 'utf16be';

/** The text of a whole file, in the charset that `charsetOf` gives, and without its byte-order mark. */
export function decode(bytes: Uint8Array, ...names: (string | undefined)[]): string {
  return iconv.decode(bytes, charsetOf(bytes, ...names));
}

/** For bytes that come in pieces, which may end inside a character. */
export function decoderFor(name: string | undefined): ReturnType<typeof iconv.getDecoder> {
  return iconv.getDecoder(charsetOf(new Uint8Array(), name));
}

/** The charset that the first bytes show, else the first of `names` that exists, else UTF-8. */
export function charsetOf(bytes: Uint8Array, ...names: (string | undefined)[]): string {
  const sniffed = sniffCharset(bytes);
  if (sniffed && sniffed !== 'binary') return sniffed;
  return names.map((name) => name && charsetNamed(name)).find(Boolean) ?? 'utf8';
}

export function encode(text: string, charset: string, byteOrderMark = false): ReturnType<typeof iconv.encode> {
  return iconv.encode(byteOrderMark ? `\ufeff${text}` : text, charset, { addBOM: false });
}

/** Whether the charset has every character of the text. */
export function canEncode(text: string, charset: string): boolean {
  return iconv.decode(encode(text, charset), charset, { stripBOM: false }) === text;
}

/** Whether decoding loses bytes that are not valid in the charset. A U+FFFD that the file really holds is no loss. */
export function hasInvalidBytes(bytes: Uint8Array, charset: string): boolean {
  // iconv-lite drops half a UTF-16 unit without leaving U+FFFD.
  if (charset.startsWith('utf16')) return bytes.length % 2 === 1;
  const text = decode(bytes, charset);
  return text.includes('\ufffd') && !encode(text, charset, hasByteOrderMark(bytes)).equals(bytes);
}

export function hasByteOrderMark(bytes: Uint8Array): boolean {
  return markedCharset(bytes) !== undefined;
}

export function isBinary(bytes: Uint8Array): boolean {
  return sniffCharset(bytes) === 'binary';
}

/** What a file's first bytes say about it, by VS Code's rules. Undefined when they leave it to the settings. */
export function sniffCharset(bytes: Uint8Array): UnicodeCharset | 'binary' | undefined {
  const marked = markedCharset(bytes);
  if (marked && marked !== 'utf8') return marked;

  const head = bytes.subarray(0, SNIFFED_BYTES);
  if (!head.includes(0)) return marked;
  const hasZerosAt = (parity: number): boolean => head.every((byte, i) => (byte === 0) === (i % 2 === parity));
  if (hasZerosAt(1)) return 'utf16le';
  return hasZerosAt(0) ? 'utf16be' : 'binary';
}

function markedCharset(bytes: Uint8Array): UnicodeCharset | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf16be';
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 'utf8' : undefined;
}

/** The charsets that VS Code and iconv-lite call by different names. */
const VSCODE_IDS = new Map(Object.entries({ utf16: 'utf16le', cp936: 'gbk', big5: 'cp950', cp949: 'euckr' }));

/** VS Code's id for a name as people write it, such as `latin-1` or `utf-8-unix`. Undefined if unknown. */
export function charsetNamed(name: string): string | undefined {
  const plain = name
    .toLowerCase()
    .replace(/-(unix|dos|mac)$|[^a-z\d]/g, '')
    .replace(/^iso(?=latin)|(?<=^utf8)(bom|sig|mb4)$/, '');
  if (!iconv.encodingExists(plain)) return undefined;
  // In these families, iconv-lite's aliases lead to VS Code's ids.
  const target = iconv.encodings?.[plain];
  if (typeof target === 'string' && /^(iso8859|windows|shiftjis)/.test(target)) return target;
  return VSCODE_IDS.get(plain) ?? plain;
}

const DECLARATIONS = [
  /^<\?xml\s[^>]*?\bencoding\s*=\s*["']([\w.:-]+)/,
  /^@charset "([\w.:-]+)"/,
  // Python's and Ruby's form, and Emacs's in any comment. Both count on the first two lines only.
  /^(?:.*(?:\r\n?|\n))?(?:[ \t\f]*#|.*-\*-).*?coding[:=][ \t]*([\w.-]+)/,
];

/** The charset that an XML, CSS or coding declaration names, if that charset exists. */
export function declaredCharset(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, SNIFFED_BYTES));
  const name = DECLARATIONS.map((pattern) => pattern.exec(head)?.[1]).find((found) => found !== undefined);
  const charset = name === undefined ? undefined : charsetNamed(name);
  // A declaration that is legible byte by byte is not in UTF-16, whatever it says. ASCII says nothing of other bytes.
  return charset === undefined || /^(utf(7|16|32)|ucs|(us)?ascii|base64|hex)/.test(charset) ? undefined : charset;
}
