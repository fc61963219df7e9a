import { randomBytes } from 'node:crypto';
import { MarkerStore } from '../../core/model/markers/store';
import type { Host } from '../host/host';
import type { Configuration } from './configuration';

/** The services that every wing gets. */
export interface Workbench extends Host {
  readonly store: MarkerStore;
  readonly configuration: Configuration;
}

export function createStore({ log }: Host, configuration: Configuration): MarkerStore {
  // A random prefix for each window, plus a counter: short, and unique among the windows that share a journal.
  const prefix = randomBytes(6).toString('base64url');
  let count = 0;
  return new MarkerStore({
    now: Date.now,
    newId: () => prefix + (count++).toString(36),
    types: () => configuration.registry.types,
    onListenerError: (error) => log.error('A listener to marker changes failed.', error),
  });
}
