import type { Location, Log, Region, Result } from 'sarif';
import { fingerprintOf, hashOf } from '../baseline/baseline';
import { groupBy } from '../collections';
import { cellOf, fileOf } from '../markers/cells';
import { lineOf } from '../markers/location';
import { descriptionOf, type Marker } from '../markers/marker';
import type { Registry } from '../registry/registry';
import { comparePositions } from '../views/order';
import { pathInCheckout, type Checkout } from './checkout';
import { descriptorOf, levelOf, ratingOf, ruleIdOf } from './sarifDescriptors';

/** GitHub refuses a log with more results. */
export const MAX_SCANNING_RESULTS = 25_000;
/** GitHub keeps only this many results, the most severe. */
export const KEPT_SCANNING_RESULTS = 5_000;

/** Not `primaryLocationLineHash`: GitHub's upload action computes that itself, and warns when a value differs. */
const FINGERPRINT_KEY = 'markerWorkbench/v1';

/** GitHub needs a region. The property lets us read the result back as being about the whole file. */
const WHOLE_FILE: Region = { startLine: 1, startColumn: 1, endLine: 1, endColumn: 1, properties: { wholeFile: true } };

/** SARIF 2.1.0, as GitHub code scanning takes it. Paths are relative, so the log is the same on every machine. */
export function toSarif(markers: readonly Marker[], registry: Registry, version: string, checkout: Checkout): string {
  const rules = [...groupBy(markers, ruleIdOf)].map(([id, own]) => descriptorOf(id, own, registry));
  const indexes = new Map(rules.map(({ id }, index) => [id, index]));
  const fingerprints = fingerprintsOf(markers, registry, checkout);
  const results = markers.map((marker): Result => {
    const ruleId = ruleIdOf(marker);
    const { message, severity, code, helpUrl, ...attributes } = marker.attributes;
    const text = [cellOf(marker.resource) && lineOf(marker), descriptionOf(marker) || ruleId]
      .filter(Boolean)
      .join(': ');
    return {
      ruleId,
      ruleIndex: indexes.get(ruleId),
      level: levelOf(marker),
      // SARIF escapes literal braces by doubling them.
      message: { text: text.replace(/[{}]/g, '$&$&') },
      locations: [locationOf(marker, pathInCheckout(marker.resource, registry.folders, checkout))],
      partialFingerprints: { [FINGERPRINT_KEY]: fingerprints.get(marker) ?? '' },
      properties: { type: marker.type, attributes, ...ratingOf(marker) },
    };
  });
  const log: Log = {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver: { name: 'Marker Workbench', version, rules } }, columnKind: 'utf16CodeUnits', results }],
  };
  return `${JSON.stringify(log, null, 2)}\n`;
}

/** The baseline's fingerprints, which hold no line number. Equal problems are numbered from the top of the file. */
function fingerprintsOf(markers: readonly Marker[], { folders }: Registry, checkout: Checkout): Map<Marker, string> {
  const fingerprints = new Map<Marker, string>();
  const counts = new Map<string, number>();
  for (const [file, own] of groupBy(markers, ({ resource }) => resource)) {
    const path = pathInCheckout(file, folders, checkout) ?? folders.placeOf(file).name;
    const lines = own.some(({ range }) => range) ? checkout.linesOf(file) : undefined;
    for (const marker of own.toSorted(comparePositions)) {
      const hash = hashOf(`${path}\0${fingerprintOf(marker, lines)}`);
      const count = (counts.get(hash) ?? 0) + 1;
      counts.set(hash, count);
      fingerprints.set(marker, `${hash}:${count}`);
    }
  }
  return fingerprints;
}

/** A cell's lines are not those of its notebook's file, so the message names them instead. */
function locationOf({ resource, range }: Marker, path: string | undefined): Location {
  const uri = path?.split('/').map(encodeURIComponent).join('/');
  return {
    physicalLocation: {
      artifactLocation: uri === undefined ? { uri: fileOf(resource) } : { uri: uri || '.', uriBaseId: '%SRCROOT%' },
      region:
        range && !cellOf(resource)
          ? {
              startLine: range.startLine + 1,
              startColumn: range.startColumn + 1,
              endLine: range.endLine + 1,
              endColumn: range.endColumn + 1,
            }
          : WHOLE_FILE,
    },
  };
}
