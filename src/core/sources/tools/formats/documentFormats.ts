import { listOf } from '../../../collections';
import { CATALOG } from '../catalog';
import type { Reader } from '../reading/rawReport';
import type { XmlElement } from '../reading/xmlSyntax';
import { checkstyle } from './checkstyle';
import { codeQuality } from './codeQuality';
import { cppcheck } from './cppcheck';
import { junit } from './junit';
import { pmd } from './pmd';
import { rdjson } from './rdjson';
import { sarif } from './sarif';
import { spotbugs } from './spotbugs';

/** The `format` of lines that one of the layouts or a problem matcher reads. */
export const TEXT = 'text';

/** By the id that a declaration's `format` gives. The first reader that recognises a document reads it. */
const JSON_READERS = new Map<string, Reader<unknown>>([
  ...Object.entries({ sarif, codequality: codeQuality, rdjson }),
  ...CATALOG.flatMap(({ declaration, reader }) => (reader ? [[declaration.id, reader] as const] : [])),
]);
const XML_READERS = new Map(Object.entries({ checkstyle, pmd, spotbugs, junit, cppcheck }));

export const FORMAT_IDS = [TEXT, ...JSON_READERS.keys(), ...XML_READERS.keys()];

export interface Readers {
  readonly json: readonly Reader<unknown>[];
  readonly xml: readonly Reader<XmlElement>[];
}

/** The readers for the declared formats, or all readers if none is declared. */
export function readersFor(format: string | readonly string[] | undefined): Readers {
  const ids = format === undefined ? FORMAT_IDS : listOf(format);
  return {
    json: ids.flatMap((id) => JSON_READERS.get(id) ?? []),
    xml: ids.flatMap((id) => XML_READERS.get(id) ?? []),
  };
}

export function namesOf({ json, xml }: Readers): string[] {
  return [...json, ...xml].map(({ format }) => format);
}
