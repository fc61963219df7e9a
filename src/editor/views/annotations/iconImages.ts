import * as vscode from 'vscode';
import { getOrCreate } from '../../../core/collections';
import { serialQueue } from '../../../core/concurrency';
import {
  codiconSvg,
  digitSvg,
  iconOf,
  mediaTypeOf,
  type CodiconPictures,
  type Icon,
} from '../../../core/declarations/icons';
import type { Resource } from '../../../core/model/markers/resource';
import { isAtOrUnder } from '../../../core/paths';
import { messageOf } from '../../../core/unknownValues';
import { markErrors, type ConfigError } from '../../config/errorMarkers';
import type { Workbench } from '../../config/workbench';
import { readBytes } from '../../host/fileBytes';
import { isMissing } from '../../host/fileTexts';
import { Lifetime } from '../../host/lifetime';

const MAX_IMAGE_BYTES = 256 * 1024;
const OWNER = 'config:icons';

type Image = { readonly url: string; readonly fault?: never } | { readonly url?: never; readonly fault: string };

/** Gutter icons as data URLs, which work in a remote window too. An image that cannot be read is marked as a mistake. */
export class IconImages extends Lifetime {
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  private files = new Map<Resource, Image>();
  private codicons: CodiconPictures | undefined;
  private areCodiconsWanted = false;

  /** Fires when `urlOf` may return something new. */
  readonly onDidChange = this.changed.event;

  constructor(private readonly workbench: Workbench) {
    super();
    const { configuration, fileEvents, activity } = workbench;
    const inTurn = serialQueue();
    const reload = (): void => activity.run(inTurn(() => this.readFiles()));
    this.own(configuration.onDidChange(reload));
    this.own(
      fileEvents.onDidChange((changes) => {
        const files = this.declaredFiles().map(({ resource }) => resource);
        if (files.some((file) => [...changes.keys()].some((changed) => isAtOrUnder(file, changed)))) reload();
      }),
    );
    reload();
  }

  /** Undefined while the image is loading. Image files ignore the colour. */
  urlOf(icon: Icon, color: string): string | undefined {
    if (icon.kind === 'file') {
      const resource = this.resourceOf(icon);
      return resource && this.files.get(resource)?.url;
    }
    if (icon.kind === 'digit') return dataUrl('image/svg+xml', Buffer.from(digitSvg(icon.digit, color)));
    if (!this.areCodiconsWanted) this.workbench.activity.run(this.readCodicons());
    const svg = this.codicons && codiconSvg(this.codicons, icon.name, color);
    return svg && dataUrl('image/svg+xml', Buffer.from(svg));
  }

  private async readCodicons(): Promise<void> {
    this.areCodiconsWanted = true;
    const uri = vscode.Uri.joinPath(this.workbench.context.extensionUri, 'dist/codicons.json');
    this.codicons = JSON.parse(new TextDecoder().decode(await vscode.workspace.fs.readFile(uri))) as CodiconPictures;
    this.changed.fire();
  }

  private resourceOf(icon: Icon): Resource | undefined {
    const { resources } = this.workbench;
    if (icon.kind !== 'file' || icon.folder === undefined) return undefined;
    return resources.of(vscode.Uri.joinPath(resources.uriOf(icon.folder), icon.path));
  }

  private declaredFiles() {
    return this.workbench.configuration.registry.annotations.flatMap((declared) => {
      const { icon } = declared.value;
      const resource = icon && this.resourceOf(iconOf(icon, declared.source.base ?? declared.source.folder));
      return resource ? [{ declared, name: icon, resource }] : [];
    });
  }

  private async readFiles(): Promise<void> {
    const files = new Map<Resource, Image>();
    for (const { resource, name } of this.declaredFiles()) {
      files.set(resource, await readImage(this.workbench.resources.uriOf(resource), name));
    }
    const isSame = JSON.stringify([...files]) === JSON.stringify([...this.files]);
    this.files = files;
    this.markFaults();
    if (!isSame) this.changed.fire();
  }

  private markFaults(): void {
    const { configuration, log } = this.workbench;
    const errors = new Map<Resource, ConfigError[]>();
    for (const { declared, name, resource } of this.declaredFiles()) {
      const fault = this.files.get(resource)?.fault;
      if (fault === undefined) continue;
      const message = `Cannot use the icon "${name}". ${fault}`;
      const source = configuration.sourceOf(declared.source.folder ?? '');
      // After a syntax error, the declaration is from an older text.
      if (source?.contribution === declared.source && source.file.declarations) {
        const { range } = source.file.place({ path: [...declared.path, 'icon'], message });
        getOrCreate(errors, source.resource, () => []).push({ range, message });
      } else {
        log.warn(`${declared.source.origin}: ${message}`);
      }
    }
    markErrors(this.workbench, OWNER, errors);
  }
}

async function readImage(uri: vscode.Uri, name: string): Promise<Image> {
  try {
    const bytes = await readBytes(uri, MAX_IMAGE_BYTES);
    if (bytes.length === 0) return { fault: 'The file is empty.' };
    return { url: dataUrl(mediaTypeOf(name) ?? '', bytes) };
  } catch (error) {
    return { fault: isMissing(error) ? 'There is no such file in the workspace folder.' : messageOf(error) };
  }
}

function dataUrl(mediaType: string, bytes: Uint8Array): string {
  return `data:${mediaType};base64,${Buffer.from(bytes).toString('base64')}`;
}
