import { randomBytes } from 'node:crypto';
import { MarkerStore } from '../../core/markers/store';
import type { Host } from '../host/host';
import type { Configuration } from './configuration';

/** What every wing is given. What else it needs, it takes from the wings before it. */
export interface Workbench extends Host {
  readonly store: MarkerStore;
  readonly configuration: Configuration;
}

export function createStore({ log }: Host, configuration: Configuration): MarkerStore {
  // Random for each window and counted within it: short, and unique among all that share a journal.
  const prefix = randomBytes(6).toString('base64url');
  let count = 0;
  return new MarkerStore({
    now: Date.now,
    newId: () => prefix + (count++).toString(36),
    types: () => configuration.registry.types,
    onListenerError: (error) => log.error('A listener to marker changes failed.', error),
  });
}
