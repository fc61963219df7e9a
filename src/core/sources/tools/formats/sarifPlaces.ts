import { decode, isBinary } from '../../../model/text/charset';
import { decodeUri, isAbsolute } from '../../../paths';
import { fieldsOf, integerOf, itemsOf, objectsOf, stringOf, textOf, type Fields } from '../reading/jsonFields';
import type { Artifact, RawPath, RawPlace, RawSpan } from '../reading/rawReport';

/** `columnKind` has no default. These tools leave it out and count as their runtime does. */
const UTF16_TOOLS = /eslint|stylelint|pmd|checkstyle|detekt|ktlint|compiler/i;
const MAX_BASE_CHAIN = 20;

/** The files and regions of one SARIF run. */
export class SarifPlaces {
  private readonly unit: 'utf16' | 'codePoints';

  constructor(
    private readonly run: Fields,
    toolName: string,
  ) {
    const isUtf16 = run.columnKind ? run.columnKind === 'utf16CodeUnits' : UTF16_TOOLS.test(toolName);
    this.unit = isUtf16 ? 'utf16' : 'codePoints';
  }

  of(location: Fields): RawPlace {
    const { artifactLocation, region, contextRegion } = fieldsOf(location.physicalLocation);
    return {
      file: this.fileOf(artifactLocation),
      line: integerOf(fieldsOf(region).startLine),
      span: this.spanOf(region),
      quotes: [...this.quoteIn(region), ...this.quoteIn(contextRegion)],
    };
  }

  ofReplaced(artifactLocation: unknown, region: unknown): RawPlace {
    return this.of({ physicalLocation: { artifactLocation, region } });
  }

  locationOfStep({ location, index }: Fields): Fields {
    return fieldsOf(location ?? fieldsOf(itemsOf(this.run.threadFlowLocations)[integerOf(index) ?? -1]).location);
  }

  contents(): Artifact[] {
    return objectsOf(this.run.artifacts).flatMap(({ location, contents, hashes }) => {
      const file = contents || hashes ? this.fileOf(location) : undefined;
      const { text, binary } = fieldsOf(contents);
      return file ? [{ file, text: stringOf(text) ?? fromBase64(binary), hashes: fieldsOf(hashes) }] : [];
    });
  }

  private fileOf(artifactLocation: unknown): RawPath | undefined {
    const own = fieldsOf(artifactLocation);
    const listed = fieldsOf(fieldsOf(itemsOf(this.run.artifacts)[integerOf(own.index) ?? -1]).location);
    const written = textOf(own.uri) ?? textOf(listed.uri);
    if (written === undefined) return undefined;

    let meant = decodeUri(written);
    let baseId = textOf(own.uriBaseId) ?? textOf(listed.uriBaseId);
    for (let step = 0; baseId !== undefined && !isAbsolute(meant) && step < MAX_BASE_CHAIN; step++) {
      const base = fieldsOf(fieldsOf(this.run.originalUriBaseIds)[baseId]);
      // Some tools write a folder in place of a base's name.
      const folder = decodeUri(textOf(base.uri) ?? (/[\\/]/.test(baseId) ? baseId : '.'));
      if (isAbsolute(folder)) return { written, meant, bases: [folder] };
      meant = `${folder}/${meant}`;
      baseId = textOf(base.uriBaseId);
    }
    return { written, meant };
  }

  private spanOf(region: unknown): RawSpan | undefined {
    const field = (name: string): number | undefined => integerOf(fieldsOf(region)[name]);
    const { unit } = this;
    // Our own export sets this flag, because GitHub needs a region even for a finding on a whole file.
    if (fieldsOf(fieldsOf(region).properties).wholeFile === true) return undefined;
    const line = field('startLine') ?? 0;
    if (line > 0) {
      const endColumn = field('endColumn');
      const column = field('startColumn') ?? (endColumn === undefined ? undefined : 1);
      return { unit, line, column, endLine: field('endLine'), endColumn: endColumn ?? Infinity };
    }
    const character = field('charOffset') ?? -1;
    if (character >= 0) return { unit, start: character, end: character + (field('charLength') ?? 0) };
    const byte = field('byteOffset') ?? -1;
    return byte >= 0 ? { unit: 'bytes', start: byte, end: byte + (field('byteLength') ?? 0) } : undefined;
  }

  private quoteIn(region: unknown): { span: RawSpan; text: string }[] {
    const text = textOf(fieldsOf(fieldsOf(region).snippet).text);
    const span = text === undefined ? undefined : this.spanOf(region);
    return span && text ? [{ span, text }] : [];
  }
}

function fromBase64(value: unknown): string | undefined {
  if (typeof value !== 'string') return undefined;
  try {
    const bytes = Uint8Array.from(atob(value), (character) => character.charCodeAt(0));
    return isBinary(bytes) ? undefined : decode(bytes);
  } catch {
    return undefined;
  }
}
