import type { Location, Log, ReportingDescriptor, Result } from 'sarif';
import { attributeText, descriptionOf, severityOf, type Marker } from '../markers/marker';
import type { Registry } from '../registry/registry';

const LEVELS = { error: 'error', warning: 'warning', info: 'note', hint: 'note' } as const;

/** SARIF 2.1.0. Paths are relative to the workspace folder, so the log is the same on every machine. */
export function toSarif(markers: readonly Marker[], registry: Registry, version: string): string {
  const rules = new Map<string, ReportingDescriptor>();
  const results = markers.map((marker): Result => {
    const ruleId = attributeText(marker, 'code') ?? attributeText(marker, 'tag') ?? marker.type;
    if (!rules.has(ruleId)) rules.set(ruleId, { id: ruleId, helpUri: helpUriOf(marker) });
    const { message, severity, code, helpUrl, ...attributes } = marker.attributes;
    return {
      ruleId,
      level: LEVELS[severityOf(marker) ?? 'info'],
      // SARIF doubles the braces that are no placeholder.
      message: { text: (descriptionOf(marker) || ruleId).replace(/[{}]/g, '$&$&') },
      locations: [locationOf(marker, registry)],
      properties: { type: marker.type, attributes },
    };
  });
  const driver = { name: 'Marker Workbench', version, rules: [...rules.values()] };
  const log: Log = {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver }, columnKind: 'utf16CodeUnits', results }],
  };
  return `${JSON.stringify(log, null, 2)}\n`;
}

function helpUriOf(marker: Marker): string | undefined {
  const url = attributeText(marker, 'helpUrl');
  return url !== undefined && URL.canParse(url) ? new URL(url).href : undefined;
}

function locationOf({ resource, range }: Marker, { folders }: Registry): Location {
  const { folder, path } = folders.placeOf(resource);
  const uri = path.split('/').map(encodeURIComponent).join('/') || '.';
  return {
    physicalLocation: {
      artifactLocation: folder ? { uri, uriBaseId: '%SRCROOT%' } : { uri: resource },
      region: range && {
        startLine: range.startLine + 1,
        startColumn: range.startColumn + 1,
        endLine: range.endLine + 1,
        endColumn: range.endColumn + 1,
      },
    },
  };
}
