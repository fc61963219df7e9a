import type { Severity } from '../../core/markers/marker';
import type { Resource } from '../../core/markers/resource';
import type { Range } from '../../core/text/range';
import type { Workbench } from './workbench';

export interface ConfigError {
  readonly range?: Range | undefined;
  readonly message: string;
  /** An error unless given. */
  readonly severity?: Severity;
}

/** Replaces all markers of `owner` with these configuration errors. */
export function markErrors(
  { store }: Workbench,
  owner: string,
  errors: ReadonlyMap<Resource, readonly ConfigError[]>,
): void {
  for (const resource of new Set([...store.resourcesOf(owner), ...errors.keys()])) {
    const drafts = (errors.get(resource) ?? []).map(({ range, message, severity = 'error' }) => ({
      type: 'problem',
      range,
      attributes: { message, severity, source: 'markers' },
    }));
    store.replace(owner, resource, drafts);
  }
}
