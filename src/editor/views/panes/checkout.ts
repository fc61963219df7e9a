import * as vscode from 'vscode';
import type { Checkout } from '../../../core/export/checkout';
import type { Marker } from '../../../core/markers/marker';
import { parentOf, type Resource } from '../../../core/markers/resource';
import { splitLines } from '../../../core/text/lines';
import { upFrom } from '../../../core/text/paths';
import type { Workbench } from '../../config/workbench';

/** The repositories of the workspace, and the texts that these markers are in. */
export async function checkoutOf({ configuration, texts }: Workbench, markers: readonly Marker[]): Promise<Checkout> {
  const tops = new Map<Resource, Resource>();
  for (const { resource } of configuration.registry.folders.all) {
    const folders = upFrom(resource, parentOf);
    const top = folders[(await Promise.all(folders.map(hasGit))).indexOf(true)];
    if (top !== undefined) tops.set(resource, top);
  }
  const read = new Map<Resource, string>();
  for (const file of new Set(markers.flatMap(({ resource, range }) => (range ? [resource] : [])))) {
    const snapshot = await texts.read(file);
    if (typeof snapshot !== 'string') read.set(file, snapshot.text);
  }
  return { tops, linesOf: (file) => splitLines(read.get(file) ?? '') };
}

async function hasGit(folder: Resource): Promise<boolean> {
  return vscode.workspace.fs.stat(vscode.Uri.parse(`${folder}/.git`)).then(Boolean, () => false);
}
