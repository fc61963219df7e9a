import { isUtf8 } from 'node:buffer';
import { readFile, stat } from 'node:fs/promises';
import { posix, resolve } from 'node:path';
import { mediaTypeOf } from '../../core/declarations/icons';
import { isPluginFile, parseManifest, parsePluginXml, type Bundle, type PluginXml } from '../../core/eclipse/bundle';
import { localeSuffixes, parseProperties } from '../../core/eclipse/javaProperties';
import type { Globs } from '../../core/globs';
import { declaredCharset, decode } from '../../core/model/text/charset';
import { rangeOf, type Range } from '../../core/model/text/range';
import { tooLarge } from '../../core/model/text/wording';
import { ReportError } from '../../core/sources/tools/importedReport';
import { codeOf, messageOf } from '../../core/unknownValues';
import { pathFrom } from '../paths';
import { findReports } from '../reports/findReports';

const MAX_FILE_BYTES = 4 * 2 ** 20;
const MANIFESTS = ['META-INF/MANIFEST.MF', 'META-INF/manifest.mf', 'meta-inf/manifest.mf'];

/** Paths are relative to some folder, and use `/`. */
export interface BundleFiles {
  /** Undefined if there is no such file. */
  sizeOf(path: string): Promise<number | undefined>;
  read(path: string): Promise<Uint8Array>;
}

/** Why a bundle cannot be read. */
export interface BundleFault {
  readonly file: string;
  readonly range: Range;
  readonly message: string;
  /** No manifest marks the file as an Eclipse plug-in. IntelliJ, Maven and Cordova have a plugin.xml too. */
  readonly isForeign: boolean;
}

export interface BundleResult {
  /** While the XML is malformed, this is the previous bundle. After any other fault it is absent. */
  readonly bundle?: Bundle | undefined;
  readonly fault?: BundleFault;
  /** The paths on which the result depends, existing or not. */
  readonly consulted: readonly string[];
  /** Saves parsing the same text again. */
  readonly parsed?: { readonly text: string; readonly xml: PluginXml };
}

/** Reads a plugin.xml or fragment.xml, with the manifest, translations and images beside it. Never rejects. */
export async function readBundle(
  files: BundleFiles,
  file: string,
  locale: string,
  previous?: BundleResult,
): Promise<BundleResult> {
  const consulted: string[] = [];
  let current = file;
  const sizeOf = (path: string): Promise<number | undefined> => {
    consulted.push((current = path));
    return files.sizeOf(path);
  };
  const textOf = async (path: string): Promise<string | undefined> => {
    const size = await sizeOf(path);
    if (size === undefined) return undefined;
    if (size > MAX_FILE_BYTES) throw new Error(tooLarge(MAX_FILE_BYTES));
    const bytes = await files.read(path);
    // Java's rule for resource bundles: UTF-8 where that is valid, and Latin-1 otherwise.
    return isUtf8(bytes) ? decode(bytes) : decode(bytes, declaredCharset(bytes), 'windows1252');
  };
  // Paths that a bundle names are confined to its folder.
  const beside = (path: string): string => posix.join(posix.dirname(file), posix.join('/', path.replaceAll('\\', '/')));
  const manifestText = async (): Promise<string | undefined> => {
    let manifest: string | undefined;
    for (const path of MANIFESTS) manifest ??= await textOf(beside(path));
    return manifest;
  };

  try {
    const text = await textOf(file);
    if (text === undefined) throw new Error('There is no such file.');
    const xml = previous?.parsed?.text === text ? previous.parsed.xml : parsePluginXml(text);

    const manifest = await manifestText();
    if (manifest === undefined) {
      current = file;
      throw new Error('There is no META-INF/MANIFEST.MF beside it to give the id of the plug-in.');
    }
    const { id, localization } = parseManifest(manifest);

    let strings = {};
    for (const suffix of localeSuffixes(locale)) {
      const properties = parseProperties((await textOf(beside(`${localization}${suffix}.properties`))) ?? '');
      strings = { ...strings, ...Object.fromEntries(properties) };
    }

    const images: Record<string, string> = {};
    for (const icon of iconsOf(xml)) {
      const path = beside(icon.replace(/^\/?\$nl\$/, '').replace(`platform:/plugin/${id}/`, ''));
      if (await sizeOf(path)) images[icon] = path;
    }
    return { bundle: { ...xml, id, file, strings, images }, consulted, parsed: { text, xml } };
  } catch (error) {
    const isMalformed = error instanceof ReportError;
    const range = (isMalformed ? error.range : undefined) ?? rangeOf(0, 0, 0, 0);
    const message = `Cannot read the Eclipse plug-in file ${current}. ${messageOf(error)}`;
    const fault = { file: current, range, message };
    const isForeign = await manifestText().then(
      (manifest = '') => !/^Bundle-SymbolicName\s*:/im.test(manifest),
      () => false,
    );
    return { bundle: isMalformed ? previous?.bundle : undefined, fault: { ...fault, isForeign }, consulted };
  }
}

function iconsOf({ extensions }: PluginXml): string[] {
  return extensions
    .flatMap(({ children }) => children)
    .flatMap(({ name, attributes }) => (name === 'specification' ? (attributes.icon?.trim() ?? []) : []))
    .filter(mediaTypeOf);
}

/** The plugin.xml and fragment.xml files that globs name, relative to `root`. */
export async function findPlugins(root: string, globs: Globs): Promise<string[]> {
  return (await findReports(root, globs)).filter(isPluginFile).map((file) => pathFrom(root, file));
}

export function filesUnder(root: string): BundleFiles {
  return {
    async sizeOf(path) {
      try {
        const stats = await stat(resolve(root, path));
        return stats.isFile() ? stats.size : undefined;
      } catch (error) {
        if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
        throw error;
      }
    },
    read: (path) => readFile(resolve(root, path)),
  };
}
