import { isAscii, isUtf8 } from 'node:buffer';
import { declaredCharset, sniffCharset } from '../../core/content/charset';
import { decode } from '../content/codec';
import { fitsCodePage, isCodePage, likeliestCodePage, systemCodePages } from './codePages';

const MAX_TELLING_LINES = 1000;
const MAX_HELD_BYTES = 2 ** 16;
const NEWLINE = 0x0a;

/** @param encoding a value of `files.encoding`, for bytes that do not tell */
export function decodeReport(bytes: Uint8Array, encoding: string): string {
  const charset = sniffCharset(bytes);
  return charset && charset !== 'binary' ? decode(bytes, charset) : decodeUnmarked(bytes, encoding);
}

/** Decodes what a running check prints, piece by piece. */
export class OutputDecoder {
  private held: Uint8Array = new Uint8Array();

  constructor(private readonly encoding: string) {}

  /** Keeps back an unfinished line that goes beyond ASCII, since it may end inside a character. */
  write(piece: Uint8Array): string {
    const bytes = Buffer.concat([this.held, piece]);
    const rest = bytes.subarray(bytes.lastIndexOf(NEWLINE) + 1);
    this.held = isAscii(rest) || rest.length > MAX_HELD_BYTES ? new Uint8Array() : rest;
    return decodeUnmarked(bytes.subarray(0, bytes.length - this.held.length), this.encoding);
  }

  end(): string {
    return decodeUnmarked(this.held, this.encoding);
  }
}

function decodeUnmarked(bytes: Uint8Array, encoding: string): string {
  // A shell that redirects XML may change its encoding and leave the declaration, so valid UTF-8 wins.
  if (isUtf8(bytes)) return decode(bytes, 'utf8');
  const codePage = codePageOf(bytes, encoding);
  let text = '';
  // A log in UTF-8 may quote source lines that are not.
  for (const line of linesOf(bytes)) {
    const isUnicode = isUtf8(line) || (isMostlyUtf8(line) && !fitsCodePage(line, codePage));
    text += decode(line, isUnicode ? 'utf8' : codePage);
  }
  return text;
}

function codePageOf(bytes: Uint8Array, encoding: string): string {
  const declared = declaredCharset(bytes);
  if (declared !== undefined && isCodePage(declared)) return declared;
  const telling: Uint8Array[] = [];
  for (const line of linesOf(bytes)) {
    if (!isUtf8(line) && !isMostlyUtf8(line) && telling.push(line) === MAX_TELLING_LINES) break;
  }
  return likeliestCodePage(Buffer.concat(telling), [...[encoding].filter(isCodePage), ...systemCodePages()]);
}

function* linesOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let start = 0, end; start < bytes.length; start = end) {
    end = bytes.indexOf(NEWLINE, start) + 1 || bytes.length;
    yield bytes.subarray(start, end);
  }
}

/** A whole report can be one line, and one stray byte must not garble it. */
function isMostlyUtf8(bytes: Uint8Array): boolean {
  const text = decode(bytes, 'utf8');
  const faults = text.split('\ufffd').length - 1;
  return faults * 3 <= text.replace(/[ -~\s]+/g, '').length;
}
