// A Windows program writes in the system's ANSI code page or in its console's, and a log does not say in which.
import { execFileSync } from 'node:child_process';
import { oddnessOf } from '../../core/text/oddness';
import { hasTranslatedSeverity } from '../../core/tools/logs/logLines';
import { decode, isKnownCharset } from '../content/codec';
import { systemProgram } from '../systemPrograms';

/** Of two that read equally well, the first is taken. */
const USUAL = ['cp1252', 'cp850', 'cp437', 'cp1251', 'cp866', 'cp932', 'cp936', 'eucjp', 'cp949', 'cp950'];
const SAMPLE_BYTES = 8192;

/** Almost any two bytes are a character in these. The patterns match those in everyday use, in bytes read as Latin-1. */
const EVERYDAY: Readonly<Partial<Record<string, RegExp>>> = {
  cp932: /^[\x81-\x83\x88-\x98]/,
  cp936: /^[\xa1\xa3\xb0-\xd7][\xa1-\xfe]/,
  eucjp: /^[\xa1\xa3-\xa5\xb0-\xcf]/,
  cp949: /^[\xa1\xa3\xb0-\xc8][\xa1-\xfe]/,
  cp950: /^[\xa1\xa4-\xc6]/,
};

let systemPages: readonly string[] | undefined;

/** The ANSI code page and the console's, on Windows. */
export function systemCodePages(): readonly string[] {
  return (systemPages ??= process.platform === 'win32' ? askWindows() : []);
}

/**
 * The code page in which bytes that are not UTF-8 read best.
 * @param expected those that the settings and the system name, which get the benefit of the doubt
 */
export function likeliestCodePage(bytes: Uint8Array, expected: readonly string[]): string {
  const candidates = [...new Set([...expected, ...USUAL])];
  const sample = sampleOf(bytes);
  // Where compilers translate their words for severity, those words give the code page away.
  const telling = candidates.find((name) => hasTranslatedSeverity(decode(sample, name)));
  if (telling !== undefined) return telling;
  const scores = candidates.map((name) => misfitOf(sample, name) / (expected.includes(name) ? 2 : 1));
  return candidates[scores.indexOf(Math.min(...scores))] ?? 'cp1252';
}

export function fitsCodePage(bytes: Uint8Array, name: string): boolean {
  return misfitOf(sampleOf(bytes), name) === 0;
}

export function isCodePage(name: string): boolean {
  return !name.startsWith('utf') && isKnownCharset(name);
}

function misfitOf(sample: Buffer, name: string): number {
  const everyday = EVERYDAY[name];
  const pairs = everyday ? (sample.toString('latin1').match(/[\x80-\xff][^]/g) ?? []) : [];
  return oddnessOf(decode(sample, name)) + pairs.filter((pair) => !everyday?.test(pair)).length;
}

/** The first bytes beyond ASCII, with a little of what is around them. */
function sampleOf(bytes: Uint8Array): Buffer {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  const kept = text.replace(/[^\x80-\xff]+/g, (run) =>
    run.length > 32 ? `${run.slice(0, 8)}\n${run.slice(-16)}` : run,
  );
  return Buffer.from(kept.slice(0, SAMPLE_BYTES), 'latin1');
}

function askWindows(): string[] {
  try {
    const key = String.raw`HKLM\SYSTEM\CurrentControlSet\Control\Nls\CodePage`;
    const options = { encoding: 'latin1', stdio: 'pipe', timeout: 5000, windowsHide: true } as const;
    const values = execFileSync(systemProgram('reg.exe'), ['query', key], options);
    return [/\bACP +REG_SZ +(\d+)/, /\bOEMCP +REG_SZ +(\d+)/]
      .map((pattern) => `cp${pattern.exec(values)?.[1] ?? ''}`)
      .filter(isCodePage);
  } catch {
    // A policy may forbid reg.exe. The usual code pages are tried anyway.
    return [];
  }
}
