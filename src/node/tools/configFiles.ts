import { readFileSync, statSync } from 'node:fs';
import { decode } from '../../core/content/charset';
import { MAX_CONFIG_BYTES } from '../../core/declarations/configFile';

/** Another program's configuration. Empty if it cannot be read: that program will say why when it runs. */
export function textAt(path: string, maxBytes = MAX_CONFIG_BYTES): string {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size <= maxBytes ? decode(readFileSync(path)) : '';
  } catch {
    return '';
  }
}
