// Only enough of a tool's configuration to know how to run it. A broken file is left for the tool to report.
import { parse as parseJson } from 'jsonc-parser';
import { parse as parseToml, stringify as toToml } from 'smol-toml';
import { splitLines } from '../../../model/text/lines';
import { isObject } from '../../../unknownValues';

export type Settings = Record<string, unknown>;

/**
 * The settings in a file, or in one section such as `tool.mypy`. Undefined if there is no such section. Scripts and
 * YAML are not understood.
 */
export function settingsOf(name: string, text: string, section?: string): Settings | undefined {
  if (section !== undefined && !text.includes(section.slice(section.lastIndexOf('.') + 1))) return undefined;
  if (/\.jsonc?$/.test(name)) return sectionOf(jsonOf(text), section);
  if (!name.endsWith('.toml')) return iniOf(text, section);
  try {
    return sectionOf(parseToml(text), section);
  } catch {
    return iniOf(text, section);
  }
}

export function jsonOf(text: string): Settings {
  try {
    const value: unknown = parseJson(text, [], { allowTrailingComma: true });
    return isObject(value) ? value : {};
  } catch {
    // The JSON is nested too deeply.
    return {};
  }
}

/** A TOML or INI file without some keys, in whichever section. Undefined if it has none of them, or is broken. */
export function withoutKeys(name: string, text: string, keys: RegExp): string | undefined {
  let count = 0;
  const keeps = (key: string): boolean => !(keys.test(key) && ++count);
  const prune = (value: unknown): unknown =>
    isObject(value) && !(value instanceof Date)
      ? Object.fromEntries(Object.entries(value).flatMap(([key, inner]) => (keeps(key) ? [[key, prune(inner)]] : [])))
      : value;
  try {
    const rest = name.endsWith('.toml') ? toToml(prune(parseToml(text))) : iniWith(text, keeps);
    return count > 0 ? rest : undefined;
  } catch {
    return undefined;
  }
}

/** An entry goes on over the lines below it that are indented further. */
function iniWith(text: string, keeps: (key: string) => boolean): string {
  let [depth, isKept] = [Infinity, true];
  const lines = splitLines(text).filter((line) => {
    const indent = line.search(/\S/);
    if (/^\s*(?:[#;]|$)/.test(line) || indent > depth) return isKept;
    depth = line[indent] === '[' ? Infinity : indent;
    return (isKept = keeps(
      line
        .replace(/[=:].*/, '')
        .trim()
        .toLowerCase(),
    ));
  });
  return lines.join('\n');
}

/** The strings of a list, or of INI's text with commas or spaces between them. */
export function wordsOf(value: unknown): string[] {
  return typeof value === 'string' ? value.split(/[\s,]+/).filter(Boolean) : stringsOf(value);
}

export function stringsOf(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === 'string');
}

function sectionOf(document: Settings, section: string | undefined): Settings | undefined {
  let value: unknown = document;
  for (const key of section?.split('.') ?? []) value = isObject(value) ? value[key] : undefined;
  if (value === undefined) return undefined;
  return isObject(value) ? value : {};
}

/** The keys of a section and of those that continue its name, such as `[pylint.main]`; without one, of all. */
function iniOf(text: string, section: string | undefined): Settings | undefined {
  const values = new Map<string, string>();
  let isFound = section === undefined;
  let isInside = isFound;
  let key = '';
  for (const line of splitLines(text)) {
    const content = line.trim();
    if (/^(?:[#;]|$)/.test(content)) continue;
    const header = /^\[+([^[\]]+)\]/.exec(line)?.[1]?.trim().toLowerCase();
    if (header !== undefined) {
      isInside = section === undefined || header === section || header.startsWith(`${section}.`);
      isFound ||= isInside;
    } else if (isInside && /^\s/.test(line)) {
      values.set(key, `${values.get(key)}\n${content}`);
    } else if (isInside) {
      const split = line.search(/[=:]|$/);
      key = line.slice(0, split).trim().toLowerCase();
      values.set(key, line.slice(split + 1).trim());
    }
  }
  return isFound ? Object.fromEntries(values) : undefined;
}
