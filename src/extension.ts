import type * as vscode from 'vscode';
import type { MarkersApi } from './api';
import { activateActions } from './editor/actions/index';
import { activateApi } from './editor/api/index';
import { activateConfig } from './editor/config/index';
import { activateFixes } from './editor/fixes/index';
import { activateHost } from './editor/host/index';
import { activateKeeping } from './editor/keeping/index';
import { activateSources } from './editor/sources/index';
import { activateViews } from './editor/views/index';

let closing: readonly { close(): Promise<unknown> }[] = [];

/** Each wing gets what it needs from those before it. */
export async function activate(context: vscode.ExtensionContext): Promise<MarkersApi> {
  const config = await activateConfig(activateHost(context));
  const { workbench } = config;
  const keeping = await activateKeeping(workbench);
  const sources = activateSources(workbench, keeping);
  closing = [keeping, sources];
  const views = activateViews(config, keeping, sources);
  const fixes = activateFixes(workbench, keeping, sources, views);
  activateActions(workbench, keeping, sources, views);
  return activateApi(workbench, keeping, sources, views, fixes);
}

export function deactivate(): Promise<unknown> {
  return Promise.allSettled(closing.map((wing) => wing.close()));
}
