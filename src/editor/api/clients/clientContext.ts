import type * as api from '../../../api';
import type { Resource } from '../../../core/markers/resource';
import type { Workbench } from '../../config/workbench';
import type { TextSnapshot } from '../../host/texts';
import type { Scans } from '../../sources/scan/scans';
import { ClientCalls } from './clientCalls';

export interface ClientContext {
  readonly workbench: Workbench;
  readonly scans: Scans;
}

export function callsFor({ workbench }: ClientContext, noun: string, { id }: api.Client): ClientCalls {
  if (typeof id !== 'string' || id === '') throw new TypeError(`A ${noun} needs an id.`);
  return new ClientCalls(`${noun} "${id}"`, workbench.log);
}

/** Resolves to undefined unless the resource is a text file. */
export async function readSourceFile(
  { workbench: { texts }, scans }: ClientContext,
  resource: Resource,
): Promise<{ file: api.SourceFile; snapshot: TextSnapshot } | undefined> {
  const description = await scans.describe(resource);
  const snapshot = await texts.read(resource);
  if (typeof snapshot === 'string' || !description) return undefined;
  return { file: { ...description, uri: texts.uriOf(resource), text: snapshot.text }, snapshot };
}
