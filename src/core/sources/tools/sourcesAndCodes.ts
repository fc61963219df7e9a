import { asProduced, attributeText, type MarkerDraft } from '../../model/markers/marker';
import { sourcesOf, toolWithSource } from './catalog';
import type { Tool } from './tool';

// A tool and its editor extension name the same problem differently: tsc's TS2304 is ts(2304), ESLint is eslint.

export function canonicalSource(source: string): string {
  const name = source.toLowerCase();
  return name === 'tsc' || name === 'typescript' ? 'ts' : name;
}

export function canonicalCode(code: string): string {
  return code.replace(/^TS(?=\d+$)|^eslint\.rules\./, '');
}

export function sourceOf(marker: MarkerDraft): string {
  return canonicalSource(attributeText(marker, 'source') ?? '');
}

export function codeOf(marker: MarkerDraft): string {
  return canonicalCode(attributeText(marker, 'code') ?? '');
}

/** The marker with the source, code and message that an earlier version gave it. Undefined if they are the same. */
export function asFormerly<T extends MarkerDraft>(marker: T): T | undefined {
  if (!marker.details?.formerly) return undefined;
  const { source, code = '', message } = marker.details.formerly;
  return { ...marker, attributes: { ...marker.attributes, source, code, message } };
}

/**
 * The tool and the rule, the same from the tool as from its extension. This is looser than `sourceOf` and `codeOf`,
 * which baselines are written with and so cannot change.
 */
export function ruleOf(marker: MarkerDraft): { readonly tool: string; readonly rule: string } {
  const [source, code] = [sourceOf(marker), codeOf(marker)];
  // gopls gives the analyser as the source.
  if (code === 'default') return { tool: 'go vet', rule: source };
  const known = toolWithSource(source);
  if (!known) return { tool: source, rule: code };
  const tool = canonicalSource(sourcesOf(known.declaration)[0] ?? source);
  return { tool, rule: known.codeTrimming ? code.replace(known.codeTrimming, '') : code };
}

/** The one source for all the names of a built-in tool and its extension. */
export function catalogSourceOf(marker: MarkerDraft): string | undefined {
  // Clippy runs inside rustc, but people know it as a tool of its own.
  if (sourceOf(marker) === 'clippy' || codeOf(marker).startsWith('clippy::')) return 'clippy';
  return toolOf(marker) && ruleOf(marker).tool;
}

/** The built-in tool that reports a problem, itself or through its extension. */
export function toolOf(marker: MarkerDraft): Tool | undefined {
  const { tool } = ruleOf(marker);
  return toolWithSource(tool === 'ts' ? 'tsc' : tool);
}

/** A key for a problem's tool and rule as first reported, before any participant changed them. */
export function kindOf(marker: MarkerDraft): string {
  const { tool, rule } = ruleOf(asProduced(marker));
  return `${tool}\0${rule}`;
}
