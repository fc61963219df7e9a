// Charsets go by VS Code's ids, such as `utf8`, `utf16le` and `windows1252`.

/** VS Code looks for zero bytes only this far. */
const SNIFFED_BYTES = 512;

export type UnicodeCharset = 'utf8' | 'utf16le' | 'utf16be';

/** The charset that a byte-order mark names. */
export function markedCharset(bytes: Uint8Array): UnicodeCharset | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf16be';
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 'utf8' : undefined;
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

const ALIASES: readonly (readonly [RegExp, string])[] = [
  [/^utf8(bom|sig|mb4)$/, 'utf8'],
  [/^utf16$/, 'utf16le'],
  [/^(iso)?latin1$/, 'iso88591'],
  [/^(iso)?latin2$/, 'iso88592'],
  [/^(iso)?latin9$/, 'iso885915'],
  [/^(?:cp|win)(125\d|874)$/, 'windows$1'],
  [/^(sjis|cp932|windows31j)$/, 'shiftjis'],
  [/^cp936$/, 'gbk'],
  [/^big5$/, 'cp950'],
  [/^cp949$/, 'euckr'],
];

/** VS Code's id for a charset's name as people write it: `ISO-8859-1`, `latin-1` and `utf-8-unix`. */
export function charsetNamed(name: string): string {
  const plain = name.toLowerCase().replace(/-(unix|dos|mac)$|[^a-z\d]/g, '');
  const alias = ALIASES.find(([pattern]) => pattern.test(plain));
  return alias ? plain.replace(...alias) : plain;
}

const DECLARATIONS = [
  /^<\?xml\s[^>]*?\bencoding\s*=\s*["']([\w.:-]+)/,
  /^@charset "([\w.:-]+)"/,
  // Python's and Ruby's form, and Emacs's in any comment. Both count on the first two lines only.
  /^(?:.*(?:\r\n?|\n))?(?:[ \t\f]*#|.*-\*-).*?coding[:=][ \t]*([\w.-]+)/,
];

/** The charset that an XML, CSS or coding declaration names, which may be none that exists. */
export function declaredCharset(bytes: Uint8Array): string | undefined {
  const head = String.fromCharCode(...bytes.subarray(0, SNIFFED_BYTES));
  const name = DECLARATIONS.map((pattern) => pattern.exec(head)?.[1]).find((found) => found !== undefined);
  const charset = name === undefined ? undefined : charsetNamed(name);
  // What can be read a byte at a time is not UTF-16, whatever it says. ASCII says nothing about other bytes.
  return charset === undefined || /^(utf(7|16|32)|ucs|(us)?ascii|base64|hex)/.test(charset) ? undefined : charset;
}
