import type { XmlElement } from '../tools/reading/xmlSyntax';

/** The extension points that have to do with markers. */
export const POINTS = {
  markers: 'org.eclipse.core.resources.markers',
  markerSupport: 'org.eclipse.ui.ide.markerSupport',
  markerResolution: 'org.eclipse.ui.ide.markerResolution',
  markerImageProviders: 'org.eclipse.ui.ide.markerImageProviders',
  markerHelp: 'org.eclipse.ui.ide.markerHelp',
  annotationTypes: 'org.eclipse.ui.editors.annotationTypes',
  specifications: 'org.eclipse.ui.editors.markerAnnotationSpecification',
  markerUpdaters: 'org.eclipse.ui.editors.markerUpdaters',
  decorators: 'org.eclipse.ui.decorators',
} as const;

export interface PluginXml {
  /** From `<?eclipse version="3.2"?>` on, an extension's id with a dot in it is a full id. */
  readonly hasFullIds: boolean;
  readonly extensions: readonly XmlElement[];
}

/** A plug-in or fragment, as read from its files. */
export interface Bundle extends PluginXml {
  /** For a fragment, the id of its host. */
  readonly id: string;
  /** Its plugin.xml or fragment.xml. */
  readonly file: string;
  /** Its translations, for one locale. */
  readonly strings: Readonly<Record<string, string>>;
  /** Maps each `icon` attribute whose file exists to the path of that file. */
  readonly images: Readonly<Record<string, string>>;
}

/** Whether a file, given by its path or URI, holds the extensions of a bundle. */
export function isPluginFile(path: string): boolean {
  return /(^|[/\\])(plugin|fragment)\.xml$/i.test(path);
}

/** Where a conversion looks if nothing names the plug-ins. Builds copy them into `bin` and `target`. */
export const PLUGINS_ANYWHERE = ['**/{plugin,fragment}.xml', '!**/{bin,target}/**'];

/** The message for a plugin.xml that belongs to another tool. */
export const FOREIGN_NOTE = 'Skipped: no META-INF/MANIFEST.MF beside it makes it an Eclipse plug-in.';
